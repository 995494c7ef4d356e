import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { countOf, type Tally } from '../../src/import/save-inputs.ts';
import { DropZone } from '../../src/ui/controls/drop-zone.tsx';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { SaveResults } from '../../src/ui/saving/save-results.tsx';
import { useSaving } from '../../src/ui/saving/use-saving.ts';
import { filesIn, inputsOf, type Reading } from './files.ts';

/** Imports by picker, drop or, while `active`, a paste anywhere outside a field. */
export function ImportPanel({ active }: { active: boolean }): JSX.Element {
  const saving = useSaving();
  const reading = useRef<Reading>({ share: 0, pieces: 0 });
  const [missed, setMissed] = useState(false);

  function start(files: File[] | Promise<File[]>): void {
    setMissed(saving.running);
    if (saving.running) return;
    void saving.start(() => inputsOf(files, (reading.current = { share: 0, pieces: 0 })));
  }

  useEffect(() => {
    function onPaste({ target, clipboardData }: ClipboardEvent): void {
      const inField =
        target instanceof Element && target.matches('input:not([type=file]), textarea');
      if (active && clipboardData && !inField) start(filesIn(clipboardData));
    }
    document.addEventListener('paste', onPaste);
    return () => document.removeEventListener('paste', onPaste);
  });

  return (
    <section class="stack" aria-label={t('importSection')}>
      <DropZone onDrop={(data) => start(filesIn(data))}>
        <div class="row wrap">
          <FileButton
            label={t('addFiles')}
            primary
            multiple
            disabled={saving.running}
            onFiles={start}
          />
          <FileButton label={t('importFolder')} folder disabled={saving.running} onFiles={start} />
          <p class="muted">{t('importHint')}</p>
        </div>
      </DropZone>
      <SaveResults saving={saving} done={doneOf(reading.current, saving.tally)} />
      {missed && <Notice tone="caution">{t('importBusy')}</Notice>}
    </section>
  );
}

/** Reading runs several batches ahead of saving. */
function doneOf({ share, pieces }: Reading, tally?: Tally): number {
  return share * Math.min(1, countOf(tally) / (pieces || 1));
}
