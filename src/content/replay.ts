import { ARCHIVE_ELEMENTS, sightingsAt, sightingsOf } from './archives/index.ts';

/** Where an embedded ReplayWeb.page keeps its worker, and the parameters that it and pywb pass. */
const PLAYER_WORKER =
  /\/replay(?:-web-page)?\/sw\.js|\/sw\.js\?(?:.*&)?(?:serveIndex|replayPrefix)=/;
/** wabac.js, the worker of both, opens this database as soon as it starts. */
const PLAYER_DATABASE = 'collDB';

/**
 * Whether this document replays an archive or embeds a player, so that archived scripts may act as
 * its origin. It looks into no shadow root: a player there shows by its worker.
 */
export function isReplay(): boolean {
  const elements = [...document.querySelectorAll(ARCHIVE_ELEMENTS)];
  const sightings = [...sightingsAt(new URL(location.href)), ...elements.flatMap(sightingsOf)];
  return sightings.some(({ replays }) => replays);
}

// In Chromium, `navigator.serviceWorker` stays blind if anyone touched it while the frame was still
// blank: it shows no controller, and lists no registrations. A page can bring that about.

/** Whether a player's service worker is registered anywhere on this origin; `null` if blind. */
export async function hasReplayWorker(): Promise<boolean | null> {
  try {
    const registrations = await navigator.serviceWorker.getRegistrations();
    // Firefox's array is the page's, and may not call a content script's function.
    const scripts = [...registrations].map(
      ({ active, waiting, installing }) => (active ?? waiting ?? installing)?.scriptURL ?? '',
    );
    if (scripts.some((script) => PLAYER_WORKER.test(script))) return true;
    return scripts.length > 0 && (await hasPlayerDatabase());
  } catch (error) {
    // Insecure and sandboxed documents have no service workers, and fail in other ways.
    return (error as Error).name === 'InvalidStateError' ? null : false;
  }
}

/**
 * A standalone ReplayWeb.page calls its worker `/sw.js`, as any site might. To fetch the script
 * would show the site that the wallet is installed, so it is known by what it stores.
 */
async function hasPlayerDatabase(): Promise<boolean> {
  // eslint-disable-next-line no-restricted-globals -- the page's databases, and only their names
  const databases = await indexedDB.databases();
  return [...databases].some(({ name }) => name === PLAYER_DATABASE);
}

/** Whether a service worker answers this document's requests. Its timing tells even when blind. */
export function isServedByWorker(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (navigation && navigation.workerStart > 0) return true;
  try {
    return navigator.serviceWorker.controller !== null;
  } catch {
    return false;
  }
}
