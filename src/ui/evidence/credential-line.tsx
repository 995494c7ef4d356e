import type { JSX } from 'preact';
import type { Verdict } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { Untrusted } from '../controls/untrusted.tsx';
import { SignerName } from './signer-name.tsx';
import { StatusBadge } from './status-badge.tsx';
import { ValueView } from './value.tsx';

/** A credential in brief: its name or first claim, its status and its signer. */
export function CredentialLine({ verdict }: { verdict: Verdict }): JSX.Element {
  const { claims, status } = verdict;
  const claim = claims.find(({ attribute }) => attribute === 'name') ?? claims[0];
  return (
    <div class="stack tight">
      <div class="row">
        {claim ? (
          <div class="grow">
            <span class="muted">
              <Untrusted text={claim.attribute} />
            </span>{' '}
            <ValueView value={claim.value} attribute={claim.attribute} />{' '}
            {claims.length > 1 && t('credentialMoreClaims', { count: claims.length - 1 })}
          </div>
        ) : (
          <span class="grow muted">{t('credentialNoClaims')}</span>
        )}
        <StatusBadge status={status} />
      </div>
      <div class="small">
        <SignerName verdict={verdict} />
      </div>
    </div>
  );
}
