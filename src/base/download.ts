import { type Bytes } from './bytes.ts';
import { CodedError } from './errors.ts';

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

export type DownloadFailure = 'unreachable' | 'timeout' | 'http-error' | 'cut-off' | 'too-large';

export class DownloadError extends CodedError<DownloadFailure> {
  /** The HTTP status, for `http-error`. */
  status?: number;
}

export interface DownloadOptions {
  fetch: Fetch;
  maxBytes: number;
  /** How long the server may stay silent, before its answer or in the middle of it. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Overrides the private defaults: no cookies, no referrer and no trace in the HTTP cache. */
  init?: RequestInit;
  /** Sees a successful response before its body is read, and may throw to refuse it. */
  onResponse?: (response: Response) => void;
}

/** Streams one GET within bounds. A cancelled download throws the signal's own reason. */
export async function* downloadChunks(
  url: string,
  options: DownloadOptions,
): AsyncGenerator<Bytes> {
  const { fetch, maxBytes, timeoutMs = 15_000, signal } = options;
  const { host } = new URL(url);
  const abandon = new AbortController();

  async function withinTime<T>(step: Promise<T>, failure: () => DownloadError): Promise<T> {
    let stopWaiting = (): void => {};
    const silence = new Promise<never>((_, reject) => {
      stopWaiting = () => reject(new DownloadError('timeout', `${host} did not answer in time.`));
    });
    const timer = setTimeout(stopWaiting, timeoutMs);
    // A `fetch` that was passed in may not heed the signal.
    signal?.addEventListener('abort', stopWaiting);
    if (signal?.aborted) stopWaiting();
    try {
      return await Promise.race([step, silence]);
    } catch (cause) {
      signal?.throwIfAborted();
      throw cause instanceof DownloadError ? cause : Object.assign(failure(), { cause });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stopWaiting);
    }
  }

  try {
    const response = await withinTime(
      fetch(url, {
        credentials: 'omit',
        referrerPolicy: 'no-referrer',
        cache: 'no-store',
        ...options.init,
        signal: signal ? AbortSignal.any([signal, abandon.signal]) : abandon.signal,
      }),
      () => new DownloadError('unreachable', `${host} could not be reached.`),
    );
    const { ok, status, body } = response;
    if (!ok) {
      const message = `${host} answered with error ${status}.`;
      throw Object.assign(new DownloadError('http-error', message), { status });
    }
    options.onResponse?.(response);

    const reader = body?.getReader();
    for (let received = 0; reader;) {
      const { value } = await withinTime(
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
  } finally {
    abandon.abort();
  }
}

export async function download(url: string, options: DownloadOptions): Promise<Bytes> {
  const chunks: Bytes[] = [];
  for await (const chunk of downloadChunks(url, options)) chunks.push(chunk);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** How many bytes a body will give, if the server says. A compressed body's length is of no use. */
export function statedLength({ headers }: Response): number | undefined {
  return (!headers.has('content-encoding') && Number(headers.get('content-length'))) || undefined;
}
