import { DownloadError } from '../base/download.ts';
import { IS_FIREFOX } from './firefox.ts';
import { hasHostAccess } from './host-permission.ts';

/**
 * The extension's own `fetch`. Firefox would send this installation's unique address as the `Origin`
 * of any request to a host without permission, and of every POST that is made in CORS mode.
 */
export async function fetchPrivately(url: string, init: RequestInit = {}): Promise<Response> {
  const { protocol, host } = new URL(url);
  if (IS_FIREFOX && protocol.startsWith('http')) {
    if (!(await hasHostAccess(url))) {
      const message = `${host} was not asked, because the wallet has not been given access to it.`;
      throw new DownloadError('unreachable', message);
    }
    // A host with permission counts as the same origin, and is then sent `Origin: null`.
    if (init.method === 'POST')
      init = { ...init, mode: 'same-origin', referrerPolicy: 'no-referrer' };
  }
  // eslint-disable-next-line no-restricted-globals -- Every other part of the extension calls this.
  return fetch(url, init);
}
