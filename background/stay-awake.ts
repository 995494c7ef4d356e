import browser from 'webextension-polyfill';

const HEARTBEAT_MS = 1000;

/**
 * Browsers stop a worker that has had no event for a while, even in the middle of long work such
 * as a change of passphrase. Any call to an extension API counts as activity.
 */
export async function stayAwakeFor<Result>(work: Result): Promise<Awaited<Result>> {
  const heartbeat = setInterval(() => void browser.runtime.getPlatformInfo(), HEARTBEAT_MS);
  try {
    return await work;
  } finally {
    clearInterval(heartbeat);
  }
}
