import { WalletError } from '../errors.ts';

/** Left free for the browser's own files. Chromium can crash when the last of the disk goes. */
const RESERVE_BYTES = 1024 * 1024;

/**
 * Refuses a write that would fill the disk, since one that fails halfway can corrupt Chromium's
 * IndexedDB. Only Chromium's estimate follows the free space, and other programs write too, so
 * this lessens the risk and no more.
 */
export async function requireRoom(bytes: number): Promise<void> {
  const { quota = Infinity, usage = 0 } = await navigator.storage
    .estimate()
    .catch((): StorageEstimate => ({}));
  if (quota - usage < bytes + RESERVE_BYTES) throw new WalletError('disk-full');
}

/** Says why a write failed, as far as the browser lets on. */
export function writeError(cause: unknown): WalletError {
  if (cause instanceof WalletError) return cause;
  const isFull = isNamed(cause, 'QuotaExceededError', 'NS_ERROR_FILE_NO_DEVICE_SPACE');
  return new WalletError(isFull ? 'disk-full' : 'write-failed', { cause });
}

export function isNamed(error: unknown, ...names: string[]): boolean {
  return names.includes((error as { name?: string } | undefined)?.name ?? '');
}
