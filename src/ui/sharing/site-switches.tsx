import { type ComponentChildren, Fragment, type JSX } from 'preact';
import browser from 'webextension-polyfill';
import { isSecureAddress } from '../../base/secure-address.ts';
import { t } from '../../i18n/text.ts';
import type { SiteIntent, SiteState } from '../../messaging/calls.ts';
import { call } from '../../messaging/worker.ts';
import type { Site } from '../../wallet/model.ts';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { useAction } from '../hooks/use-action.ts';
import { requireHostAccess } from '../online/host-access.ts';

const SWITCHES = [
  { name: 'connected', icon: 'plug', start: 'siteConnect', stop: 'siteDisconnect' },
  { name: 'watched', icon: 'eye', start: 'siteWatch', stop: 'siteUnwatch' },
] as const;

/** The buttons that connect and watch a site, and what stands in their way. */
export function SiteSwitches(props: {
  site: SiteState;
  /** Says beside each button what it does. */
  explained?: boolean;
  children?: ComponentChildren;
}): JSX.Element {
  const { site, explained, children } = props;
  const { origin, connected, watched, permitted, replays } = site;
  const changing = useAction((change: Site) => changeSite(origin, change));
  return (
    <>
      <div class={explained ? 'site-switches' : 'row wrap'}>
        {SWITCHES.map(({ name, icon, start, stop }) => {
          const on = site[name] === true && permitted;
          return (
            <Fragment key={name}>
              <button
                type="button"
                class="small"
                title={t(`${start}Hint`)}
                onClick={() => changing.run({ [name]: !on })}
              >
                <Icon name={on ? 'close' : icon} />
                {t(on ? stop : start)}
              </button>
              {explained && <p class="muted small">{t(`${on ? stop : start}Line`)}</p>}
            </Fragment>
          );
        })}
        {children}
      </div>
      {(connected || watched) && !permitted && (
        <Notice
          tone="caution"
          actions={
            <button
              type="button"
              class="small"
              onClick={() => changing.run({ connected, watched })}
            >
              {t('siteReconnect')}
            </button>
          }
        >
          {t('sitePermissionGone')}
        </Notice>
      )}
      {connected && replays && <Notice tone="caution">{t('siteReplays')}</Notice>}
      {connected && !isSecureAddress(origin) && <Notice tone="caution">{t('siteInsecure')}</Notice>}
      <ErrorNotice error={changing.error} />
    </>
  );
}

export function SiteBadges({ site }: { site: SiteState }): JSX.Element {
  return (
    <>
      {site.permitted && site.connected && <span class="badge info">{t('siteConnected')}</span>}
      {site.permitted && site.watched && <span class="badge info">{t('siteWatched')}</span>}
    </>
  );
}

async function changeSite(origin: string, change: Site): Promise<void> {
  if (change.connected || change.watched) {
    // The prompt may close the popup. The worker then finishes the job from this note.
    const siteIntent: SiteIntent = { origin, change, at: Date.now() };
    const noted = browser.storage.session.set({ siteIntent });
    try {
      await requireHostAccess([origin]);
    } finally {
      await noted;
      await browser.storage.session.remove('siteIntent');
    }
  }
  await call('changeSite', { origin, change });
}
