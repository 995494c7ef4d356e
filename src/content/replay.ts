import { ARCHIVE_ELEMENTS, sightingsAt, sightingsOf } from './archives/index.ts';

const PLAYER_WORKER = /\/replay(?:-web-page)?\/sw\.js|\/sw\.js\?(?:.*&)?serveIndex=/;

/**
 * Whether this document replays an archive or embeds a player, so that archived scripts may act as
 * its origin. It looks into no shadow root: a player there shows by its worker.
 */
export function isReplay(): boolean {
  const elements = [...document.querySelectorAll(ARCHIVE_ELEMENTS)];
  const sightings = [...sightingsAt(new URL(location.href)), ...elements.flatMap(sightingsOf)];
  return sightings.some(({ replays }) => replays);
}

/** Whether a player's service worker is registered anywhere on this origin. */
export async function hasReplayWorker(): Promise<boolean> {
  try {
    const registrations = await navigator.serviceWorker.getRegistrations();
    // Firefox's array is the page's, and may not call a content script's function.
    return [...registrations].some(({ active, waiting, installing }) =>
      PLAYER_WORKER.test((active ?? waiting ?? installing)?.scriptURL ?? ''),
    );
  } catch {
    // Insecure and sandboxed documents have no service workers.
    return false;
  }
}

/** Whether a service worker answers this document's requests. */
export function isServedByWorker(): boolean {
  // Chromium shows no controller if anyone looked for one while the frame was still blank.
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (navigation && navigation.workerStart > 0) return true;
  try {
    return navigator.serviceWorker.controller !== null;
  } catch {
    return false;
  }
}
