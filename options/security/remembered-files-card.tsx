import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { formatTime } from '../../src/ui/dates.ts';
import { useSome } from '../../src/ui/library/some.tsx';
import { ErrorNotice, Notice } from '../../src/ui/notice.tsx';
import { Untrusted } from '../../src/ui/untrusted.tsx';
import { useAction } from '../../src/ui/use-action.ts';
import { useLoad } from '../../src/ui/use-load.ts';
import { ask, call } from '../../src/ui/worker.ts';

/** Checked files that have no credential, and so are not in the library. Most wallets have none. */
export function RememberedFilesCard(): JSX.Element {
  const { data: links = [], error } = useLoad(() => ask('unusedLinks'), []);
  const forgetting = useAction(() => call('forgetUnusedLinks').then(() => true));
  const [shown, more] = useSome(links, 5);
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
