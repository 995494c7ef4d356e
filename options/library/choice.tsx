import type { JSX } from 'preact';
import { revealInvisible } from '../../src/base/invisible.ts';

const MAX_TEXT_LENGTH = 100;

interface Props<T> {
  label: string;
  /** The text of choosing none. */
  none: string;
  values: T[];
  textOf: (value: T) => string;
  chosen?: T;
  onChoose: (value: T | undefined) => void;
}

/** A drop-down list. Its options' values are positions, since a browser may save them with the tab. */
export function Choice<T>({
  label,
  none,
  values,
  textOf,
  chosen,
  onChoose,
}: Props<T>): JSX.Element {
  return (
    <label class="field">
      {label}
      <select
        autocomplete="off"
        value={chosen === undefined ? -1 : values.indexOf(chosen)}
        onChange={({ currentTarget }) => onChoose(values[Number(currentTarget.value)])}
      >
        <option value={-1}>{none}</option>
        {values.map((value, index) => (
          <option key={index} value={index}>
            {revealInvisible(textOf(value).slice(0, MAX_TEXT_LENGTH))}
          </option>
        ))}
      </select>
    </label>
  );
}
