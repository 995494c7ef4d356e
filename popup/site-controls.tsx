import type { JSX } from 'preact';
import browser from 'webextension-polyfill';
import { t } from '../src/i18n/text.ts';
import type { SiteState } from '../src/messaging/calls.ts';
import { ask } from '../src/messaging/worker.ts';
import { type Loaded, useLoad } from '../src/ui/hooks/use-load.ts';
import { SiteBadges, SiteSwitches } from '../src/ui/sharing/site-switches.tsx';

export function SiteControls({ site }: { site: SiteState }): JSX.Element {
  return (
    <section class="stack tight" aria-label={t('siteSection')}>
      <div class="row wrap">
        <span class="grow untrusted muted">{site.origin}</span>
        <SiteBadges site={site} />
      </div>
      <SiteSwitches site={site} explained />
    </section>
  );
}

/** Nothing unless the popup is over a web page, and the wallet is unlocked. */
export function useActiveSite(): Loaded<SiteState | undefined> {
  return useLoad(loadActiveSite, []);
}

async function loadActiveSite(): Promise<SiteState | undefined> {
  const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
  if (!tab?.url || !/^https?:/.test(tab.url)) return undefined;
  return ask('site', { origin: new URL(tab.url).origin });
}
