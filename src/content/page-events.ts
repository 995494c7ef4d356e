import type { Outcome, SiteRequest } from '../messaging/site-request.ts';

// How the page API and the bridge talk. Replay shims wrap `postMessage`, and Firefox lets no
// object cross between worlds, so these are events whose detail is a string. The page can forge
// any of them, which gains it nothing that the API does not offer.

interface PageEvents {
  ask: SiteRequest & { id: number };
  abort: { id: number };
  outcome: { id: number; outcome: Outcome };
  connected: null;
  disconnected: null;
}

export function emit<Name extends keyof PageEvents>(name: Name, detail: PageEvents[Name]): void {
  dispatchEvent(new CustomEvent(`attestationwallet:${name}`, { detail: JSON.stringify(detail) }));
}

export function listen<Name extends keyof PageEvents>(
  name: Name,
  listener: (detail: PageEvents[Name]) => void,
  signal?: AbortSignal,
): void {
  const relay = (event: Event): void =>
    listener(JSON.parse((event as CustomEvent<string>).detail) as PageEvents[Name]);
  addEventListener(`attestationwallet:${name}`, relay, { signal });
}
