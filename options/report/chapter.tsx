import type { JSX } from 'preact';
import { fingerprint } from '../../src/base/fingerprint.ts';
import { provenIssuer, type Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import type { Attribute } from '../../src/inspect/attributes.ts';
import { standingOf } from '../../src/inspect/standing.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { statusText } from '../../src/ui/evidence/status-badge.tsx';
import { quotedIfAmbiguous } from '../../src/ui/evidence/value.tsx';
import { describeChecks, warningsBesideChecks } from '../../src/ui/library/check-text.ts';
import { credentialTitle } from '../../src/ui/library/credential-list.tsx';
import type { Signer } from '../../src/wallet/model.ts';
import type { Chapter, Entry } from './outline.ts';
import { PrintedValue } from './value.tsx';

/** What the parts of a report refer to each other by. */
export interface Legend {
  signers: Map<string, Signer>;
  /** Each credential's number, by id. */
  numbers: Map<string, number>;
}

const MARKS = { pass: '✓', fail: '✗', unknown: '?', none: '–' };

export function ChapterHead(props: { chapter: Chapter; legend: Legend }): JSX.Element {
  const { file, name, omitted, attributes } = props.chapter;
  const unnamed = t(
    !file ? 'reportNoSubject' : file.isFile ? 'libraryUnnamedFile' : 'librarySubject',
  );
  return (
    <>
      <h2>
        <Untrusted text={name ?? unnamed} />
      </h2>
      {(file?.keys.length === 1 ? [file.label] : (file?.keys ?? [])).map((identifier) => (
        <p class="mono muted">
          <Untrusted text={identifier} />
        </p>
      ))}
      {omitted > 0 && <p class="note">{t('reportOmitted', { count: omitted })}</p>}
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
              <Untrusted text={name} />
              {agreement === 'agree' && <p class="small pass">{t('attributeAgree')}</p>}
              {agreement === 'disagree' && <p class="small unknown">{t('attributeDisagree')}</p>}
            </th>
          )}
          <td>
            {value === undefined ? (
              <em class="muted">{t('reportWithheldValue')}</em>
            ) : (
              <PrintedValue value={value} />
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
  const tone = verified ? 'pass' : status === 'unverifiable' ? 'unknown' : 'fail';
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
    standingOf(entry, legend.signers) === 'distrusted' && t('reportDistrusted'),
    withheld && t('reportWithheld'),
    ...warningsBesideChecks(verdict).map(({ message }) => message),
  ];

  return (
    <article>
      <h4>
        [{legend.numbers.get(id)}] <Untrusted text={credentialTitle(entry)} />{' '}
        <span class={`status ${tone}`}>
          {MARKS[tone]} {statusText(status)}
        </span>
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
              <PrintedValue value={value} />
            </dd>
          </>
        ))}
      </dl>
      <dl class="small findings">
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
                {MARKS[outcome]}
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
  if (issuer === undefined) return <>{t('signerUnproven')}</>;
  const name = legend.signers.get(issuer)?.name;
  return <Untrusted text={name ?? `${t('signerUnnamed')} ${fingerprint(issuer)}`} />;
}
