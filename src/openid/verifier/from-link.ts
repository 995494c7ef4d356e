// OpenID4VP 1.0, sections 5 and 8.2: from a link to a request that the user can be asked about.
import * as v from 'valibot';
import { randomBytes, toBase64Url } from '../../base/bytes.ts';
import type { Fetch } from '../../base/download.ts';
import { CREDENTIAL_FORMATS } from '../../presentation/credential-formats.ts';
import { CIPHERS, KEY_ALGORITHMS } from '../../presentation/encryption.ts';
import { isAnswerable } from '../../presentation/for-wallet.ts';
import { readParameters } from '../../presentation/openid4vp.ts';
import { checked } from '../../presentation/request-error.ts';
import { checkAddress, request } from '../request.ts';
import {
  authenticate,
  checkResponseAddress,
  type ClientId,
  PREFIXES,
  readClientId,
} from './client-id.ts';
import { VerifierError } from './fault.ts';
import { readRequestLink, type RequestLink } from './link.ts';
import {
  MAX_REQUEST_BYTES,
  readRequestObject,
  REQUEST_TYPE,
  type RequestObject,
} from './request-object.ts';
import { SIGNING_ALGORITHMS } from './signature.ts';
import type { LinkRequest } from './verifier.ts';

const MODES = ['direct_post', 'direct_post.jwt'];
const GONE = [404, 410];

const ReturnPath = v.object({
  response_uri: v.string(),
  redirect_uri: v.optional(v.never('It cannot be given with a posted answer')),
  state: v.optional(v.string()),
});

export interface Opening {
  fetch: Fetch;
  now: Date;
  /** The address of the page that showed the link. */
  foundOn?: string;
}

/** Asks only the addresses that `addressesAskedBy` gives. */
export async function openRequestLink(link: string, opening: Opening): Promise<LinkRequest> {
  const { fetch, now, foundOn } = opening;
  const read = readRequestLink(link);
  const client = readClientId(read.clientId);
  const object = await requestObjectOf(read, client, opening);
  const { parameters } = object;
  if (parameters.client_id !== client.whole) {
    throw new VerifierError(
      'other-client',
      'The link names one verifier, and the request behind it names another.',
    );
  }
  const leaders = [foundOn, 'requestUri' in read ? read.requestUri : undefined];
  const ledBy = leaders.flatMap((address) => (address === undefined ? [] : originOf(address)));
  const verifier = await authenticate(client, object, { now, online: { fetch, ledBy } });

  // Without a mode, the answer would go into the address of a page, and so into the history.
  const query = readParameters(
    { response_mode: 'fragment', ...parameters },
    { modes: MODES, audience: client.whole },
  );
  if (!isAnswerable(query)) {
    throw new VerifierError(
      'unanswerable',
      'The verifier accepts only kinds of credential, or of signature, that this wallet cannot present.',
    );
  }
  const implied = client.prefix === 'redirect_uri' && { response_uri: client.name };
  const { response_uri: stated, state } = checked(ReturnPath, { ...implied, ...parameters });
  const address = checkAddress(stated, ledBy);
  checkResponseAddress(client, address);
  return {
    query,
    verifier,
    target: { address: address.href, state, ledBy },
    ...(foundOn !== undefined && { foundOn: originOf(foundOn) }),
  };
}

async function requestObjectOf(
  link: RequestLink,
  client: ClientId,
  { fetch, now, foundOn }: Opening,
): Promise<RequestObject> {
  if ('parameters' in link) return { parameters: link.parameters };
  if ('token' in link) return readRequestObject(link.token, now);

  const nonce = link.method === 'post' ? toBase64Url(randomBytes(16)) : undefined;
  const form = { wallet_metadata: JSON.stringify(walletMetadata(client)), wallet_nonce: nonce };
  const { ok, status, text } = await request(link.requestUri, {
    fetch,
    ledBy: [foundOn],
    maxBytes: MAX_REQUEST_BYTES,
    headers: { accept: `application/${REQUEST_TYPE}` },
    ...(nonce && { body: { form } }),
  });
  if (!ok) throw notGiven(new URL(link.requestUri).host, status);
  const object = readRequestObject(text.trim(), now);
  if (nonce && object.parameters.wallet_nonce !== nonce) {
    throw new VerifierError(
      'wallet-nonce-missing',
      'The verifier did not make this request for the wallet just now, so it may be a copy of an old one.',
    );
  }
  return object;
}

/** The same for every installation, whatever it holds (section 10). */
function walletMetadata({ prefix }: ClientId): object {
  return {
    response_types_supported: ['vp_token'],
    response_modes_supported: MODES,
    vp_formats_supported: Object.fromEntries(CREDENTIAL_FORMATS.map((format) => [format, {}])),
    client_id_prefixes_supported: PREFIXES,
    authorization_encryption_alg_values_supported: KEY_ALGORITHMS,
    authorization_encryption_enc_values_supported: CIPHERS,
    ...(prefix !== 'redirect_uri' && {
      request_object_signing_alg_values_supported: SIGNING_ALGORITHMS,
    }),
  };
}

/** The rest of an address is not needed, and may hold a secret. */
function originOf(address: string): string {
  return URL.parse(address)?.origin ?? 'null';
}

function notGiven(host: string, status: number): VerifierError {
  return GONE.includes(status)
    ? new VerifierError(
        'request-gone',
        `${host} does not have this request. It may have expired or been used; ask the site for a new link.`,
      )
    : new VerifierError('request-not-given', `${host} did not give its request (HTTP ${status}).`);
}
