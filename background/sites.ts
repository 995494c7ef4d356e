import browser from 'webextension-polyfill';
import { createQueue } from '../src/base/queue.ts';
import type { SiteChange, SiteIntent, SiteState } from '../src/messaging/calls.ts';
import { hasHostAccess } from '../src/messaging/host-permission.ts';
import { announce } from '../src/messaging/news.ts';
import { readCollection } from '../src/wallet/collections.ts';
import { resetIdentity } from '../src/wallet/identity.ts';
import type { Site } from '../src/wallet/model.ts';
import { mirrorSites, accessOf, unmarkReplaying } from '../src/wallet/site-gate.ts';
import { confirmedSites, removeSite, setSwitches } from '../src/wallet/sites.ts';
import type { Wallet } from '../src/wallet/wallet.ts';
import { hostAccessHandlers } from './host-access.ts';
import { onWalletOpened, openWallet, walletIfUnlocked } from './session.ts';
import { injectScripts, registerScripts, registerScriptsWhileLocked } from './site-scripts.ts';

const INTENT_LIFETIME_MS = 2 * 60_000;

const inOrder = createQueue();
const changeListeners: ((change: SiteChange) => Promise<void>)[] = [];

export const siteHandlers = {
  /** Every site that is or once was connected or watched. */
  async sites(): Promise<SiteState[]> {
    const wallet = await openWallet();
    const confirmed = await confirmedSites(wallet);
    const sites = await readCollection(wallet, 'sites');
    return Promise.all(
      Array.from(sites, ([origin, site]) => stateOf(origin, site, confirmed.has(origin))),
    );
  },

  async site({ origin }: { origin: string }): Promise<SiteState> {
    const wallet = await openWallet();
    const site = (await readCollection(wallet, 'sites')).get(origin);
    return stateOf(origin, site, !site || (await confirmedSites(wallet)).has(origin));
  },

  changeSite,

  /** Drops the site from the list. Its identity stays, in case it is connected again. */
  async forgetSite({ origin }: { origin: string }): Promise<void> {
    await changeSite({ origin, change: { connected: false, watched: false } });
    const wallet = await openWallet();
    await removeSite(wallet, origin);
    await reconcileSites(wallet);
  },

  /** A mere link can make a page look like a replay. The next sighting marks the origin again. */
  async clearReplayMark({ origin }: { origin: string }): Promise<void> {
    // The gate is outside the lock, but only the wallet's owner may lift a refusal.
    await openWallet();
    await unmarkReplaying(origin);
    announce({ topic: 'changed' });
  },

  async resetIdentity({ origin }: { origin: string }): Promise<void> {
    await resetIdentity(await openWallet(), origin);
  },
};

/** Runs after each change, while the host's permission is still held. Register at the top level. */
export function onSiteChanged(listener: (change: SiteChange) => Promise<void>): void {
  changeListeners.push(listener);
}

export function keepSitesInStep(): void {
  const reconcile = async (): Promise<void> => {
    const wallet = await walletIfUnlocked();
    await (wallet ? reconcileSites(wallet) : inOrder(registerScriptsWhileLocked));
  };
  // A wallet that cannot be opened says so in its pages.
  const react = (step: () => Promise<void>) => () => void step().catch(console.warn);
  onWalletOpened(reconcileSites);
  browser.runtime.onInstalled.addListener(react(reconcile));
  browser.runtime.onStartup.addListener(react(reconcile));
  browser.permissions.onRemoved.addListener(react(reconcile));
  browser.permissions.onAdded.addListener(react(() => finishIntent().then(reconcile)));
}

/** Makes the gate and the registered scripts agree with the stored sites and the permissions. */
export function reconcileSites(wallet: Wallet): Promise<void> {
  return inOrder(async () => {
    const sites = await confirmedSites(wallet);
    await mirrorSites(sites);
    const permitted = await Promise.all([...sites.keys()].map((origin) => hasHostAccess(origin)));
    await registerScripts([...sites].filter((_, index) => permitted[index]));
  });
}

async function changeSite({ origin, change }: SiteChange): Promise<void> {
  const wallet = await openWallet();
  await setSwitches(wallet, origin, change);
  await reconcileSites(wallet);
  await injectScripts(origin, change);
  for (const listener of changeListeners) await listener({ origin, change });
  await hostAccessHandlers.releaseHost({ address: origin });
}

async function finishIntent(): Promise<void> {
  const { siteIntent } = (await browser.storage.session.get('siteIntent')) as {
    siteIntent?: SiteIntent;
  };
  if (!siteIntent || !(await hasHostAccess(siteIntent.origin))) return;
  await browser.storage.session.remove('siteIntent');
  if (Date.now() - siteIntent.at < INTENT_LIFETIME_MS) await changeSite(siteIntent);
}

async function stateOf(
  origin: string,
  site: Site | undefined,
  isConfirmed: boolean,
): Promise<SiteState> {
  const { replays = false } = await accessOf(origin);
  return { ...site, origin, permitted: isConfirmed && (await hasHostAccess(origin)), replays };
}
