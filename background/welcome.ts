import browser from 'webextension-polyfill';
import { findTrace } from './trace.ts';

export function welcomeOnInstall(): void {
  browser.runtime.onInstalled.addListener(
    ({ reason }) => void welcomeOnce(reason === 'install').catch(console.warn),
  );
}

/** An unpacked or temporary extension is "installed" at every start, so the profile remembers. */
async function welcomeOnce(isInstall: boolean): Promise<void> {
  if ((await browser.storage.local.get('welcomed')).welcomed === true) return;
  await browser.storage.local.set({ welcomed: true });
  if (!isInstall || (await findTrace())) return;
  await browser.tabs.create({ url: browser.runtime.getURL('options/index.html#welcome') });
}
