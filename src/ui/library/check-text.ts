import type { Checks, Outcome, Verdict, Warning } from '../../credential/verdict.ts';
import { formatTime } from '../../i18n/dates.ts';
import { t } from '../../i18n/text.ts';
import type { Inspected } from '../../inspect/standing.ts';

export interface DescribedCheck {
  title: string;
  outcome: Outcome;
  text: string;
}

const CHECKS = ['model', 'signature', 'issuer', 'validity', 'revocation', 'timestamp'] as const;

/** Each of a credential's checks in plain words, with the date and origin of any answer that it rests on. */
export function describeChecks({ verdict, details }: Omit<Inspected, 'id'>): DescribedCheck[] {
  const checkedAt: Partial<Record<keyof Checks, string>> = {
    issuer: details.issuerCheckedAt,
    revocation: details.revocationCheckedAt,
  };
  return CHECKS.map((name) => {
    const outcome = verdict.checks[name];
    const stored = verdict.warnings.flatMap(({ answer }) => (answer?.check === name ? answer : []));
    const at = checkedAt[name] ?? stored.map(({ fetchedAt }) => fetchedAt).sort()[0];
    const finding =
      (name === 'timestamp' && details.timestamp?.message) || t(`finding_${name}_${outcome}`);
    const hosts = stored.map(({ host }) => host).filter((host) => !finding.includes(host));
    return {
      title: t(`finding_${name}`),
      outcome,
      text: at ? `${finding} ${lastChecked(at, hosts)}` : finding,
    };
  });
}

function lastChecked(at: string, hosts: string[]): string {
  const time = formatTime(at);
  return hosts.length > 0
    ? t('findingLastCheckedAt', { time, hosts: [...new Set(hosts)].join(', ') })
    : t('findingLastChecked', { time });
}

/** The warnings to show beside the checks, which tell of stored answers themselves. */
export function warningsBesideChecks({ warnings }: Verdict): Warning[] {
  return warnings.filter(({ answer }) => !answer);
}
