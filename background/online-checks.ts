import { type Fetch, shareDownloads } from '../src/base/download.ts';
import { DownloadCache, MAX_AGE_MS } from '../src/base/download-cache.ts';
import { fetchPrivately } from '../src/messaging/private-fetch.ts';

interface OnlineCheck {
  fetch: Fetch;
  cache: DownloadCache;
  ended: AbortController;
  expiry?: ReturnType<typeof setTimeout>;
}

/** By the id that a page gives all the batches of one check. A new worker merely asks again. */
const checks = new Map<string, OnlineCheck>();

export const onlineCheckHandlers = {
  /** Drops what the check downloaded, and stops whatever it still waits for. */
  endOnlineCheck({ checkId }: { checkId: string }): void {
    checks.get(checkId)?.ended.abort();
    forget(checkId);
  },
};

/** The `fetch` for one batch. Without an id, the batch is a check by itself. */
export function fetchForCheck(checkId?: string): Fetch {
  if (checkId === undefined) return begin().fetch;
  const check = checks.get(checkId) ?? begin();
  checks.set(checkId, check);
  // A page that is closed does not end its check.
  clearTimeout(check.expiry);
  check.expiry = setTimeout(() => forget(checkId), MAX_AGE_MS);
  return check.fetch;
}

/** The `fetch` for a check by itself, which ends when `signal` is aborted. */
export function fetchUntil(signal: AbortSignal): Fetch {
  const { fetch, ended } = begin();
  if (signal.aborted) ended.abort();
  signal.addEventListener('abort', () => ended.abort());
  return fetch;
}

function begin(): OnlineCheck {
  // Or an earlier check could store its older status list over the one that this check finds.
  for (const earlier of checks.values()) earlier.cache.clear();
  const [cache, ended] = [new DownloadCache(), new AbortController()];
  return { cache, ended, fetch: shareDownloads(fetchPrivately, { cache, signal: ended.signal }) };
}

function forget(checkId: string): void {
  clearTimeout(checks.get(checkId)?.expiry);
  checks.delete(checkId);
}
