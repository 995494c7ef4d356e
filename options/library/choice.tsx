import type { JSX } from 'preact';
import { revealInvisible } from '../../src/base/invisible.ts';
import { t } from '../../src/i18n/text.ts';

const MAX_TEXT_LENGTH = 100;
/** Nobody reads a longer list, and thousands of options would stall the page. */
const MAX_OPTIONS = 300;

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
  const offered = values.slice(0, MAX_OPTIONS);
  // What is chosen stays on offer, even after its last credential has gone.
  if (chosen !== undefined && !offered.includes(chosen)) offered.unshift(chosen);
  return (
    <label class="field">
      {label}
      <select
        autocomplete="off"
        value={chosen === undefined ? -1 : offered.indexOf(chosen)}
        onChange={({ currentTarget }) => onChoose(offered[Number(currentTarget.value)])}
      >
        <option value={-1}>{none}</option>
        {offered.map((value, index) => (
          <option key={index} value={index}>
            {revealInvisible(textOf(value).slice(0, MAX_TEXT_LENGTH))}
          </option>
        ))}
        {values.length > MAX_OPTIONS && (
          <option disabled>{t('filterUnlisted', { count: values.length - MAX_OPTIONS })}</option>
        )}
      </select>
    </label>
  );
}
