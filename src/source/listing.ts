import { download, DownloadError, type DownloadOptions } from '../base/download.ts';
import { hasCode } from '../base/errors.ts';
import { decodeCbor } from '../credential/input/cbor.ts';

const MAX_LIST_BYTES = 32 * 1024 * 1024;

/** How static hosts say that there is no such file: 404, 403 from a bucket, or a page in its place. */
export function looksAbsent(error: unknown): boolean {
  const status = error instanceof DownloadError && error.status;
  return status === 404 || status === 403 || hasCode(error, 'web-page');
}

/** The CIDs that a source lists. Nothing if it gives no list, as at a wrong address. */
export async function listedCids(
  source: string,
  options: Pick<DownloadOptions, 'fetch' | 'signal' | 'timeoutMs'>,
): Promise<Set<string> | undefined> {
  try {
    const bounds = { maxBytes: MAX_LIST_BYTES, followRedirects: false };
    const list = decodeCbor(await download(`${source}/v1/cids`, { ...options, ...bounds }));
    const isList = Array.isArray(list) && list.every((cid) => typeof cid === 'string');
    return isList ? new Set(list) : undefined;
  } catch {
    options.signal?.throwIfAborted();
    return undefined;
  }
}
