import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { cidOfIdentifier } from '../../base/cid.ts';
import type { Claim, Verdict } from '../../credential/verdict.ts';
import { formatTime } from '../../i18n/dates.ts';
import { t, type TextKey } from '../../i18n/text.ts';
import type { Held } from '../../wallet/model.ts';
import { useShowMore } from '../controls/show-more.tsx';
import { AttributeLabel } from '../evidence/attribute-label.tsx';
import { labelOf } from '../evidence/claim-label.ts';
import { LongText } from '../evidence/long-text.tsx';
import { ValueView } from '../evidence/value.tsx';

/** The signed claims. Where there are several subjects, each stands over its own. */
export function ClaimList({ verdict }: { verdict: Verdict }): JSX.Element {
  const [claims, more] = useShowMore(useMemo(() => inOrder(verdict), [verdict]));
  const several = verdict.claims.some(({ subject }) => subject !== claims[0]?.subject);
  const bySubject = new Map<string, Claim[]>();
  for (const claim of claims) {
    bySubject.set(claim.subject, [...(bySubject.get(claim.subject) ?? []), claim]);
  }
  return (
    <>
      {Array.from(bySubject, ([subject, own]) => (
        <div key={subject} class="stack tight">
          {several && (
            <h3>
              {t('factAbout')} {subject ? <Subject id={subject} /> : t('factAnonymous')}
            </h3>
          )}
          <dl class="facts">
            {own.map(({ attribute, value }, index) => (
              <div key={index}>
                <dt>
                  <AttributeLabel name={attribute} />
                </dt>
                <dd>
                  <ValueView value={value} attribute={attribute} />
                </dd>
              </div>
            ))}
          </dl>
        </div>
      ))}
      {more}
    </>
  );
}

/** An SD-JWT's issuer shuffles its claims, so their own order means nothing. */
function inOrder({ format, claims }: Verdict): Claim[] {
  if (format !== 'sd-jwt') return claims;
  return claims.toSorted((a, b) => labelOf(a.attribute).localeCompare(labelOf(b.attribute)));
}

/** A credential's identifiers, each labelled by what it names, and its dates. */
export function CredentialFacts({ credential }: { credential: Held }): JSX.Element {
  const { verdict, details } = credential;
  const [subjects, more] = useShowMore(verdict.subjects.filter(Boolean), 5);
  const identifier = (id?: string): ComponentChildren =>
    id && (
      <span class="mono">
        <LongText text={id} />
      </span>
    );
  const time = (iso?: string): ComponentChildren => iso && <LongText text={formatTime(iso)} />;
  const facts: [TextKey, ComponentChildren][] = [
    ...subjects.map((id): [TextKey, JSX.Element] => [
      cidOfIdentifier(id) ? 'factFile' : 'factSubject',
      <Subject id={id} />,
    ]),
    ['factSubject', more],
    ['factAttribute', identifier(details.attribute)],
    ['factIssuer', identifier(verdict.issuer)],
    ['factId', identifier(details.id)],
    ...(details.statusIds ?? []).map((id): [TextKey, ComponentChildren] => [
      'factStatusEntry',
      identifier(id),
    ]),
    ['timeClaimed', time(details.claimedTime)],
    ['timeProven', time(details.timestamp?.existedBy)],
    ['factValidFrom', time(details.validFrom)],
    ['factValidUntil', time(details.validUntil)],
    ['factTypes', details.types.length > 0 && <LongText text={details.types.join(', ')} />],
    ['factFormat', details.formatTitle],
  ];
  return (
    <>
      {verdict.checks.signature !== 'pass' && <p class="muted small">{t('factsUnproven')}</p>}
      <dl class="facts">
        {facts.map(
          ([label, value], index) =>
            value && (
              <div key={index}>
                <dt>{t(label)}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
    </>
  );
}

function Subject({ id }: { id: string }): JSX.Element {
  return (
    <span class="mono">
      {cidOfIdentifier(id) ? <ValueView value={id} /> : <LongText text={id} />}
    </span>
  );
}
