import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { type Destination, takeHandover } from '../src/messaging/destination.ts';

export interface ViewProps {
  destination: Destination;
}

// The browser saves a tab's address and history state to disk. They hold only a view's name and a
// random token; what the token stands for stays in memory.
const visited = new Map<unknown, Destination>();
const actedOn = new WeakSet<object>();

/** So many of the latest places outlast a reload, in session storage, which is never on disk. */
const RECALLED = 50;

export function go(destination: Destination): void {
  const token = crypto.randomUUID();
  visited.set(token, destination);
  history.pushState(token, '', `#${destination.view}`);
  dispatchEvent(new PopStateEvent('popstate'));
  const places = [...visited].slice(-RECALLED).map(([key, one]) => [key, placeOf(one)]);
  browser.storage.session.set({ places }).catch(console.warn);
}

/** Without what asks for work, which a reload must not repeat. */
function placeOf({
  url,
  name,
  claimedCids,
  isToAttest,
  frame,
  text,
  capture,
  link,
  foundOn,
  ...place
}: Destination): Destination {
  return place;
}

/** Called before the page is drawn. The worker drops these places when the wallet locks. */
export async function recallVisited(): Promise<void> {
  if (history.state === null) return;
  const { places = [] } = await browser.storage.session.get('places');
  for (const [token, place] of places as [string, Destination][]) visited.set(token, place);
}

/** Called on locking. */
export function forgetVisited(): void {
  visited.clear();
}

/** True only the first time. Back and unlocking show a destination again, and ask for nothing. */
export function isFirstVisit(destination: object): boolean {
  const isFirst = !actedOn.has(destination);
  actedOn.add(destination);
  return isFirst;
}

export function useDestination(): Destination {
  const [destination, setDestination] = useState(currentDestination);
  useEffect(() => {
    const update = (): void => setDestination(currentDestination());
    addEventListener('popstate', update);
    document.addEventListener('visibilitychange', followHandover);
    browser.storage.session.onChanged.addListener(followHandover);
    followHandover();
    return () => {
      removeEventListener('popstate', update);
      document.removeEventListener('visibilitychange', followHandover);
      browser.storage.session.onChanged.removeListener(followHandover);
    };
  }, []);
  return destination;
}

function currentDestination(): Destination {
  return visited.get(history.state) ?? { view: location.hash.slice(1) as Destination['view'] };
}

/** A hidden tab leaves it to the one that the browser brings forward. */
function followHandover(): void {
  if (!document.hidden) void takeHandover().then((destination) => destination && go(destination));
}
