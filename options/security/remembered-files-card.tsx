import type { JSX } from 'preact';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { ask, call } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';

/** Checked files that have no credential, and so are not in the library. Most wallets have none. */
export function RememberedFilesCard(): JSX.Element {
  const { data: links = [], error } = useLoad(() => ask('unusedLinks'), []);
  const forgetting = useAction(() => call('forgetUnusedLinks').then(() => true));
  const [shown, more] = useShowMore(links, 5);
  if (links.length === 0 && !forgetting.result && !forgetting.busy)
    return <ErrorNotice error={error} />;

  return (
    <section class="card setting-card">
      <div class="stack">
        <h2>{t('rememberedHeading')}</h2>
        <p class="muted">{t('rememberedAbout')}</p>
      </div>
      <div class="stack" aria-live="polite">
        {links.length === 0 ? (
          <Notice tone="good">{t('rememberedForgotten')}</Notice>
        ) : (
          <>
            <div class="row">
              <strong class="grow">{t('rememberedCount', { count: links.length })}</strong>
              <button
                type="button"
                class="danger"
                disabled={forgetting.busy}
                onClick={() => forgetting.run()}
              >
                {t('rememberedForget')}
              </button>
            </div>
            <ul class="list card" aria-label={t('rememberedHeading')}>
              {shown.map(({ keys: [cid = ''], checkedAt }) => (
                <li key={cid}>
                  <p>{t('rememberedAt', { time: formatTime(checkedAt) })}</p>
                  <p class="mono muted small">
                    <Untrusted text={cid} />
                  </p>
                </li>
              ))}
            </ul>
            {more}
          </>
        )}
        <ErrorNotice error={forgetting.error} />
      </div>
    </section>
  );
}
