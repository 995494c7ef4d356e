import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import type { Candidates } from '../../wallet/candidates.ts';
import { Notice } from '../controls/notice.tsx';

/** Says why credentials that the user expects to see are missing from the list. */
export function NotOffered({ unprovable, underivable }: Candidates): JSX.Element {
  return (
    <>
      {unprovable > 0 && (
        <Notice tone="caution">{t('consentUnprovable', { count: unprovable })}</Notice>
      )}
      {underivable > 0 && (
        <Notice tone="caution">{t('shareUnderivable', { count: underivable })}</Notice>
      )}
    </>
  );
}
