import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface Props {
  label: string;
  hint?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

/** A choice, with a line on what follows from it. */
export function Checkbox({ label, hint, checked, onChange }: Props): JSX.Element {
  const id = useId();
  return (
    <div>
      <label class="row">
        <input
          type="checkbox"
          autocomplete="off"
          aria-describedby={hint && id}
          checked={checked}
          onChange={({ currentTarget }) => onChange(currentTarget.checked)}
        />
        {label}
      </label>
      {hint && (
        <p id={id} class="muted small checkbox-hint">
          {hint}
        </p>
      )}
    </div>
  );
}
