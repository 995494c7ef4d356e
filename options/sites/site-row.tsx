import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import type { SiteState } from '../../src/messaging/calls.ts';
import { call } from '../../src/messaging/worker.ts';
import { ConfirmButton } from '../../src/ui/controls/confirm-button.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { SiteBadges, SiteSwitches } from '../../src/ui/sharing/site-switches.tsx';
import { go } from '../router.ts';

/** `shared`: how many times the history has it answered. */
export function SiteRow({ site, shared }: { site: SiteState; shared?: number }): JSX.Element {
  const { origin, watched, replays, autoSave = false } = site;
  const switching = useAction(() =>
    call('changeSite', { origin, change: { autoSave: !autoSave } }),
  );
  const forgetting = useAction(() => call('forgetSite', { origin }));
  return (
    <li class="stack">
      <div class="row wrap">
        <strong class="untrusted">{origin}</strong>
        <SiteBadges site={site} />
        <span class="grow" />
        {shared && (
          <button type="button" class="link small" onClick={() => go({ view: 'history', origin })}>
            {t('siteShared', { count: shared })}
          </button>
        )}
      </div>
      <SiteSwitches site={site}>
        <span class="grow" />
        {replays && (
          <ConfirmButton
            label={t('siteClearReplay')}
            question={t('siteClearReplayQuestion', { origin })}
            onConfirm={() => call('clearReplayMark', { origin })}
          />
        )}
        <ConfirmButton
          label={t('siteReset')}
          question={t('siteResetQuestion', { origin })}
          done={t('siteResetDone')}
          onConfirm={() => call('resetIdentity', { origin })}
        />
        <button type="button" class="small" onClick={() => forgetting.run()}>
          {t('remove')}
        </button>
      </SiteSwitches>
      {watched && (
        <label class="row">
          <input
            type="checkbox"
            autocomplete="off"
            checked={autoSave}
            onChange={() => switching.run()}
          />
          {t('siteAutoSave')}
        </label>
      )}
      <ErrorNotice error={switching.error ?? forgetting.error} />
    </li>
  );
}
