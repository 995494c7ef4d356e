import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { useAction } from '../hooks/use-action.ts';

export function CopyButton({ text, label }: { text: string; label: string }): JSX.Element {
  const copy = useAction(async () => {
    await navigator.clipboard.writeText(text);
    return text;
  });
  return (
    <span class="row">
      <button type="button" class="quiet small" onClick={() => copy.run()}>
        {label}
      </button>
      <span class="muted small" aria-live="polite">
        {copy.result === text && t('copyDone')}
        {copy.error !== undefined && t('copyFailed')}
      </span>
    </span>
  );
}
