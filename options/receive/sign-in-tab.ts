import { useEffect } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { hasCode } from '../../src/base/errors.ts';
import { call } from '../../src/messaging/worker.ts';
import { REDIRECT_URI } from '../../src/openid/issuer/sign-in.ts';

export async function openSignInTab(id: string): Promise<void> {
  const url = await call('beginSignIn', { id });
  await browser.tabs.create({ url, openerTabId: (await browser.tabs.getCurrent()).id });
}

/**
 * Tells once of each tab in which a sign-in has ended, even if that was before this page opened.
 * Without the `tabs` permission, the wallet sees the addresses of the hosts that it may reach alone.
 */
export function useEndedSignIns(
  isWaiting: boolean,
  onEnd: (tabId: number, address: string) => void,
): void {
  useEffect(() => {
    if (!isWaiting) return;
    const seen = new Set<string>();
    const look = ({ id, url }: browser.Tabs.Tab): void => {
      if (id === undefined || !url?.startsWith(REDIRECT_URI) || seen.has(url)) return;
      seen.add(url);
      onEnd(id, url);
    };
    const onUpdated = (_id: number, _change: unknown, tab: browser.Tabs.Tab): void => look(tab);
    browser.tabs.onUpdated.addListener(onUpdated);
    browser.tabs.query({}).then((tabs) => tabs.forEach(look), console.warn);
    return () => browser.tabs.onUpdated.removeListener(onUpdated);
  }, [isWaiting]);
}

/** Hands over the tab's answer and closes it. False if it answers another sign-in than this offer's. */
export async function takeAnswer(id: string, tabId: number, address: string): Promise<boolean> {
  try {
    await call('endSignIn', { id, address });
  } catch (error) {
    if (hasCode(error, 'wrong-state')) return false;
    if (!hasCode(error, 'worker-stopped')) await leave(tabId);
    throw error;
  }
  await leave(tabId);
  return true;
}

async function leave(tabId: number): Promise<void> {
  await browser.tabs.update((await browser.tabs.getCurrent()).id, { active: true });
  // The user may have closed it already.
  await browser.tabs.remove(tabId).catch(() => {});
}
