import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { isPlain } from '../../src/presentation/selection.ts';
import { Dialog, DialogActions } from '../../src/ui/controls/dialog.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { saveFile } from '../../src/ui/controls/save-file.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { CandidateList } from '../../src/ui/sharing/candidate-list.tsx';
import { leavingText } from '../../src/ui/sharing/leaving-text.ts';
import { NotOffered } from '../../src/ui/sharing/not-offered.tsx';
import { useChoices } from '../../src/ui/sharing/use-choices.ts';
import type { Selection } from '../../src/wallet/model.ts';
import type { Offering } from '../../src/wallet/offering.ts';

/** A button that opens the choice of what to put in a signed presentation, saved as a file. */
export function ShareDialog({ selection }: { selection: Selection }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        <Icon name="share" />
        {t('shareAsFile')}
      </button>
      {open && (
        <Dialog title={t('shareAsFile')} onClose={() => setOpen(false)}>
          {(close) => <Shareable selection={selection} close={close} />}
        </Dialog>
      )}
    </>
  );
}

function Shareable({ selection, close }: { selection: Selection; close: () => void }): JSX.Element {
  const { run, result: found, error } = useAction(() => call('shareable', selection));
  useEffect(run, []);
  if (found?.candidates.length) return <ShareForm {...found} close={close} />;
  return (
    <>
      {found?.underivable === 0 && <Notice>{t('shareNothing')}</Notice>}
      {found && <NotOffered {...found} />}
      {!found && !error && <Progress label={t('consentLooking')} />}
      <ErrorNotice error={error} />
      <DialogActions onCancel={close} />
    </>
  );
}

function ShareForm({ close, ...found }: Offering & { close: () => void }): JSX.Element {
  const choices = useChoices(found.candidates, () => found.candidates.filter(isPlain));
  const [audience, setAudience] = useState({ challenge: '', domain: '' });
  const count = choices.all.length;
  const saving = useAction(async () => {
    const text = await call('shareAsFile', { choices: choices.all, audience });
    saveFile('presentation.json', new Blob([text], { type: 'application/json' }));
    close();
  });
  const field = (name: keyof typeof audience, label: string): JSX.Element => (
    <label class="field grow">
      {label}
      <input
        autocomplete="off"
        spellcheck={false}
        onInput={({ currentTarget: { value } }) =>
          setAudience({ ...audience, [name]: value.trim() })
        }
      />
    </label>
  );
  return (
    <>
      <p class="muted">{t('shareAsFileIntro')}</p>
      <CandidateList {...found} choices={choices} />
      <NotOffered {...found} />
      <details>
        <summary>{t('shareAudience')}</summary>
        <div class="row">
          {field('challenge', t('shareChallenge'))}
          {field('domain', t('shareDomain'))}
        </div>
      </details>
      <ErrorNotice error={saving.error} />
      <div class="row dialog-actions">
        <p class="grow muted small" aria-live="polite">
          {leavingText(choices.all)}
        </p>
        <button type="button" onClick={close}>
          {t('cancel')}
        </button>
        <button
          type="button"
          class="primary"
          disabled={count === 0 || saving.busy}
          onClick={() => saving.run()}
        >
          {t('shareSave')}
        </button>
      </div>
    </>
  );
}
