import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { ask, call } from '../../src/messaging/worker.ts';
import { Dialog } from '../../src/ui/controls/dialog.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { type Loaded, useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Label } from '../../src/wallet/model.ts';
import './cases.css';

export function useLabels(): Loaded<Label[]> {
  return useLoad(() => ask('labels'), []);
}

export function LabelBadges({ names }: { names: string[] }): JSX.Element {
  return (
    <>
      {names.map((name) => (
        <span key={name} class="badge label">
          <Icon name="tag" />
          <Untrusted text={name} />
        </span>
      ))}
    </>
  );
}

/** A button that opens the choice of labels for these files. */
export function LabelButton({ keys, quiet }: { keys: string[]; quiet?: boolean }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button
        type="button"
        class={quiet ? 'quiet small' : undefined}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        <Icon name="tag" />
        {t('labelsOpen')}
      </button>
      {open && (
        <Dialog title={t('labelsHeading', { count: keys.length })} onClose={() => setOpen(false)}>
          {(close) => <LabelChoice keys={keys} close={close} />}
        </Dialog>
      )}
    </>
  );
}

/** Each change is saved as it is made. */
function LabelChoice({ keys, close }: { keys: string[]; close: () => void }): JSX.Element {
  const { data: labels = [], error } = useLabels();
  const [typed, setTyped] = useState('');
  const changing = useAction((work: () => Promise<void>) => work());
  const add = (label: string): Promise<void> => call('addLabel', { keys, label });
  const take = (label: string): Promise<void> => call('removeLabel', { keys, label });

  async function addTyped(): Promise<void> {
    await add(typed);
    setTyped((since) => (since === typed ? '' : since));
  }
  async function finish(): Promise<void> {
    if (typed.trim()) await addTyped();
    close();
  }

  const chosen = new Set(keys);
  return (
    <>
      <p class="muted">{t('labelsAbout')}</p>
      <form
        class="row label-form"
        autocomplete="off"
        onSubmit={(event) => {
          event.preventDefault();
          changing.run(addTyped);
        }}
      >
        <label class="field grow">
          {t('labelNew')}
          <input
            type="text"
            autocomplete="off"
            spellcheck={false}
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
        </label>
        <button disabled={typed.trim() === ''}>{t('labelAdd')}</button>
      </form>
      <ErrorNotice error={changing.error ?? error} />
      {labels.map(({ name, keys: labelled }) => {
        const count = labelled.filter((key) => chosen.has(key)).length;
        const onAll = count === chosen.size;
        return (
          <label key={name} class="row">
            <input
              type="checkbox"
              autocomplete="off"
              checked={onAll}
              indeterminate={count > 0 && !onAll}
              onChange={() => changing.run(() => (onAll ? take : add)(name))}
            />
            <Untrusted text={name} />
          </label>
        );
      })}
      <div class="row dialog-actions">
        <button type="button" class="primary" onClick={() => changing.run(finish)}>
          {t('labelsDone')}
        </button>
      </div>
    </>
  );
}
