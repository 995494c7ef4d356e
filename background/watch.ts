import * as v from 'valibot';
import browser from 'webextension-polyfill';
import { batchesBySize } from '../src/base/batches.ts';
import { originOf, type ScannedPage, scanPage } from '../src/capture/page.ts';
import { t } from '../src/i18n/text.ts';
import { readCollection } from '../src/wallet/collections.ts';
import { preview, save } from '../src/wallet/save.ts';
import { markReplaying, accessOf } from '../src/wallet/site-gate.ts';
import { fromContent } from './dispatch.ts';
import { walletIfUnlocked } from './session.ts';
import { tabsAt } from './site-scripts.ts';
import { onSiteChanged } from './sites.ts';

const BATCH_BYTES = 1024 * 1024;
const BADGE_COLOUR = '#1f5394';

/** The tabs that are being scanned, and whether each has changed again meanwhile. */
const scanning = new Map<number, { again: boolean }>();

export const captureHandlers = {
  /** The popup's scan uses up the change that a watched page would have reported. */
  async pageScanned({ tabId, replaying }: { tabId: number; replaying: string[] }): Promise<void> {
    await noteReplays(replaying);
    void refresh(tabId);
  },
};

export const watchHandlers = {
  /** Carries nothing, and is answered before the scan: only with whether the tab is watched. */
  pageChanged: fromContent(v.undefined(), async (_input, { tab }): Promise<boolean> => {
    if (tab?.id === undefined || !(await isWatched(tab.url))) return false;
    void refresh(tab.id);
    return true;
  }),
};

export function followWatchedSites(): void {
  onSiteChanged(async ({ origin, change }) => {
    if (change.watched === undefined && !change.autoSave) return;
    for (const tabId of await tabsAt(origin)) void refresh(tabId);
  });
}

async function noteReplays(origins: string[]): Promise<void> {
  for (const origin of origins) await markReplaying(origin);
}

async function isWatched(address: string | undefined): Promise<boolean> {
  const origin = originOf(address);
  return origin !== undefined && (await accessOf(origin)).watched === true;
}

async function refresh(tabId: number): Promise<void> {
  const running = scanning.get(tabId);
  if (running) return void (running.again = true);
  const state = { again: true };
  scanning.set(tabId, state);
  while (state.again) {
    state.again = false;
    // The tab may close or move on at any step. What a failure left unsaved stays on offer in the popup.
    await review(tabId).catch(() => {});
  }
  scanning.delete(tabId);
}

async function review(tabId: number): Promise<void> {
  const isTabWatched = async (): Promise<boolean> => isWatched((await browser.tabs.get(tabId)).url);
  const page = (await isTabWatched()) ? await scanPage(tabId) : undefined;
  if (!page || !(await isTabWatched())) return showCount(tabId, 0);
  await noteReplays(page.replaying);
  await showCount(tabId, countOf(page));
  await saveTrusted(page);
}

/** Credentials, where there are any. Otherwise the files that could be looked up or checked. */
function countOf({ credentials, links, files }: ScannedPage): number {
  return credentials.length + links.filter(({ announced }) => announced).length || files.length;
}

async function showCount(tabId: number, count: number): Promise<void> {
  const text = count > 999 ? '999+' : `${count || ''}`;
  await browser.action.setBadgeBackgroundColor({ tabId, color: BADGE_COLOUR });
  await browser.action.setTitle({
    tabId,
    title: t(count ? 'badgeTitle' : 'extensionName', count ? { count } : {}),
  });
  await browser.action.setBadgeText({ tabId, text });
}

/** Verified credentials only, since any other may merely claim a trusted signer. Nothing is fetched. */
async function saveTrusted({ origin, credentials }: ScannedPage): Promise<void> {
  const readable = credentials.filter((piece) => 'bytes' in piece);
  const work = { done: 0 };
  for (const batch of batchesBySize(readable, BATCH_BYTES, ({ bytes }) => bytes.length)) {
    // Read for each batch, so that the user can stop it halfway.
    const wallet = await walletIfUnlocked();
    if (!wallet || !(await readCollection(wallet, 'sites')).get(origin)?.autoSave) return;
    const signers = await readCollection(wallet, 'signers');
    const found = batch.map(({ bytes }) => bytes);
    const previews = await preview(wallet, found, undefined, work);
    const offers = batch.flatMap(({ bytes, frame: { capture } }, index) => {
      const { verdict, held } = previews[index] ?? {};
      const isTrusted =
        verdict?.status === 'verified' && signers.get(verdict.issuer ?? '')?.trust === 'trusted';
      return isTrusted && !held ? [{ credentials: [bytes], capture }] : [];
    });
    if (offers.length > 0) await save(wallet, offers);
  }
}
