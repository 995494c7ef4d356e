/** A mistaken header must not put a host out of reach for the life of a process. */
const LONGEST_MS = 24 * 3600_000;
const FIRST_BACKOFF_MS = 1000;

/**
 * How long a response asks its client to hold off, if it does (RFC 9110, section 10.2.3). A 429
 * that names no time gets a backoff that doubles with each attempt. Such a 503 is an ordinary error.
 */
export function retryDelayOf({ status, headers }: Response, attempt: number): number | undefined {
  if (status !== 429 && status !== 503) return undefined;
  const stated = headers.get('retry-after')?.trim() ?? '';
  // A date is by the server's clock, which may differ from this computer's.
  const ms = /^\d+(\.\d+)?$/.test(stated)
    ? Number(stated) * 1000
    : parseHttpDate(stated) - (parseHttpDate(headers.get('date') ?? '') || Date.now());
  if (!Number.isNaN(ms)) return Math.min(Math.max(ms, 0), LONGEST_MS);
  return status === 429 ? FIRST_BACKOFF_MS * 2 ** (attempt - 1) : undefined;
}

/** All three forms start with a weekday and are in GMT, though the oldest does not say so. */
function parseHttpDate(text: string): number {
  return /^[A-Z][a-z]{2}/.test(text) ? Date.parse(text.replace(/( GMT)?$/, ' GMT')) : NaN;
}
