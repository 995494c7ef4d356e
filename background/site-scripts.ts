import browser, { type Scripting } from 'webextension-polyfill';
import { EVERY_SECURE_HOST, hostPattern } from '../src/base/host-pattern.ts';
import { IS_FIREFOX } from '../src/messaging/firefox.ts';
import type { Site } from '../src/wallet/model.ts';

type Registration = Scripting.RegisteredContentScript;

interface SiteScript extends Pick<Registration, 'runAt' | 'world'> {
  /** Its file is `content/<id>.js`. */
  id: string;
  on: 'connected' | 'watched';
}

/** Each runs in every frame. An isolated one may find itself on another port, and must ask. */
const SCRIPTS: SiteScript[] = [
  { id: 'bridge', on: 'connected', runAt: 'document_start' },
  { id: 'page-api', on: 'connected', runAt: 'document_start', world: 'MAIN' },
  { id: 'watch', on: 'watched', runAt: 'document_idle' },
];

const PATTERNS_NAME_PORTS = !IS_FIREFOX;

/** Makes the browser's registrations agree with these sites, all of which have their permission. */
export function registerScripts(sites: [string, Site][]): Promise<void> {
  return register((script) => {
    // A page can see a script in its own world, so that one goes to the exact origin or nowhere.
    if (script.world === 'MAIN' && !PATTERNS_NAME_PORTS) return [];
    return sites
      .filter(([, site]) => site[script.on])
      .map(([origin]) => (PATTERNS_NAME_PORTS ? originPattern(origin) : hostPattern(origin)));
  });
}

/**
 * An update drops the registrations, and a locked wallet cannot list its sites. So that no site
 * can tell, the isolated scripts go to every permitted host until it is unlocked.
 */
export async function registerScriptsWhileLocked(): Promise<void> {
  if ((await browser.scripting.getRegisteredContentScripts()).length > 0) return;
  const { origins = [] } = await browser.permissions.getAll();
  const hosts = origins.filter((pattern) => pattern !== EVERY_SECURE_HOST);
  await register(({ world }) => (world === 'MAIN' ? [] : hosts));
}

/** Starts the isolated scripts in the tabs that already show this origin. */
export async function injectScripts(origin: string, site: Site): Promise<void> {
  const files = SCRIPTS.filter(({ on, world }) => site[on] && world !== 'MAIN').map(fileOf);
  if (files.length === 0) return;
  for (const tabId of await tabsAt(origin)) {
    // Not awaited: a tab that is asleep or shows a dialog answers late, and one may be closing.
    browser.scripting
      .executeScript({ target: { tabId, allFrames: true }, files, injectImmediately: true })
      .catch(() => {});
  }
}

export async function tabsAt(origin: string): Promise<number[]> {
  const tabs = await browser.tabs.query({ url: hostPattern(origin) });
  return tabs.flatMap(({ id, url }) =>
    id !== undefined && url && new URL(url).origin === origin ? [id] : [],
  );
}

async function register(patternsOf: (script: SiteScript) => string[]): Promise<void> {
  const { scripting } = browser;
  const registered = await scripting.getRegisteredContentScripts();
  for (const script of SCRIPTS) {
    const { on, ...options } = script;
    const matches = [...new Set(patternsOf(script))].sort();
    const current = registered.find(({ id }) => id === script.id)?.matches ?? [];
    if (matches.join() === current.toSorted().join()) continue;
    const registration = { ...options, js: [fileOf(script)], matches, allFrames: true };
    if (matches.length === 0) await scripting.unregisterContentScripts({ ids: [script.id] });
    else if (current.length === 0) await scripting.registerContentScripts([registration]);
    else await scripting.updateContentScripts([registration]);
  }
}

function fileOf({ id }: SiteScript): string {
  return `/content/${id}.js`;
}

function originPattern(origin: string): string {
  const { protocol, hostname, port } = new URL(origin);
  return `${protocol}//${hostname}:${port || (protocol === 'https:' ? 443 : 80)}/*`;
}
