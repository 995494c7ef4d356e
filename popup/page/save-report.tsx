import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { useLockState } from '../../src/ui/hooks/lock-state.ts';
import { SaveResults } from '../../src/ui/saving/save-results.tsx';
import type { Chosen, PageSave } from './use-page-save.ts';

/** The progress or result of the tab's save. `all` is everything that the page holds. */
export function SaveReport({ save, all }: { save: PageSave; all?: () => Chosen }): JSX.Element {
  const { report, running, cancelled, error, cancel, keep } = save;
  const isLocked = useLockState().state === 'locked';
  async function keepAll(): Promise<void> {
    // A popup that was opened afterwards can read the page again, but not a look-up's answer.
    const rejections = report?.tally?.rejections ?? [];
    const isOfPage = rejections.every(({ capture }) => capture.via === 'page');
    const chosen = save.chosen ?? (isOfPage && !save.isOfEarlierPage ? all?.() : undefined);
    if (chosen) save.start({ ...chosen, keepInvalid: true });
    else for (const rejected of rejections) await keep(rejected);
  }
  const tally = isLocked ? undefined : report?.tally;
  const saving = { running, cancelled, error, tally, cancel, keep, keepAll };
  return (
    <>
      {save.isOfEarlierPage && <p class="muted small">{t('pageSavedBefore')}</p>}
      <SaveResults saving={saving} />
      {report?.state === 'running' && <p class="muted small">{t('pageSaveGoesOn')}</p>}
      {report?.state === 'interrupted' && (
        <Notice tone="caution">{t('pageSaveInterrupted')}</Notice>
      )}
    </>
  );
}
