import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { formatSize } from '../../src/i18n/sizes.ts';
import { t } from '../../src/i18n/text.ts';
import type { AddingProgress } from '../../src/import/add-files.ts';
import { filesIn } from '../../src/import/dropped-files.ts';
import { countOf, type Tally } from '../../src/import/save-inputs.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { DropZone } from '../../src/ui/controls/drop-zone.tsx';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { OpenIdLinks } from '../../src/ui/online/openid-links.tsx';
import { SaveResults } from '../../src/ui/saving/save-results.tsx';
import { go, isFirstVisit } from '../router.ts';
import { useAdding } from './use-adding.ts';
import './import.css';

const STAGES = {
  reading: 'checkReading',
  downloading: 'checkDownloading',
  archive: 'checkingArchive',
} as const;

/** Takes files by picker, drop or, while `active`, a paste anywhere outside a field. */
export function AddPanel(props: { active: boolean; destination: Destination }): JSX.Element {
  const { active, destination } = props;
  const { saving, progress, missed, links, openIdLinks, checked, unchecked, add, offer } =
    useAdding();

  // Before the first paint, so that nothing is given to a panel that is not yet listening.
  useLayoutEffect(() => {
    function onPaste({ target, clipboardData }: ClipboardEvent): void {
      const inField =
        target instanceof Element && target.matches('input:not([type=file]), textarea');
      if (active && clipboardData && !inField) add(filesIn(clipboardData));
    }
    document.addEventListener('paste', onPaste);
    return () => document.removeEventListener('paste', onPaste);
  });
  useLayoutEffect(() => {
    const { view, url, name, frame, claimedCids, isToAttest } = destination;
    const namesFile = view === 'check' && (url ?? name ?? claimedCids) !== undefined;
    if (namesFile && isFirstVisit(destination))
      offer({ url: url ?? '', name, frame, claimedCids, isToAttest, isOnlyChecked: true });
  }, [destination]);

  return (
    <section class="stack" aria-label={t('importSection')}>
      <DropZone onDrop={(data) => add(filesIn(data))}>
        <div class="row wrap">
          <FileButton
            label={t('addFiles')}
            primary
            multiple
            disabled={saving.running}
            onFiles={add}
          />
          <FileButton label={t('importFolder')} folder disabled={saving.running} onFiles={add} />
          <p class="muted grow add-hint">{t('importHint')}</p>
        </div>
      </DropZone>
      <SaveResults
        saving={saving}
        hidesZero={checked.length + links.length + openIdLinks.length + unchecked > 0}
        {...(progress && describe(progress, saving.tally))}
      />
      <OpenIdLinks links={openIdLinks} go={go} />
      {missed && <Notice tone="caution">{t('importBusy')}</Notice>}
    </section>
  );
}

function describe(progress: AddingProgress, tally?: Tally): { label?: string; done?: number } {
  if (progress.stage === 'saving') {
    const { share, pieces } = progress;
    if (pieces === 0) return { label: t('importSearching'), done: share };
    // Reading runs several batches ahead of saving.
    return { done: share * Math.min(1, countOf(tally) / pieces) };
  }
  const { stage, bytes, total, index, count } = progress;
  const share = total ? bytes / total : undefined;
  if (count === 1) return { label: t(STAGES[stage], { size: formatSize(bytes) }), done: share };
  return {
    label: t('checkingFile', { number: index + 1, total: count }),
    done: (index + (share ?? 0)) / count,
  };
}
