import type { JSX } from 'preact';
import type { Examination } from '../../credential/examination.ts';
import { t } from '../../i18n/text.ts';
import { Icon } from '../controls/icon.tsx';

/** Marks a value that can be read though it was encrypted. */
export function ConfidentialBadge({
  verdict,
  details,
}: Pick<Examination, 'verdict' | 'details'>): JSX.Element | null {
  if (!details.encryption || verdict.claims.length === 0) return null;
  return (
    <span class="badge">
      <Icon name="key" />
      {t('attributeDecrypted')}
    </span>
  );
}
