import { Fragment, type JSX } from 'preact';
import type { EntryFaults, WaczChecks, WaczReport } from '../../src/file/wacz/report.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t, type TextKey } from '../../src/i18n/text.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { OutcomeBadge } from './outcome-badge.tsx';

/** Each check, in order, with the entries that it names. */
const CHECKS: [keyof WaczChecks, (keyof EntryFaults)[]][] = [
  ['resources', ['altered', 'missing', 'unchecked']],
  ['entries', ['duplicated', 'unlisted']],
  ['digest', []],
  ['signature', []],
  ['timestamp', []],
  ['certificate', []],
];
const NAMED_ENTRIES = 10;

interface Conclusion {
  tone: 'good' | 'info' | 'caution' | 'bad';
  title: string;
  meaning: string;
}

export function ArchiveConclusion({ report }: { report: WaczReport }): JSX.Element {
  const { tone, title, meaning } = conclusionOf(report);
  return (
    <Notice tone={tone}>
      <strong>{title}</strong>
      <p>{meaning}</p>
    </Notice>
  );
}

/** Folded, unless a check failed or could not be made. */
export function ArchiveChecks({ report }: { report: WaczReport }): JSX.Element {
  const needsLook = CHECKS.some(([name]) =>
    ['fail', 'unknown'].includes(report.checks[name].outcome),
  );
  return (
    <>
      <details open={needsLook}>
        <summary>{t('waczHeading')}</summary>
        <ul class="list card archive-checks">
          {CHECKS.map(([name, faults]) => {
            const { outcome, message } = report.checks[name];
            return (
              <li key={name}>
                <strong>{t(`waczCheck_${name}`)}</strong>
                <div class="stack tight">
                  <Untrusted text={message} />
                  {faults.map((fault) => (
                    <Entries
                      key={fault}
                      label={t(`waczFault_${fault}`)}
                      names={report.faults[fault]}
                    />
                  ))}
                </div>
                <OutcomeBadge outcome={outcome} text={t(`waczOutcome_${outcome}`)} />
              </li>
            );
          })}
        </ul>
      </details>
      <Particulars report={report} />
    </>
  );
}

/** A domain is named only when every link to it holds. */
export function conclusionOf({ status, checks, signature }: WaczReport): Conclusion {
  const isWhollyChecked = Object.values({ ...checks }).every(
    ({ outcome }) => outcome !== 'unknown',
  );
  const say = (
    tone: Conclusion['tone'],
    kind: 'Invalid' | 'Unchecked' | 'Unsigned' | 'Anonymous' | 'Signed',
    values?: Record<string, string>,
  ): Conclusion => ({
    tone,
    title: t(`wacz${kind}`, values),
    meaning: t(`wacz${kind}Meaning`, values),
  });

  if (status === 'invalid') return say('bad', 'Invalid');
  if (status !== 'verified') return say('caution', isWhollyChecked ? 'Unsigned' : 'Unchecked');
  if (!signature?.domain || !signature.timestamp) return say('info', 'Anonymous');
  const time = formatTime(signature.timestamp.time);
  return say('good', 'Signed', { domain: signature.domain, time });
}

function Entries({ label, names }: { label: string; names: string[] }): JSX.Element {
  const rest = names.length - NAMED_ENTRIES;
  return (
    <>
      {names.slice(0, NAMED_ENTRIES).map((name, index) => (
        <p key={index} class="small">
          <span class="muted">{label}</span>{' '}
          <code>
            <Untrusted text={name} />
          </code>
        </p>
      ))}
      {rest > 0 && <p class="muted small">{t('waczMoreEntries', { count: rest })}</p>}
    </>
  );
}

function Particulars({ report }: { report: WaczReport }): JSX.Element {
  const { firstPage, signature } = report;
  const facts: [TextKey, string | undefined][] = [
    ['waczFirstPage', firstPage?.url],
    ['waczCaptured', firstPage?.time && formatTime(firstPage.time)],
    ['waczSoftware', report.software],
    ['waczVersion', report.version],
    ['waczResources', report.resourceCount.toLocaleString()],
    ['waczManifestHash', report.manifestHash],
    ['waczDomain', signature?.domain],
    ['waczKey', signature?.keySha256],
    ['waczCertificate', signature?.certificate?.sha256],
    ['waczClaimedTime', signature?.claimedTime && formatTime(signature.claimedTime)],
  ];
  return (
    <details>
      <summary>{t('waczParticulars')}</summary>
      <dl class="facts card">
        {facts.map(
          ([label, value]) =>
            value && (
              <Fragment key={label}>
                <dt>{t(label)}</dt>
                <dd>
                  <Untrusted text={value} />
                </dd>
              </Fragment>
            ),
        )}
      </dl>
    </details>
  );
}
