// The one way to an address from an offer or a request. A stranger chose every one of them.
import { type Bytes } from '../base/bytes.ts';
import { type Answer, askOnce, type DownloadFailure, type Fetch } from '../base/download.ts';
import { CodedError } from '../base/errors.ts';
import { isMap, type Json, type JsonObject } from '../base/json.ts';
import { type AddressFault, faultOf, networkOf } from '../base/secure-address.ts';

const MAX_BYTES = 4 * 2 ** 20;
const SILENCE_MS = 20_000;
const DEADLINE_MS = 60_000;

type Refusal = AddressFault | 'loopback-address';

export type RequestFailure =
  Refusal | Exclude<DownloadFailure, 'busy' | 'http-error'> | 'bad-header';

/**
 * Everybody who had a say in an address: the page that showed the link, and each issuer or verifier
 * whose words led here, by an address of theirs. A pasted link has no page, so `undefined` is skipped.
 */
export type LedBy = readonly (string | undefined)[];

export interface RequestOptions {
  fetch: Fetch;
  ledBy: LedBy;
  headers?: Record<string, string>;
  /** Makes the request a POST. */
  body?: { form: Record<string, string | undefined> } | { json: unknown };
  maxBytes?: number;
  signal?: AbortSignal;
}

export interface Reply extends Answer {
  /** The body as UTF-8. */
  text: string;
  /** The body, if it is a JSON object. */
  json?: JsonObject;
}

/**
 * Asks once, since a code or a nonce is good for one use. An error status is a reply like any other;
 * getting none throws a `CodedError<RequestFailure>`. No redirect is followed, because a browser
 * tells where one leads only after it has gone there.
 */
export async function request(address: string, options: RequestOptions): Promise<Reply> {
  const { fetch, ledBy, maxBytes = MAX_BYTES, signal } = options;
  const answer = await askOnce(checkAddress(address, ledBy).href, {
    fetch,
    maxBytes,
    signal,
    timeoutMs: SILENCE_MS,
    deadlineMs: DEADLINE_MS,
    followRedirects: false,
    init: initOf(options),
  });
  return { ...answer, ...decode(answer.body) };
}

/**
 * Throws unless the address may be asked, or opened in a tab. Loopback serves issuers and verifiers
 * under development, so only the user and others on loopback may lead there.
 */
export function checkAddress(address: string, ledBy: LedBy): URL {
  const fault = faultOf(address);
  if (fault) throw refusal(fault, address);
  if (isOnLoopback(address) && !ledBy.every((one) => one === undefined || isOnLoopback(one))) {
    throw refusal('loopback-address', address);
  }
  return new URL(address);
}

function isOnLoopback(address: string): boolean {
  return !faultOf(address) && networkOf(address) === 'loopback';
}

/** Names the host alone: the rest of an address may hold a secret. */
function refusal(code: Refusal, address: string): CodedError<RequestFailure> {
  const host = URL.parse(address)?.host;
  const messages: Record<Refusal, string> = {
    'bad-address': 'The wallet was sent to something that is not a web address.',
    'address-has-password': `The address of ${host} has a name or a password in it, so the wallet did not use it.`,
    'not-https': `${host} does not use HTTPS, so the wallet did not contact it.`,
    'private-address': `${host} is not a public name and may be on your own network, so the wallet did not contact it.`,
    'loopback-address': `A site elsewhere pointed to ${host}, which is this computer, so the wallet did not contact it.`,
  };
  return new CodedError(code, messages[code]);
}

function initOf({ headers: given, body }: RequestOptions): RequestInit {
  const headers = headersOf(given);
  if (!body) return { method: 'GET', headers };
  if ('json' in body) {
    headers.set('content-type', 'application/json');
    return { method: 'POST', headers, body: JSON.stringify(body.json) };
  }
  const form = new URLSearchParams();
  for (const [name, value] of Object.entries(body.form)) {
    if (value !== undefined) form.set(name, value);
  }
  headers.set('content-type', 'application/x-www-form-urlencoded');
  return { method: 'POST', headers, body: form.toString() };
}

/** The platform's own error would quote the value, which is a token. */
function headersOf(given: RequestOptions['headers']): Headers {
  try {
    return new Headers(given);
  } catch {
    throw new CodedError<RequestFailure>(
      'bad-header',
      'The server gave a token with characters that cannot be sent back to it.',
    );
  }
}

function decode(body: Bytes): Pick<Reply, 'text' | 'json'> {
  const text = new TextDecoder().decode(body);
  try {
    const json = JSON.parse(text) as Json;
    return isMap(json) ? { text, json } : { text };
  } catch {
    return { text };
  }
}
