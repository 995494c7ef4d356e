import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { partsOf } from '../../src/backup/parts.ts';
import { type OpenBackup, openBackup } from '../../src/backup/read.ts';
import { messageOf } from '../../src/base/errors.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { createProvider } from '../../src/ui/hooks/create-provider.tsx';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { tallyText } from '../../src/ui/saving/save-results.tsx';
import type { Restored } from '../../src/wallet/backup.ts';
import { PassphraseForm } from './passphrase-form.tsx';

interface Step {
  label: string;
  done: number;
}

export const [RestoreProvider, useRestore] = createProvider(() => {
  const [file, setFile] = useState<File>();
  const restoring = useJob(async (job: Job<Step>, backup: File, passphrase: string) => {
    const result = await restore(job, backup, passphrase);
    setFile(undefined);
    return result;
  });
  const choose = ([chosen]: File[]): void => {
    restoring.reset();
    setFile(chosen);
  };
  return { file, choose, restoring };
});

export function RestoreCard(): JSX.Element {
  const { file, choose, restoring } = useRestore();
  const { result, progress, cancelled, error } = restoring;

  return (
    <section class="card setting-card">
      <div class="stack">
        <h2>{t('restoreHeading')}</h2>
        <p class="muted">{t('restoreAbout')}</p>
      </div>
      <div class="stack">
        <div class="row">
          <FileButton label={t('restoreChoose')} disabled={restoring.busy} onFiles={choose} />
          {file && <Untrusted text={file.name} />}
        </div>
        {result && (
          <Notice tone="good">
            <p>{t('restoreDone', { time: formatTime(result.createdAt) })}</p>
            <p role="status">{tallyText({ ...result, rejected: 0 })}</p>
          </Notice>
        )}
        {result && result.leftOut > 0 && (
          <Notice>{t('restoreLeftOut', { count: result.leftOut })}</Notice>
        )}
        {result && result.unknownTables.length > 0 && (
          <Notice tone="caution">
            <p>{t('restoreUnknownTables')}</p>
            <Untrusted text={result.unknownTables.join(', ')} />
          </Notice>
        )}
        {cancelled && <Notice>{t('savingCancelled')}</Notice>}
        <ErrorNotice error={error} />
        {restoring.busy && (
          <Progress label={t('restoreChecking')} {...progress} onCancel={restoring.cancel} />
        )}
        {file && !restoring.busy && (
          <PassphraseForm
            existing={t('restorePassphrase')}
            submit={t('restoreButton')}
            onSubmit={({ existing = '' }) => restoring.run(file, existing)}
          />
        )}
      </div>
    </section>
  );
}

async function restore(
  { signal, report }: Job<Step>,
  file: File,
  passphrase: string,
): Promise<Required<Restored> & { createdAt: string; unknownTables: string[] }> {
  const reporting = (label: string) => (done: number) => {
    signal.throwIfAborted();
    report({ label, done });
  };

  const unknown = new Set<string>();
  const noteUnknown = (table: string): void => void unknown.add(table);
  const backup = await openChecked(
    file,
    passphrase,
    reporting(t('restoreChecking')),
    noteUnknown,
  ).catch((cause: unknown) => {
    throw new Error(t('restoreRefused', { cause: messageOf(cause) }), { cause });
  });

  const total = { saved: 0, alreadyHeld: 0, leftOut: 0, createdAt: backup.createdAt };
  for await (const batch of backup.batches(reporting(t('restoreMerging')), noteUnknown)) {
    for (const { part, continues } of partsOf(batch)) {
      const { saved, alreadyHeld, leftOut = 0 } = await call('restoreBatch', part);
      total.saved += saved;
      total.leftOut += leftOut;
      if (!continues) total.alreadyHeld += alreadyHeld;
    }
  }
  return { ...total, unknownTables: [...unknown] };
}

/** Reads the whole file before any of it is merged, so that a bad one changes nothing. */
async function openChecked(
  file: File,
  passphrase: string,
  ...listeners: Parameters<OpenBackup['batches']>
): Promise<OpenBackup> {
  const backup = await openBackup(file, passphrase);
  const batches = backup.batches(...listeners);
  while (!(await batches.next()).done);
  return backup;
}
