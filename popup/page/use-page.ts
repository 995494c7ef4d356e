import { useEffect, useState } from 'preact/hooks';
import browser, { type Tabs } from 'webextension-polyfill';
import { hasPageChanged, type ScannedPage, scanPage } from '../../src/capture/page.ts';
import { ask } from '../../src/messaging/worker.ts';

const RESCAN_PAUSE_MS = 700;

export interface ActivePage {
  tab?: Tabs.Tab;
  page?: ScannedPage;
  error?: unknown;
  /** The tab has gone on to a page that the wallet may not read. */
  hasLeft?: boolean;
}

/** What the active tab holds, kept up to date while the popup is open: a replay loads late. */
export function usePage(): ActivePage {
  const [state, setState] = useState<ActivePage>({});

  useEffect(() => {
    let isOpen = true;
    async function follow(): Promise<void> {
      const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
      const tabId = tab?.id ?? browser.tabs.TAB_ID_NONE;
      let wasRead = false;
      for (let isStale = true; isOpen;) {
        const started = performance.now();
        if (isStale) {
          const scanned = await scanPage(tabId).then(
            (page) => ({ page }),
            (error: unknown) => (wasRead ? { hasLeft: true } : { error }),
          );
          setState({ tab, ...scanned });
          if ('page' in scanned) {
            wasRead = true;
            await ask('pageScanned', { tabId, replaying: scanned.page.replaying });
          }
        }
        const pause = RESCAN_PAUSE_MS + performance.now() - started;
        await new Promise((resume) => setTimeout(resume, pause));
        // Leaving a page can end the wallet's access to the tab. Its verdicts must go with it.
        isStale = await hasPageChanged(tabId).catch(() => wasRead);
      }
    }
    follow().catch((error: unknown) => setState((before) => ({ ...before, error })));
    return () => void (isOpen = false);
  }, []);

  return state;
}
