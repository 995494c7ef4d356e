// The one way to an outside service. Every request is bounded, paced by host, and heeds `Retry-After`.
import { type Bytes } from './bytes.ts';
import { DownloadCache } from './download-cache.ts';
import { CodedError } from './errors.ts';
import { Pacer } from './pacer.ts';
import { retryDelayOf } from './retry-after.ts';

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

export type DownloadFailure =
  'unreachable' | 'timeout' | 'busy' | 'redirect' | 'http-error' | 'cut-off' | 'too-large';

export class DownloadError extends CodedError<DownloadFailure> {
  /** The HTTP status, for `http-error`. */
  status?: number;
}

export interface DownloadOptions {
  fetch: Fetch;
  maxBytes: number;
  /** How long the server may stay silent, before its answer or in the middle of it. */
  timeoutMs?: number;
  /** How long the whole answer may take. Neither limit counts the wait for a turn. */
  deadlineMs?: number;
  signal?: AbortSignal;
  /** A browser does not say where a redirect leads before it has gone there: it is all or none. */
  followRedirects?: boolean;
  /** Overrides the private defaults: no cookies, no referrer and no trace in the HTTP cache. */
  init?: RequestInit;
  /** Sees a successful response before its body is read, and may throw to refuse it. */
  onResponse?: (response: Response) => void;
}

/** A busy host is tried this often, and waited for this long in all, before a download gives up. */
const MAX_ATTEMPTS = 5;
const MAX_RETRY_WAIT_MS = 30_000;
/** A host that was given up on is left alone for at least this long. */
const COOL_OFF_MS = 60_000;

/** By `fetch`, since each may reach a host by its own route. The pace outlasts a check. */
const pacers = new WeakMap<Fetch, Pacer>();
const checks = new WeakMap<Fetch, { cache: DownloadCache; signal?: AbortSignal }>();

/**
 * A `fetch` for the length of one check, with which `download` asks each address once. Make a new
 * one for each check, or its status lists will be stale. A check within a check is part of it.
 */
export function shareDownloads(
  fetch: Fetch,
  { cache = new DownloadCache(), signal }: { cache?: DownloadCache; signal?: AbortSignal } = {},
): Fetch {
  if (checks.has(fetch)) return fetch;
  const shared: Fetch = (url, init) => fetch(url, init);
  pacers.set(shared, pacerOf(fetch));
  checks.set(shared, { cache, signal });
  return shared;
}

/** One request's whole body. Within a check it is shared, so it must not be changed. */
export function download(url: string, options: DownloadOptions): Promise<Bytes> {
  const { fetch, maxBytes, followRedirects, init, signal, onResponse } = options;
  const check = checks.get(fetch);
  // One caller's cancellation or refusal must not become another's answer.
  if (!check || signal || onResponse) return readAll(downloadChunks(url, options));
  const request = JSON.stringify([url, maxBytes, followRedirects, init]);
  return check.cache.get(request, () =>
    readAll(downloadChunks(url, { ...options, signal: check.signal })),
  );
}

/** Streams one answer, and keeps none of it. A cancelled download throws the signal's own reason. */
export async function* downloadChunks(
  url: string,
  options: DownloadOptions,
): AsyncGenerator<Bytes, void> {
  const { host } = new URL(url);
  const pacer = pacerOf(options.fetch);
  for (let attempt = 1, waitedMs = 0; ; attempt++) {
    const closedForMs = await pacer.waitForTurn(host, options.signal);
    if (closedForMs > 0) throw busy(host, closedForMs);

    const exchange = new Exchange(url, options);
    try {
      const response = await exchange.send();
      const delayMs = retryDelayOf(response, attempt);
      if (delayMs === undefined) {
        if (!response.ok) throw httpError(host, response.status);
        options.onResponse?.(response);
        return yield* exchange.read(response);
      }
      waitedMs += delayMs;
      if (attempt < MAX_ATTEMPTS && waitedMs <= MAX_RETRY_WAIT_MS) pacer.pause(host, delayMs);
      else pacer.close(host, Math.max(delayMs, COOL_OFF_MS));
    } finally {
      exchange.abandon();
    }
  }
}

export interface Answer {
  ok: boolean;
  status: number;
  headers: Headers;
  body: Bytes;
}

/** One request that is never repeated or shared, and its answer, even if that is an error. */
export async function askOnce(url: string, options: DownloadOptions): Promise<Answer> {
  options.signal?.throwIfAborted();
  const exchange = new Exchange(url, options);
  try {
    const response = await exchange.send();
    const { ok, status, headers } = response;
    return { ok, status, headers, body: await readAll(exchange.read(response)) };
  } finally {
    exchange.abandon();
  }
}

/** How many bytes a body will give, if the server says. A compressed body's length is of no use. */
export function statedLength({ headers }: Response): number | undefined {
  return (!headers.has('content-encoding') && Number(headers.get('content-length'))) || undefined;
}

/** One request and its response. Its time limits run from when it is made. */
class Exchange {
  readonly #url: string;
  readonly #host: string;
  readonly #options: DownloadOptions;
  readonly #startedAt = performance.now();
  readonly #abandoned = new AbortController();

  constructor(url: string, options: DownloadOptions) {
    this.#url = url;
    this.#host = new URL(url).host;
    this.#options = options;
  }

  async send(): Promise<Response> {
    const { fetch, followRedirects = true, init, signal } = this.#options;
    const abandoned = this.#abandoned.signal;
    const response = await this.#withinTime(
      fetch(this.#url, {
        credentials: 'omit',
        referrerPolicy: 'no-referrer',
        cache: 'no-store',
        redirect: followRedirects ? 'follow' : 'manual',
        ...init,
        signal: signal ? AbortSignal.any([signal, abandoned]) : abandoned,
      }),
      () => new DownloadError('unreachable', `${this.#host} could not be reached.`),
    );
    // Browsers report a redirect that was not followed as status 0.
    if (!followRedirects && (response.redirected || (!response.ok && response.status < 400))) {
      throw new DownloadError('redirect', `${this.#host} redirects to another address.`);
    }
    return response;
  }

  async *read({ body }: Response): AsyncGenerator<Bytes, void> {
    const { maxBytes } = this.#options;
    const host = this.#host;
    const reader = body?.getReader();
    for (let received = 0; reader;) {
      const { value } = await this.#withinTime(
        reader.read(),
        () => new DownloadError('cut-off', `The answer from ${host} was cut off.`),
      );
      if (!value) return;
      received += value.length;
      if (received > maxBytes) {
        throw new DownloadError('too-large', `The answer from ${host} is over ${maxBytes} bytes.`);
      }
      yield value;
    }
  }

  abandon(): void {
    this.#abandoned.abort();
  }

  async #withinTime<T>(step: Promise<T>, failure: () => DownloadError): Promise<T> {
    const { timeoutMs = 15_000, deadlineMs = Infinity, signal } = this.#options;
    let stopWaiting = (): void => {};
    const silence = new Promise<never>((_, reject) => {
      stopWaiting = () =>
        reject(new DownloadError('timeout', `${this.#host} did not answer in time.`));
    });
    const leftMs = this.#startedAt + deadlineMs - performance.now();
    const timer = setTimeout(stopWaiting, Math.max(Math.min(timeoutMs, leftMs), 0));
    // A `fetch` that was passed in may not heed the signal.
    signal?.addEventListener('abort', stopWaiting);
    if (signal?.aborted || leftMs <= 0) stopWaiting();
    try {
      return await Promise.race([silence, step]);
    } catch (cause) {
      signal?.throwIfAborted();
      throw cause instanceof DownloadError ? cause : Object.assign(failure(), { cause });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stopWaiting);
    }
  }
}

function pacerOf(fetch: Fetch): Pacer {
  const pacer = pacers.get(fetch) ?? new Pacer();
  pacers.set(fetch, pacer);
  return pacer;
}

async function readAll(stream: AsyncIterable<Bytes>): Promise<Bytes> {
  const chunks: Bytes[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function httpError(host: string, status: number): DownloadError {
  const message = `${host} answered with error ${status}.`;
  return Object.assign(new DownloadError('http-error', message), { status });
}

function busy(host: string, forMs: number): DownloadError {
  const minutes = Math.ceil(forMs / 60_000);
  const hours = Math.ceil(minutes / 60);
  const wait = minutes > 90 ? `${hours} hours` : minutes > 1 ? `${minutes} minutes` : 'a minute';
  return new DownloadError('busy', `${host} is too busy to answer. Try again in ${wait}.`);
}
