import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';

interface Props {
  label: string;
  /** From 0 to 1. Absent when the end is not known. */
  done?: number;
  onCancel?: () => void;
}

export function Progress({ label, done, onCancel }: Props): JSX.Element {
  return (
    <div class="row progress">
      <label class="field grow">
        <span class="muted">{label}</span>
        {done === undefined ? <progress key="endless" /> : <progress value={done} />}
      </label>
      {onCancel && (
        <button type="button" onClick={onCancel}>
          {t('cancel')}
        </button>
      )}
    </div>
  );
}
