import type { JSX } from 'preact';
import browser from 'webextension-polyfill';
import type { SiteState } from '../background/sites.ts';
import { t } from '../src/i18n/text.ts';
import { SiteBadges, SiteSwitches } from '../src/ui/site-switches.tsx';
import { type Loaded, useLoad } from '../src/ui/use-load.ts';
import { ask } from '../src/ui/worker.ts';

export function SiteControls({ site }: { site: SiteState }): JSX.Element {
  return (
    <section class="stack tight" aria-label={t('siteSection')}>
      <div class="row wrap">
        <span class="grow untrusted muted">{site.origin}</span>
        <SiteBadges site={site} />
      </div>
      <SiteSwitches site={site} />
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
