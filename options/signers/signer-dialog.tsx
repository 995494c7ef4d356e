import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { Dialog } from '../../src/ui/controls/dialog.tsx';
import { SignerChip } from '../../src/ui/evidence/signer-chip.tsx';
import { EditSigner } from '../../src/ui/evidence/signer-name.tsx';
import { useLockState } from '../../src/ui/hooks/lock-state.ts';
import { useSigners } from '../../src/ui/hooks/signers.ts';
import { SignerEditor } from './signer-editor.tsx';

/** Lets the user name and trust any signer that appears among its children. */
export function WithSignerDialog({ children }: { children: ComponentChildren }): JSX.Element {
  const [issuer, setIssuer] = useState<string>();
  const signers = useSigners();
  const isLocked = useLockState().state === 'locked';
  useEffect(() => setIssuer(undefined), [isLocked]);
  return (
    <EditSigner.Provider value={setIssuer}>
      {children}
      {issuer !== undefined && signers && !isLocked && (
        <Dialog title={t('signersDialog')} onClose={() => setIssuer(undefined)}>
          {(close) => (
            <>
              <SignerChip issuer={issuer} />
              <SignerEditor issuer={issuer} signer={signers.get(issuer)} onDone={close} />
            </>
          )}
        </Dialog>
      )}
    </EditSigner.Provider>
  );
}
