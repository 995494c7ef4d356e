import browser, { type Tabs } from 'webextension-polyfill';
import { subjectKey } from '../base/cid.ts';
import { CodedError } from '../base/errors.ts';
import {
  type Findings,
  type Link,
  type Original,
  PAGE_LIMITS,
  type PageFile,
} from '../content/findings.ts';
import type { Piece } from '../credential/examination.ts';
import { linksIn } from '../credential/input/openid-link.ts';
import { splitDocuments } from '../credential/input/split.ts';
import { t } from '../i18n/text.ts';
import type { Frame } from '../messaging/destination.ts';
import type { Capture } from '../wallet/model.ts';
import { withoutSecrets } from './address.ts';
import { scanFrame, startScanner } from './frame.ts';
import { type FoundOpenIdLink, pageBehind } from './openid-links.ts';

/** A frame, what it holds, and how a credential from it is recorded. */
export interface ScannedFrame extends Pick<Frame, 'tabId' | 'frameId'>, Findings {
  capture: Capture;
}

export type Found<T> = T & { frame: ScannedFrame };

/** What a tab holds, over all the frames that the wallet may read. Each thing is listed once. */
export interface ScannedPage extends Pick<Findings, 'loadedAt'> {
  origin: string;
  frames: ScannedFrame[];
  credentials: Found<Piece>[];
  links: Found<Link>[];
  files: Found<PageFile>[];
  openIdLinks: FoundOpenIdLink[];
  original?: Original;
  /** The origins of frames that could not be read. */
  closedFrames: string[];
  /** The origins under which archived scripts can run. */
  replaying: string[];
  truncated: boolean;
}

export async function scanPage(tabId: number): Promise<ScannedPage> {
  const frameIds = await startScanner(tabId).catch(async (cause: unknown) => {
    throw whyUnreadable(await browser.tabs.get(tabId), cause);
  });
  const tab = await browser.tabs.get(tabId);
  const frames: ScannedFrame[] = [];
  let characters = 0;
  for (const frameId of frameIds.slice(0, PAGE_LIMITS.frames)) {
    // A frame may go away, or move on, while the others are read.
    const findings = await scanFrame({ tabId, frameId }).catch(() => undefined);
    if (!findings) continue;
    const capture = captureOf(tab, (frames[0] ?? findings).title, findings.archived);
    frames.push({ ...findings, tabId, frameId, capture });
    characters += findings.credentials.reduce((sum, { length }) => sum + length, 0);
    if (characters > PAGE_LIMITS.characters) break;
  }
  const origin = originOf(tab.url);
  if (!origin || frames[0]?.frameId !== 0 || originOf(frames[0].url) !== origin)
    throw whyUnreadable(tab);
  const page = { origin, loadedAt: frames[0].loadedAt, ...(await combine(frames, tab)) };
  page.truncated ||= characters > PAGE_LIMITS.characters || frameIds.length > PAGE_LIMITS.frames;
  return page;
}

/** Whether a new scan of the tab might find something else. */
export async function hasPageChanged(tabId: number): Promise<boolean> {
  const replies = await browser.scripting.executeScript({
    target: { tabId, allFrames: true },
    func: () => globalThis.scanner?.hasChanged() ?? true,
    injectImmediately: true,
  });
  return replies.some(({ result }) => result === true);
}

/** The address is the browser's word. What an archive says about its page is kept apart from it. */
export function captureOf(tab: Tabs.Tab, title?: string, archived?: Original): Capture {
  return {
    via: 'page',
    at: new Date().toISOString(),
    url: withoutSecrets(tab.url),
    // Not the tab's title: for a page without one, that is its address, secrets and all.
    label: title && linksIn(title).length === 0 ? title : undefined,
    archived: archived && claimOf(archived),
  };
}

/** Joins the mentions of one file, which share an address or a CID. */
export function mergeFiles<File extends PageFile>(mentions: File[]): File[] {
  const files: File[] = [];
  const byKey = new Map<string, File>();
  for (const mention of mentions) {
    const keys = [mention.url ?? mention.listing ?? [], mention.cids.map(subjectKey)].flat();
    let file = keys.map((key) => byKey.get(key)).find(Boolean);
    if (!file) files.push((file = { ...mention }));
    if (!file.url && mention.url) Object.assign(file, mention, { cids: file.cids });
    file.name ??= mention.name;
    file.listing ??= mention.listing;
    file.cids = uniqueBy([...file.cids, ...mention.cids], subjectKey);
    for (const key of keys) byKey.set(key, file);
  }
  return files;
}

async function combine(
  frames: ScannedFrame[],
  tab: Tabs.Tab,
): Promise<Omit<ScannedPage, 'origin' | 'loadedAt'>> {
  const inFrames = <T>(list: (frame: ScannedFrame) => T[]): Found<T>[] =>
    frames.flatMap((frame) => list(frame).map((item) => ({ ...item, frame })));
  const texts = uniqueBy(
    inFrames(({ credentials }) => credentials.map((text) => ({ text }))),
    ({ text }) => withoutLayout(text),
  );
  const credentials: Found<Piece>[] = [];
  for (const { text, frame } of texts) {
    // A JWT presentation gives several.
    for await (const piece of splitDocuments(text)) {
      if (credentials.push({ ...piece, frame }) > PAGE_LIMITS.credentials) break;
    }
  }
  const links = uniqueBy(
    inFrames(({ links }) => links),
    ({ url }) => url,
  );
  const files = mergeFiles(inFrames(({ files }) => files));
  const openIdLinks = uniqueBy(
    frames.flatMap(({ openIdLinks, url, archived }) => {
      const foundOn = pageBehind([url, tab.url], { isArchived: archived !== undefined });
      return openIdLinks.map((link) => ({ ...link, foundOn }));
    }),
    ({ link }) => link,
  );
  const original = [
    ...frames.map(({ archived }) => archived),
    ...frames.map(({ shows }) => shows),
  ].find(Boolean);
  const read = new Set(frames.map(({ url }) => originOf(url)));
  const replaying = frames
    .filter(({ replays }) => replays)
    .flatMap(({ url }) => originOf(url) ?? []);
  return {
    frames,
    credentials: credentials.slice(0, PAGE_LIMITS.credentials),
    links: links.slice(0, PAGE_LIMITS.links),
    files: files.slice(0, PAGE_LIMITS.files),
    openIdLinks: openIdLinks.slice(0, PAGE_LIMITS.openIdLinks),
    original: original && claimOf(original),
    closedFrames: [...new Set(frames.flatMap(({ frameOrigins }) => frameOrigins))].filter(
      (origin) => !read.has(origin),
    ),
    replaying: [...new Set(replaying)],
    truncated:
      frames.some(({ truncated }) => truncated) ||
      credentials.length > PAGE_LIMITS.credentials ||
      links.length > PAGE_LIMITS.links ||
      openIdLinks.length > PAGE_LIMITS.openIdLinks ||
      files.length > PAGE_LIMITS.files,
  };
}

/** Equal for two copies that are indented differently. A damaged copy never equals a sound one. */
function withoutLayout(json: string): string {
  // A JSON string cannot span lines, so white space at the start of a line is never in one.
  return json.replace(/(?<=[{[,])\r?\n[ \t]*|\r?\n[ \t]*(?=[}\]])/g, '\n');
}

function claimOf({ url, time, archive }: Original): Original {
  const storable = (address?: string): string | undefined =>
    withoutSecrets(address?.slice(0, PAGE_LIMITS.addressCharacters));
  return { url: storable(url), time, archive: storable(archive) };
}

function whyUnreadable({ url }: Tabs.Tab, cause?: unknown): CodedError {
  if (url?.startsWith('file:')) return new CodedError('local-file', t('pageLocalFile'), { cause });
  if (originOf(url)) return new CodedError('page-closed', t('pageClosed'), { cause });
  return new CodedError('browser-page', t('pageOfBrowser'), { cause });
}

/** Only web pages have one here. */
export function originOf(address: string | undefined): string | undefined {
  const origin = URL.parse(address ?? '')?.origin;
  return origin?.startsWith('http') ? origin : undefined;
}

export function uniqueBy<T>(items: T[], keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}
