import type { JSX } from 'preact';
import type { Verdict } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { AttributeLabel } from './attribute-label.tsx';
import { Mark } from './mark.tsx';
import { SignerName } from './signer-name.tsx';
import { ValueView } from './value.tsx';

/** A credential in brief: its name or first claim, its mark and its signer. */
export function CredentialLine({ verdict }: { verdict: Verdict }): JSX.Element {
  const { claims } = verdict;
  const claim = claims.find(({ attribute }) => attribute === 'name') ?? claims[0];
  return (
    <div class="stack tight">
      <div class="row">
        {claim ? (
          <div class="grow">
            <span class="muted">
              <AttributeLabel name={claim.attribute} />
            </span>{' '}
            <ValueView value={claim.value} attribute={claim.attribute} />{' '}
            {claims.length > 1 && t('credentialMoreClaims', { count: claims.length - 1 })}
          </div>
        ) : (
          <span class="grow muted">{t('credentialNoClaims')}</span>
        )}
        <Mark verdict={verdict} />
      </div>
      <div class="small">
        <SignerName verdict={verdict} />
      </div>
    </div>
  );
}
