import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { provenIssuer, type Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { useSigners } from '../../src/ui/hooks/signers.ts';
import { SignerEditor } from './signer-editor.tsx';

/** Names a credential's signer in place. An issuer that is only stated is not on offer. */
export function NameSigner({ verdict }: { verdict: Verdict }): JSX.Element | null {
  const [editing, setEditing] = useState(false);
  const signers = useSigners();
  const issuer = provenIssuer(verdict);
  if (issuer === undefined || !signers) return null;
  const signer = signers.get(issuer);
  return (
    <>
      <p>
        <button
          type="button"
          class="small"
          aria-expanded={editing}
          onClick={() => setEditing(!editing)}
        >
          {t(signer ? 'signersChange' : 'signersGiveName')}
        </button>
      </p>
      {editing && <SignerEditor issuer={issuer} signer={signer} onDone={() => setEditing(false)} />}
    </>
  );
}
