import type { JSX } from 'preact';
import { fingerprint } from '../../base/fingerprint.ts';
import { provenIssuer, type Verdict } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import type { Signer } from '../../wallet/model.ts';
import { Untrusted } from '../controls/untrusted.tsx';
import { useSigners } from '../hooks/signers.ts';

/** Who signed a credential. */
export function SignerName({ verdict }: { verdict: Verdict }): JSX.Element {
  const issuer = provenIssuer(verdict);
  if (issuer === undefined) return <span class="muted">{t('signerUnproven')}</span>;
  return <IssuerName issuer={issuer} signed />;
}

/** The user's name for an identifier. Without `signed` it says nothing of any signature. */
export function IssuerName({ issuer, signed }: { issuer: string; signed?: boolean }): JSX.Element {
  const signers = useSigners();
  const { name, trust } = signers?.get(issuer) ?? {};
  return (
    <span>
      {name ? (
        <>
          {signed && `${t('signerNamed')} `}
          <Untrusted text={name} />
        </>
      ) : (
        <>
          {signers && `${t(signed ? 'signerUnknown' : 'signerUnnamed')} `}
          <span class="mono">{fingerprint(issuer)}</span>
        </>
      )}{' '}
      <TrustBadge trust={trust} />
    </span>
  );
}

export function TrustBadge({ trust }: Pick<Signer, 'trust'>): JSX.Element | null {
  if (trust === 'trusted') return <span class="badge good">{t('signerTrusted')}</span>;
  return trust ? <span class="badge bad">{t('signerDistrusted')}</span> : null;
}
