import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { jobIdFor } from '../../src/messaging/job.ts';
import { ask, call } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { createProvider } from '../../src/ui/hooks/create-provider.tsx';
import { useLockState } from '../../src/ui/hooks/lock-state.ts';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { useWorkDone } from '../../src/ui/hooks/use-work-done.ts';
import { PassphraseForm, type Passphrases } from './passphrase-form.tsx';

const IDLE_CHOICES = [1, 5, 15, 60, 0];

/** Lasting, or a user who looks away would never learn that the change was refused. */
export const [PassphraseProvider, usePassphraseChange] = createProvider(() => {
  const [editing, setEditing] = useState<'change' | 'remove'>();
  const setting = useJob(async ({ signal }: Job<never>, { existing, chosen }: Passphrases) => {
    const jobId = jobIdFor(signal);
    const isDone = await call('setPassphrase', { current: existing, next: chosen, jobId });
    setEditing(undefined);
    if (!isDone) return { isDone, text: t(existing ? 'passphraseKept' : 'passphraseNotSet') };
    const text = t(
      chosen === undefined ? 'passphraseRemoved' : existing ? 'passphraseChanged' : 'passphraseSet',
    );
    return { isDone, text: signal.aborted ? `${t('passphraseTooLate')} ${text}` : text };
  });
  function edit(what: typeof editing): void {
    setting.reset();
    setEditing(what);
  }
  return { editing, edit, setting };
});

export function PassphraseCard(): JSX.Element {
  const { state } = useLockState();
  const { editing, edit, setting } = usePassphraseChange();
  const done = useWorkDone('moving');
  const chosen: [string, string] = [t('passphraseNew'), t('passphraseAgain')];

  function controls(): JSX.Element | null {
    if (setting.busy)
      return <Progress label={t('passphraseMoving')} done={done} onCancel={setting.cancel} />;
    if (state === 'no-passphrase') {
      return (
        <PassphraseForm chosen={chosen} submit={t('passphraseSetButton')} onSubmit={setting.run} />
      );
    }
    if (editing) {
      return (
        <PassphraseForm
          existing={t('passphraseCurrent')}
          chosen={editing === 'change' ? chosen : undefined}
          submit={t(editing === 'change' ? 'passphraseChangeButton' : 'passphraseRemoveButton')}
          onSubmit={setting.run}
        >
          <button type="button" onClick={() => edit(undefined)}>
            {t('cancel')}
          </button>
        </PassphraseForm>
      );
    }
    return state === 'unlocked' ? <LockControls onEdit={edit} /> : null;
  }

  return (
    <section class="card setting-card">
      <div class="stack">
        <h2>{t('passphraseHeading')}</h2>
        <p class="muted">{t('passphraseAbout')}</p>
        <Notice tone="caution">{t('passphraseForgotten')}</Notice>
      </div>
      <div class="stack">
        <div aria-live="polite" hidden={!setting.result}>
          {setting.result && (
            <Notice tone={setting.result.isDone ? 'good' : 'info'}>{setting.result.text}</Notice>
          )}
        </div>
        {setting.cancelled && <Notice tone="caution">{t('passphraseUnsure')}</Notice>}
        <ErrorNotice error={setting.error} />
        {controls()}
      </div>
    </section>
  );
}

function LockControls({ onEdit }: { onEdit: (what: 'change' | 'remove') => void }): JSX.Element {
  const { data: minutes } = useLoad(() => ask('idleMinutes'), []);
  return (
    <>
      <label class="field">
        {t('idleLabel')}
        <select
          autocomplete="off"
          value={minutes}
          onChange={({ currentTarget }) =>
            void call('setIdleMinutes', { minutes: Number(currentTarget.value) })
          }
        >
          {IDLE_CHOICES.map((count) => (
            <option key={count} value={count}>
              {count === 0 ? t('idleNever') : t('idleMinutes', { count })}
            </option>
          ))}
        </select>
      </label>
      <div class="row wrap">
        <button type="button" onClick={() => onEdit('change')}>
          {t('passphraseChangeButton')}
        </button>
        <button type="button" class="danger" onClick={() => onEdit('remove')}>
          {t('passphraseRemoveButton')}
        </button>
      </div>
    </>
  );
}
