import type { JSX } from 'preact';
import { provenIssuer, type Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import type { Attribute } from '../../src/inspect/attributes.ts';
import { markOf } from '../../src/inspect/mark.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { labelOf } from '../../src/ui/evidence/claim-label.ts';
import { signerText } from '../../src/ui/evidence/signer-chip.tsx';
import { noSignerText } from '../../src/ui/evidence/signer-name.tsx';
import { quotedIfAmbiguous } from '../../src/ui/evidence/value.tsx';
import { describeChecks, warningsBesideChecks } from '../../src/ui/library/check-text.ts';
import { credentialLabel } from '../../src/ui/library/credential-list.tsx';
import { PrintedMark, PrintedSample } from './findings.tsx';
import type { Chapter, Entry, Legend } from './outline.ts';
import { titleOf } from './title.ts';
import { PrintedValue } from './value.tsx';

const SIGNS = { pass: '✓', fail: '✗', unknown: '?', none: '–' };

export function ChapterHead(props: { chapter: Chapter; legend: Legend }): JSX.Element {
  const { file, summary } = props.chapter;
  const attributes = summary.attributes.filter(({ versions }) =>
    versions.some((one) => one.latest),
  );
  return (
    <>
      <h2>
        <Untrusted text={titleOf(props.chapter)} />
        <PrintedSample of={file?.keys[0]} legend={props.legend} />
      </h2>
      {(file?.keys.length === 1 ? [file.label] : (file?.keys ?? [])).map((identifier) => (
        <p class="mono muted">
          <Untrusted text={identifier} />
        </p>
      ))}
      {attributes.length > 0 && (
        <>
          <h3>{t('reportCurrent')}</h3>
          <table>
            <thead>
              <tr>
                <th>{t('timelineAttribute')}</th>
                <th>{t('reportValue')}</th>
                <th>{t('reportStatedBy')}</th>
              </tr>
            </thead>
            {attributes.map((attribute) => (
              <AttributeRows attribute={attribute} legend={props.legend} />
            ))}
          </table>
        </>
      )}
      <h3>{t('fileCredentials')}</h3>
    </>
  );
}

function AttributeRows(props: { attribute: Attribute<Entry>; legend: Legend }): JSX.Element {
  const { name, positions, agreement } = props.attribute;
  // A row each: to group them would tell whether two secrets are the same.
  const withheld = props.attribute.versions
    .filter(({ latest, credential }) => latest && credential.withheld)
    .map((version) => ({ value: undefined, versions: [version] }));
  const shown = positions.map(({ value, versions }) => ({
    value: positions.length > 1 && typeof value === 'string' ? quotedIfAmbiguous(value) : value,
    versions,
  }));
  const rows = [...shown, ...withheld];
  return (
    <tbody>
      {rows.map(({ value, versions }, index) => (
        <tr>
          {index === 0 && (
            <th scope="row" rowSpan={rows.length}>
              <Untrusted text={labelOf(name)} />
              {agreement === 'agree' && <p class="small muted">{t('attributeAgree')}</p>}
              {agreement === 'disagree' && <p class="small unknown">{t('attributeDisagree')}</p>}
            </th>
          )}
          <td>
            {value === undefined ? (
              <em class="muted">{t('reportWithheldValue')}</em>
            ) : (
              <PrintedValue value={value} attribute={name} />
            )}
          </td>
          <td class="small">
            {versions.map(({ credential: { id, verdict } }) => (
              <p>
                <SignedBy verdict={verdict} legend={props.legend} /> [{props.legend.numbers.get(id)}
                ]
              </p>
            ))}
          </td>
        </tr>
      ))}
    </tbody>
  );
}

export function EntryView({ entry, legend }: { entry: Entry; legend: Legend }): JSX.Element {
  const { id, verdict, details, withheld } = entry;
  const { status, claims, subjects, unsigned } = verdict;
  const verified = status === 'verified';
  const mark = markOf(verdict, legend.signers);
  const facts: [string, string | undefined][] = [
    [t('timeClaimed'), details.claimedTime],
    [t('factValidFrom'), details.validFrom],
    [t('factValidUntil'), details.validUntil],
    [t('credentialUnsigned'), unsigned.join(', ')],
    [t('factId'), details.id],
  ];
  const notes = [
    !verified && verdict.message,
    !verified && claims.length === 0 && t('reportUnproven'),
    mark === 'distrusted' && t('reportDistrusted'),
    withheld && t('reportWithheld'),
    ...warningsBesideChecks(verdict).map(({ message }) => message),
  ];

  return (
    <article>
      <h4>
        [{legend.numbers.get(id)}] <Untrusted text={credentialLabel(entry)} />{' '}
        <PrintedMark mark={mark} />
      </h4>
      {notes.map(
        (note) =>
          note && (
            <p class="note">
              <Untrusted text={note} />
            </p>
          ),
      )}
      <dl>
        {claims.map(({ subject, attribute, value }) => (
          <>
            <dt>
              <Untrusted text={attribute} />
            </dt>
            <dd>
              {(subjects.length > 1 || (subject === '' && subjects.length > 0)) && (
                <p class="small muted">
                  {t('factAbout')} <Untrusted text={subject || t('factAnonymous')} />
                </p>
              )}
              <PrintedValue value={value} attribute={attribute} />
            </dd>
          </>
        ))}
      </dl>
      <dl class="small particulars">
        <dt>{t('credentialSigner')}</dt>
        <dd>
          <SignedBy verdict={verdict} legend={legend} />
        </dd>
        {facts.map(
          ([label, text]) =>
            text && (
              <>
                <dt>{label}</dt>
                <dd>
                  <Untrusted text={text} />
                </dd>
              </>
            ),
        )}
        {describeChecks(entry).map(({ title, outcome, text }) => (
          <>
            <dt class={outcome}>
              <span role="img" aria-label={t(`outcome_${outcome}`)}>
                {SIGNS[outcome]}
              </span>{' '}
              {title}
            </dt>
            <dd>
              <Untrusted text={text} />
            </dd>
          </>
        ))}
      </dl>
    </article>
  );
}

function SignedBy({ verdict, legend }: { verdict: Verdict; legend: Legend }): JSX.Element {
  const issuer = provenIssuer(verdict);
  if (issuer === undefined) return <>{noSignerText(verdict)}</>;
  return <Untrusted text={signerText(issuer, legend.signers, verdict.signer)} />;
}
