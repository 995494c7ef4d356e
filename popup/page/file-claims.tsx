import type { JSX } from 'preact';
import type { Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { counts } from '../../src/inspect/standing.ts';
import type { Summary } from '../../src/inspect/summary.ts';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { AttributeLabel } from '../../src/ui/evidence/attribute-label.tsx';
import { ConfidentialBadge } from '../../src/ui/evidence/confidential-badge.tsx';
import { Mark } from '../../src/ui/evidence/mark.tsx';
import { SignerChip } from '../../src/ui/evidence/signer-chip.tsx';
import { datingText } from '../../src/ui/evidence/summary.tsx';
import { ValueView } from '../../src/ui/evidence/value.tsx';
import { RemarkBadge, remarkOn } from '../../src/ui/sharing/remark.tsx';
import type { Preview } from '../../src/wallet/model.ts';

const FIRST_SHOWN = 20;

/** What is said about a file: each attribute's current values, then those that do not stand. */
export function FileClaims(props: { summary: Summary; offered: Preview[] }): JSX.Element {
  const { summary, offered } = props;
  const claims = summary.attributes.flatMap((attribute) => {
    const current = attribute.positions.flatMap(({ versions }) => versions);
    return [...new Set([...current, ...attribute.versions])].map((version) => ({
      ...version,
      remark: remarkOn(version, attribute),
    }));
  });
  const listed = new Set(claims.map(({ credential }) => credential.id));
  const silent = offered.filter(({ id, verdict }) => verdict.reason && !listed.has(id));
  const [main, ...others] = summary.signers;
  const [shown, more] = useShowMore(claims, FIRST_SHOWN);
  return (
    <div class="file-claims stack tight small">
      <p class="muted">{datingText(summary)}</p>
      {main && others.length > 0 && (
        <p class="muted">
          {t('pageClaimsBy')} <SignerChip issuer={main.issuer} />
        </p>
      )}
      {silent.slice(0, FIRST_SHOWN).map(({ id, verdict }) => (
        <Flaw key={id} verdict={verdict} />
      ))}
      <dl class="facts">
        {shown.flatMap(({ attribute, value, standing, latest, credential, remark }, index) => [
          <dt key={`name ${index}`}>
            {shown[index - 1]?.attribute === attribute ? (
              <span class="visually-hidden">
                <AttributeLabel name={attribute} />
              </span>
            ) : (
              <AttributeLabel name={attribute} />
            )}
          </dt>,
          <dd key={`value ${index}`} class={latest ? undefined : 'muted'}>
            {value !== undefined && (
              <ValueView value={value} attribute={attribute} exact={remark === 'disputed'} />
            )}{' '}
            <ConfidentialBadge {...credential} /> <RemarkBadge remark={remark} />{' '}
            {standing !== 'unverified' &&
              (remark === 'disputed' || credential.verdict.issuer !== main?.issuer) && (
                <SignerChip issuer={credential.verdict.issuer ?? ''} />
              )}
            {!counts(standing) &&
              (shown.findIndex((one) => one.credential === credential) === index ? (
                <Flaw verdict={credential.verdict} />
              ) : (
                <span class="badge">{t('claimsUncounted')}</span>
              ))}
          </dd>,
        ])}
      </dl>
      {more}
    </div>
  );
}

function Flaw({ verdict }: { verdict: Verdict }): JSX.Element {
  return (
    <p class="muted">
      <Mark verdict={verdict} /> {verdict.reason && <Untrusted text={verdict.message} />}
    </p>
  );
}
