import browser, { type Menus, type Tabs } from 'webextension-polyfill';
import { createQueue } from '../src/base/queue.ts';
import {
  checkDestination,
  imageDestination,
  saveLinkDestination,
} from '../src/capture/destinations.ts';
import { askFrame, scanFrame, startScanner } from '../src/capture/frame.ts';
import { openIdDestination, pageBehind } from '../src/capture/openid-links.ts';
import { captureOf, type ScannedFrame } from '../src/capture/page.ts';
import { linksIn, readLink } from '../src/credential/input/openid-link.ts';
import { t } from '../src/i18n/text.ts';
import { type Destination, openOptions } from '../src/messaging/destination.ts';
import type { Capture } from '../src/wallet/model.ts';

interface Click extends Menus.OnClickData {
  capture: Capture;
  foundOn: string;
  /** Absent where the wallet may not read the frame that was clicked. */
  frame?: ScannedFrame;
}

interface Entry {
  context: Menus.ContextType;
  destination: (click: Click) => Destination | Promise<Destination>;
}

/** By the key of each one's text. The options page does the work, since it can ask to unlock. */
const ENTRIES = {
  menuSaveLink: {
    context: 'link',
    destination: ({ linkUrl = '', frame, capture }) => saveLinkDestination(linkUrl, frame, capture),
  },
  menuCheckLink: {
    context: 'link',
    destination: ({ linkUrl, frame }) => checkDestination(linkUrl, frame),
  },
  menuCheckImage: {
    context: 'image',
    destination: ({ srcUrl, frame }) => imageDestination(srcUrl, frame),
  },
  menuCheckVideo: { context: 'video', destination: recordingDestination },
  menuCheckAudio: { context: 'audio', destination: recordingDestination },
  menuAttestLink: {
    context: 'link',
    destination: ({ linkUrl, frame }) => toAttest(checkDestination(linkUrl, frame)),
  },
  menuAttestImage: {
    context: 'image',
    destination: ({ srcUrl, frame }) => toAttest(imageDestination(srcUrl, frame)),
  },
  menuAttestVideo: {
    context: 'video',
    destination: (click) => toAttest(recordingDestination(click)),
  },
  menuSaveSelection: {
    context: 'selection',
    destination: async (click) => ({
      view: 'save',
      capture: click.capture,
      text: await selectionOf(click),
    }),
  },
  menuOpenIdLink: {
    context: 'link',
    destination: ({ linkUrl, foundOn }) => findLinkDestination(linkUrl, foundOn),
  },
  menuOpenIdSelection: {
    context: 'selection',
    destination: async (click) => findLinkDestination(await selectionOf(click), click.foundOn),
  },
  menuOpenIdPicture: {
    context: 'image',
    destination: ({ srcUrl, frame, foundOn }) => ({
      ...imageDestination(srcUrl, frame),
      view: 'find-link',
      foundOn,
    }),
  },
} satisfies Record<string, Entry>;

type EntryId = keyof typeof ENTRIES;

const inOrder = createQueue();

/** The browser's own copy of a selection has its white space folded, and may be cut short. */
async function selectionOf({ selectionText, frame }: Click): Promise<string | undefined> {
  return (frame && (await askFrame(frame, 'selection'))) || selectionText;
}

function findLinkDestination(text: string | undefined, foundOn: string): Destination {
  const [only, ...more] = linksIn(text ?? '');
  if (only && more.length === 0) return openIdDestination({ ...only, foundOn });
  return { view: 'find-link', text, foundOn };
}

/** A player that streams in parts gives no address, and the user is asked for the file. */
function recordingDestination({ srcUrl = '', frame }: Click): Destination {
  return checkDestination(srcUrl, frame);
}

/** The file is checked first, and then the form opens. Only the user's click there signs. */
function toAttest(check: Destination): Destination {
  return { ...check, isToAttest: true };
}

export function offerContextMenus(): void {
  browser.runtime.onInstalled.addListener(() => void createEntries());
  browser.runtime.onStartup.addListener(() => void createEntries());
  browser.contextMenus.onClicked.addListener(
    (click, tab) => void follow(click, tab).catch(console.warn),
  );
}

function createEntries(): Promise<void> {
  return inOrder(async () => {
    await browser.contextMenus.removeAll();
    for (const [id, { context }] of Object.entries(ENTRIES)) {
      browser.contextMenus.create({ id, title: t(id as EntryId), contexts: [context] });
    }
  });
}

async function follow(click: Menus.OnClickData, tab: Tabs.Tab | undefined): Promise<void> {
  if (tab?.id === undefined) return;
  const at = { tabId: tab.id, frameId: click.frameId ?? 0 };
  const findings = await startScanner(at.tabId, at.frameId)
    .then(() => scanFrame(at))
    .catch(() => undefined);
  const capture = captureOf(tab, findings?.title, findings?.archived);
  const frame = findings && { ...findings, ...at, capture };
  const foundOn = pageBehind([click.frameUrl ?? findings?.url ?? tab.url, tab.url], {
    isArchived: findings?.archived !== undefined,
  });
  const chosen: Entry = ENTRIES[click.menuItemId as EntryId];
  // An offer or a request is no file, whichever entry was chosen for its link.
  const isOpenId = chosen.context === 'link' && readLink(click.linkUrl ?? '');
  const entry = isOpenId ? ENTRIES.menuOpenIdLink : chosen;
  await openOptions(await entry.destination({ ...click, capture, frame, foundOn }));
}
