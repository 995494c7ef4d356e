import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { call } from '../../messaging/worker.ts';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { useAction } from '../hooks/use-action.ts';
import type { Files } from './use-files.ts';

/** How far the rechecking of outdated files has got, and what that means for a search. */
export function RecheckNotice({ listing }: { listing: Files }): JSX.Element | null {
  const { recheck, filtered } = listing;
  const pausing = useAction((isPaused: boolean) => call('pauseRecheck', { isPaused }));
  if (!recheck) return null;
  const resume = (
    <button type="button" class="small" onClick={() => pausing.run(false)}>
      {t('recheckResume')}
    </button>
  );
  return (
    <>
      {recheck.isPaused ? (
        <Notice tone="neutral" actions={resume}>
          {t('recheckPaused')}
        </Notice>
      ) : (
        <Progress
          label={t('recheckProgress')}
          done={recheck.done}
          onCancel={() => pausing.run(true)}
        />
      )}
      {filtered && <Notice tone="caution">{t('recheckIncomplete')}</Notice>}
      <ErrorNotice error={pausing.error} />
    </>
  );
}
