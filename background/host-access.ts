import browser from 'webextension-polyfill';
import { hostPattern } from '../src/base/host-pattern.ts';
import { submissionAddresses } from '../src/credential/timestamp/submit.ts';
import { completionPatterns } from '../src/messaging/timestamp-hosts.ts';
import { readCollection, readSettings } from '../src/wallet/collections.ts';
import { confirmedSites } from '../src/wallet/sites.ts';
import { openWallet } from './session.ts';

export const hostAccessHandlers = {
  /** Gives back a host's permission, unless a source, a site or a timestamp setting still needs it. */
  async releaseHost({ address }: { address: string }): Promise<void> {
    await release([hostPattern(address)]);
  },

  /** The same, for match patterns. */
  async releaseHostPatterns({ patterns }: { patterns: string[] }): Promise<void> {
    await release(patterns);
  },
};

async function release(patterns: string[]): Promise<void> {
  const wallet = await openWallet();
  const sources = await readCollection(wallet, 'sources');
  const sites = [...(await confirmedSites(wallet))]
    .filter(([, site]) => site.connected || site.watched)
    .map(([origin]) => origin);
  const settings = await readSettings(wallet);
  const stampAt = settings.stampWhatISign ? submissionAddresses(settings.calendars) : [];
  const needed = [
    ...[...sources.keys(), ...sites, ...stampAt].map(hostPattern),
    ...(settings.completeDaily ? completionPatterns(settings) : []),
  ];
  const origins = patterns.filter((pattern) => !needed.includes(pattern));
  if (origins.length > 0) await browser.permissions.remove({ origins });
}
