import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { t } from '../../src/i18n/text.ts';
import { ask, askAgainIfStopped } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useArmed } from './use-armed.ts';

/** What came of an answer that was posted to a verifier. */
export function Delivery({ id, host }: { id: string; host: string }): JSX.Element {
  const { run, result, error } = useAction(() => askAgainIfStopped('deliveryOf', { id }));
  useEffect(run, []);
  // The second half of a double click on Share would land on this view's button.
  const armed = useArmed();
  const closing = useAction(async (url?: string) => {
    if (url) await browser.tabs.create({ url });
    await ask('declineRequest', { id });
  });
  const retrying = useAction(() => ask('reviewAgain', { id }));
  if (!result) {
    return (
      <div class="consent-body">
        {error ? (
          <ErrorNotice error={error} />
        ) : (
          <Progress label={t('deliverySending', { host })} />
        )}
      </div>
    );
  }

  const { failure, redirect } = { failure: undefined, redirect: undefined, ...result };
  const next = failure
    ? { label: t('deliveryAgain'), run: () => retrying.run() }
    : redirect && { label: t('deliveryContinue'), run: () => closing.run(redirect) };
  return (
    <>
      <div class="consent-body stack">
        <Notice tone={failure ? 'bad' : 'good'}>
          <Untrusted text={failure ?? t('deliveryDone', { host })} />
        </Notice>
        {failure && <p class="muted small">{t('deliveryRecorded')}</p>}
        {redirect && (
          <p>
            <Untrusted text={t('deliveryRedirect', { host: new URL(redirect).host })} />
          </p>
        )}
      </div>
      <footer class="stack">
        <ErrorNotice error={closing.error ?? retrying.error} />
        <div class="row">
          <span class="grow" />
          <button type="button" disabled={!armed} onClick={() => closing.run()}>
            {t('close')}
          </button>
          {next && (
            <button type="button" class="primary" disabled={!armed} onClick={next.run}>
              {next.label}
            </button>
          )}
        </div>
      </footer>
    </>
  );
}
