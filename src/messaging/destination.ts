import browser from 'webextension-polyfill';
import type { Capture } from '../wallet/model.ts';
import { IS_FIREFOX } from './firefox.ts';

export interface Frame {
  tabId: number;
  frameId: number;
  /** See `Findings.servedByPlayer`. */
  servedByPlayer?: boolean;
}

/** A place in the options page. Add a member for what a view needs to be told. */
export interface Destination {
  view:
    | 'library'
    | 'check'
    | 'signers'
    | 'keys'
    | 'sources'
    | 'timestamps'
    | 'media'
    | 'sites'
    | 'history'
    | 'contexts'
    | 'security'
    | 'welcome'
    | 'help'
    | 'save'
    | 'find-link'
    | 'receive'
    | 'present';
  /** In the library: the file to open, and which of its credentials. */
  file?: string;
  credential?: string;
  /** In a file: the attribute whose history to show. */
  attribute?: string;
  /** In a file: open at its provenance. */
  provenance?: boolean;
  /** In the library: the signer whose files to list. */
  signer?: string;
  /** In the sharing history: the one site to list. */
  origin?: string;
  /** To check a page's file: its address and name, and the CIDs that the page gives it. */
  url?: string;
  name?: string;
  claimedCids?: string[];
  /** Opens the form that attests the file, once it is checked. */
  isToAttest?: boolean;
  /** The frame through which to fetch `url`. */
  frame?: Frame;
  /** To save from a page: the selected text, if there is no `url`, and how to record it. */
  text?: string;
  capture?: Capture;
  /** To receive or to present: the offer's or the request's link. It may hold a secret code. */
  link?: string;
  /** The address of the page that showed `link`, on the browser's word. A pasted link has none. */
  foundOn?: string;
}

/**
 * Opens the options page at a destination. It travels through session storage, because the
 * browser writes addresses to its history.
 */
export async function openOptions(destination: Destination): Promise<void> {
  // Before any wait, since a popup can close at any moment.
  await browser.storage.session.set({ destination });
  await (IS_FIREFOX ? showOptionsPage() : browser.runtime.openOptionsPage());
}

/** The destination that `openOptions` left, for only one of the tabs that ask. */
export async function takeHandover(): Promise<Destination | undefined> {
  // Session storage has no transactions.
  return navigator.locks.request('handover', async () => {
    const { destination } = await browser.storage.session.get('destination');
    if (destination) await browser.storage.session.remove('destination');
    return destination as Destination | undefined;
  });
}

/**
 * Firefox's `openOptionsPage` overlooks a tab whose address has a fragment. It would open a second
 * tab beside it.
 */
async function showOptionsPage(): Promise<void> {
  const address = browser.runtime.getURL('options/index.html');
  if (location.href.startsWith(address)) return;
  const tabs = await browser.runtime.getContexts({ contextTypes: ['TAB'] });
  const own = tabs.filter(({ documentUrl }) => documentUrl?.startsWith(address));
  // One that is in sight has taken the destination already.
  const [active] = await browser.tabs.query({ active: true, lastFocusedWindow: true });
  const open = own.find(({ tabId }) => tabId === active?.id) ?? own[0];
  if (!open) return browser.runtime.openOptionsPage();
  // Both at once, because either one closes the popup.
  await Promise.all([
    browser.tabs.update(open.tabId, { active: true }),
    browser.windows.update(open.windowId, { focused: true }),
  ]);
}
