import type { Checks, Outcome } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import type { Inspected } from '../../inspect/standing.ts';
import { formatTime } from '../dates.ts';

export interface DescribedCheck {
  title: string;
  outcome: Outcome;
  text: string;
}

const CHECKS = ['model', 'signature', 'issuer', 'validity', 'revocation', 'timestamp'] as const;

/** Each of a credential's checks in plain words, with the date of any answer that it rests on. */
export function describeChecks({ verdict, details }: Omit<Inspected, 'id'>): DescribedCheck[] {
  const checkedAt: Partial<Record<keyof Checks, string>> = {
    issuer: details.issuerCheckedAt,
    revocation: details.revocationCheckedAt,
  };
  return CHECKS.map((name) => {
    const outcome = verdict.checks[name];
    const at = checkedAt[name];
    const finding =
      (name === 'timestamp' && details.timestamp?.message) || t(`finding_${name}_${outcome}`);
    return {
      title: t(`finding_${name}`),
      outcome,
      text: at ? `${finding} ${t('findingLastChecked', { time: formatTime(at) })}` : finding,
    };
  });
}
