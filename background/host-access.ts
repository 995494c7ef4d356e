import browser from 'webextension-polyfill';
import { DownloadError } from '../src/base/download.ts';
import { hostPattern } from '../src/base/host-pattern.ts';
import { IS_FIREFOX } from '../src/messaging/firefox.ts';
import { hasHostAccess } from '../src/messaging/host-permission.ts';
import { readCollection } from '../src/wallet/collections.ts';
import { openWallet } from './session.ts';

export const hostAccessHandlers = {
  /** Gives back a host's permission, unless a source or a site still needs it. */
  async releaseHost({ address }: { address: string }): Promise<void> {
    const wallet = await openWallet();
    const sources = await readCollection(wallet, 'sources');
    const sites = [...(await readCollection(wallet, 'sites'))]
      .filter(([, site]) => site.connected || site.watched)
      .map(([origin]) => origin);
    const pattern = hostPattern(address);
    if ([...sources.keys(), ...sites].map(hostPattern).includes(pattern)) return;
    await browser.permissions.remove({ origins: [pattern] });
  },
};

/** The worker's `fetch`. Without permission, Firefox would tell the host this installation's unique Origin. */
export async function fetchPrivately(url: string, init?: RequestInit): Promise<Response> {
  if (IS_FIREFOX && !(await hasHostAccess(url))) {
    const { host } = new URL(url);
    throw new DownloadError(
      'unreachable',
      `${host} was not asked; choose Check online to allow it.`,
    );
  }
  return fetch(url, init);
}
