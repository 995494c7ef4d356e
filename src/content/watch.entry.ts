import type { ContentScriptCalls } from '../messaging/calls.ts';
import { type Caller, send } from '../messaging/send.ts';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 8000;

declare global {
  var isWatching: boolean | undefined;
}

/** Tells the worker when this frame is worth a scan. A page that never rests is scanned ever less often. */
async function watch(): Promise<void> {
  let pause = FIRST_PAUSE_MS;
  for (let isStale = true; ;) {
    if (isStale && !(await (send as Caller<ContentScriptCalls>)('pageChanged', undefined))) return;
    await new Promise((resume) => setTimeout(resume, pause));
    isStale = (globalThis.scanner?.hasChanged() ?? true) && !document.hidden;
    pause = isStale ? Math.min(pause * 2, LONGEST_PAUSE_MS) : FIRST_PAUSE_MS;
  }
}

// The browser clears the badge when a page comes back from its cache, and does not run this again.
addEventListener('pageshow', ({ persisted, isTrusted }) => {
  if (persisted && isTrusted) send('pageChanged').catch(() => {});
});

if (!globalThis.isWatching) {
  globalThis.isWatching = true;
  void watch()
    .catch(() => {})
    .then(() => (globalThis.isWatching = false));
}
