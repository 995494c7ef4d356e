import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { PassphraseAdvice } from './passphrase-advice.tsx';

const MIN_LENGTH = 8;

export interface Passphrases {
  existing?: string;
  chosen?: string;
}

interface Props {
  /** The label of a field for a passphrase that is already in use. */
  existing?: string;
  /** The labels of two fields for choosing one. */
  chosen?: [first: string, again: string];
  submit: string;
  onSubmit: (passphrases: Passphrases) => void;
  /** Further buttons. */
  children?: ComponentChildren;
}

export function PassphraseForm({
  existing,
  chosen,
  submit,
  onSubmit,
  children,
}: Props): JSX.Element {
  const [problem, setProblem] = useState<string>();
  const [typed, setTyped] = useState('');

  function check(form: HTMLFormElement): void {
    const fields = Object.fromEntries(new FormData(form)) as Passphrases & { again?: string };
    const found = problemWith(fields.chosen, fields.again);
    setProblem(found);
    if (!found) onSubmit(fields);
  }

  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        check(event.currentTarget);
      }}
    >
      {existing && <Field name="existing" label={existing} />}
      {chosen && (
        <>
          <Field name="chosen" label={chosen[0]} onType={setTyped} />
          <PassphraseAdvice passphrase={typed} />
          <Field name="again" label={chosen[1]} />
        </>
      )}
      <ErrorNotice error={problem} />
      <div class="row wrap">
        <button class="primary">{submit}</button>
        {children}
      </div>
    </form>
  );
}

interface FieldProps {
  name: string;
  label: string;
  onType?: (text: string) => void;
}

function Field({ name, label, onType }: FieldProps): JSX.Element {
  return (
    <label class="field">
      {label}
      <input
        name={name}
        type="password"
        autocomplete="off"
        required
        onInput={({ currentTarget }) => onType?.(currentTarget.value)}
      />
    </label>
  );
}

function problemWith(chosen?: string, again?: string): string | undefined {
  if (chosen === undefined) return undefined;
  if (chosen.length < MIN_LENGTH) return t('passphraseTooShort', { length: MIN_LENGTH });
  return chosen === again ? undefined : t('passphraseMismatch');
}
