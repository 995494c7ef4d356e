import { createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { revealInvisible } from '../../base/invisible.ts';
import { provenIssuer, type Signer as Certified, type Verdict } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { claimsNoSigner } from '../../inspect/mark.ts';
import { useSigners } from '../hooks/signers.ts';
import { SignerChip, signerText } from './signer-chip.tsx';

export interface ShownSigner {
  issuer: string;
  certified?: Certified;
}

/** Opens the form that names and trusts a signer, in the views that have one. */
export const EditSigner = createContext<((signer: ShownSigner) => void) | undefined>(undefined);

/** What stands in for a signer when none is proven. */
export function noSignerText(verdict: Verdict): string {
  return t(claimsNoSigner(verdict) ? 'signerNone' : 'signerUnproven');
}

/** Who signed a credential. An issuer that is only stated is not shown, nor offered for naming. */
export function SignerName(props: { verdict: Verdict; editable?: boolean }): JSX.Element {
  const edit = useContext(EditSigner);
  const signers = useSigners();
  const issuer = provenIssuer(props.verdict);
  if (issuer === undefined) return <span class="muted">{noSignerText(props.verdict)}</span>;
  const { signer } = props.verdict;
  const chip = <SignerChip issuer={issuer} certified={signer} />;
  if (!edit || !props.editable) return chip;
  return (
    <button
      type="button"
      class="link signer-button"
      aria-haspopup="dialog"
      aria-label={t('signerEdit', { name: revealInvisible(signerText(issuer, signers, signer)) })}
      onClick={() => edit({ issuer, certified: signer })}
    >
      {chip}
    </button>
  );
}

export function NameSigner({ issuer, certified }: ShownSigner): JSX.Element | null {
  const edit = useContext(EditSigner);
  const isListed = useSigners()?.has(issuer);
  if (!edit) return null;
  return (
    <button
      type="button"
      class="small"
      aria-haspopup="dialog"
      onClick={() => edit({ issuer, certified })}
    >
      {t(isListed ? 'signersChange' : 'signersGiveName')}
    </button>
  );
}
