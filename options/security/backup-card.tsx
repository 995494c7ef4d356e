import type { JSX } from 'preact';
import { TABLE_NAMES } from '../../src/backup/contents.ts';
import { type Omission, type Rows, writeBackup } from '../../src/backup/write.ts';
import { pagesOf } from '../../src/base/pages.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { saveFile } from '../../src/ui/controls/save-file.ts';
import { changeSetting, useSettings } from '../../src/ui/hooks/collections.ts';
import { createProvider } from '../../src/ui/hooks/create-provider.tsx';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { PassphraseForm, type Passphrases } from './passphrase-form.tsx';

interface Written {
  /** How many credentials the backup holds. */
  count: number;
  omissions: Omission[];
}

export const [BackupProvider, useBackup] = createProvider(() => useJob(saveBackup));

export function BackupCard(): JSX.Element {
  const settings = useSettings();
  const backup = useBackup();
  const last = settings?.lastBackupAt;

  return (
    <section class="card setting-card">
      <div class="stack">
        <h2>{t('backupHeading')}</h2>
        <p class="muted">{t('backupAbout')}</p>
        <Notice tone="caution">{t('backupRemovalWarning')}</Notice>
      </div>
      <div class="stack">
        {settings && (
          <strong>{last ? t('backupLast', { time: formatTime(last) }) : t('backupNever')}</strong>
        )}
        <div aria-live="polite" hidden={backup.result === undefined}>
          {backup.result && <Outcome {...backup.result} />}
        </div>
        <ErrorNotice error={backup.error} />
        {backup.busy ? (
          <Progress
            label={t('backupProgress', { count: backup.progress ?? 0 })}
            onCancel={backup.cancel}
          />
        ) : (
          <PassphraseForm
            chosen={[t('backupPassphrase'), t('backupPassphraseAgain')]}
            submit={t('backupButton')}
            onSubmit={backup.run}
          />
        )}
      </div>
    </section>
  );
}

function Outcome({ count, omissions }: Written): JSX.Element {
  const tables = [...new Set(omissions.map(({ table }) => table))].join(', ');
  return (
    <Notice tone={omissions.length > 0 ? 'caution' : 'good'}>
      <p>{t('backupDone', { count })}</p>
      {omissions.length > 0 && <p>{t('backupOmitted', { count: omissions.length, tables })}</p>}
    </Notice>
  );
}

/** Reports the number of credentials read. */
async function saveBackup(
  { signal, report }: Job<number>,
  { chosen = '' }: Passphrases,
): Promise<Written> {
  let count = 0;
  async function* batches(): AsyncGenerator<Rows> {
    for (const table of TABLE_NAMES) {
      const seen = new Set<string>();
      const readPage = (after?: string) => call('backupRows', { table, after });
      for await (const items of pagesOf(readPage, signal)) {
        const rows = items.filter(([key]) => !seen.has(key) && seen.add(key));
        yield { table, rows };
        if (table === 'evidence') report((count += rows.length));
      }
    }
  }

  const now = new Date();
  // The browser may page a Blob out to disk, so the backup need not fit in memory.
  const parts: Blob[] = [];
  const omissions: Omission[] = [];
  const frames = writeBackup(batches(), chosen, now, (omission) => omissions.push(omission));
  for await (const frame of frames) parts.push(new Blob([frame]));
  const name = `attestation-wallet-${now.toISOString().slice(0, 10)}.backup`;
  saveFile(name, new Blob(parts, { type: 'application/octet-stream' }));
  await changeSetting('lastBackupAt', now.toISOString());
  const missing = omissions.filter(({ table, partly }) => table === 'evidence' && !partly);
  return { count: count - missing.length, omissions };
}
