import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { Dialog, DialogActions } from '../../src/ui/controls/dialog.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Held, Selection } from '../../src/wallet/model.ts';
import type { Stamped } from '../../src/wallet/timestamps.ts';
import { stampSelection, useTimestampSettings, whatCalendarsLearn, withAccessTo } from './stamp.ts';

export function StampButton({ selection }: { selection: Selection }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <OpenButton onClick={() => setOpen(true)} />
      {isOpen && <StampDialog selection={selection} onClose={() => setOpen(false)} />}
    </>
  );
}

/** Marks the attestations that have no timestamp, whoever signed them, and offers one. */
export function NotStamped({ credentials }: { credentials: Held[] }): JSX.Element {
  const [selection, setSelection] = useState<Selection>();
  const { data: ids = [] } = useLoad(async () => {
    // This needs the table of formats, which a page that only lists files does not.
    const { needsStamp } = await import('../../src/attest/stamp.ts');
    return credentials.filter(needsStamp).map(({ id }) => id);
  }, [credentials]);
  return (
    <>
      {ids.length > 0 && (
        <div class="row">
          <OpenButton onClick={() => setSelection({ ids })} />
          <span class="badge">{t('stampMissing')}</span>
          <p class="grow muted small">{t('stampMissingHint', { count: ids.length })}</p>
        </div>
      )}
      {selection && <StampDialog selection={selection} onClose={() => setSelection(undefined)} />}
    </>
  );
}

function OpenButton({ onClick }: { onClick: () => void }): JSX.Element {
  return (
    <button type="button" aria-haspopup="dialog" onClick={onClick}>
      <Icon name="clock" />
      {t('stampOpen')}
    </button>
  );
}

function StampDialog(props: { selection: Selection; onClose: () => void }): JSX.Element {
  const stampAt = useTimestampSettings()?.stampAt;
  const { run, busy, result, error } = useJob(({ signal }: Job<never>, addresses: string[]) =>
    withAccessTo(addresses, signal, (checkId) => stampSelection(props.selection, checkId, signal)),
  );
  return (
    <Dialog title={t('stampOpen')} onClose={props.onClose}>
      {(close) => (
        <>
          <p>{t('stampPurpose')}</p>
          {stampAt && <p class="muted">{whatCalendarsLearn(stampAt)}</p>}
          {busy && <Progress label={t('stampProgress')} />}
          <ErrorNotice error={error} />
          <div class="stack tight" role="status">
            {result && <StampOutcome {...result} />}
          </div>
          {result?.unstamped === 0 ? (
            <div class="row dialog-actions">
              <button type="button" class="primary" onClick={close}>
                {t('attestDone')}
              </button>
            </div>
          ) : (
            <DialogActions onCancel={close}>
              <button
                type="button"
                class="primary"
                disabled={busy || !stampAt?.length}
                onClick={() => stampAt && run(stampAt)}
              >
                {t('stampNow')}
              </button>
            </DialogActions>
          )}
        </>
      )}
    </Dialog>
  );
}

export function StampOutcome({ stamped, unstamped, failures }: Stamped): JSX.Element {
  return (
    <>
      {stamped + unstamped === 0 && <Notice>{t('stampNothing')}</Notice>}
      {stamped > 0 && <Notice>{t('stampPending', { count: stamped })}</Notice>}
      {unstamped > 0 && <Notice tone="caution">{t('stampFailed', { count: unstamped })}</Notice>}
      {failures.map((failure) => (
        <p key={failure} class="muted small">
          <Untrusted text={failure} />
        </p>
      ))}
    </>
  );
}
