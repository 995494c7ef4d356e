import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { Dialog } from '../../src/ui/controls/dialog.tsx';
import { SignerChip } from '../../src/ui/evidence/signer-chip.tsx';
import { EditSigner, type ShownSigner } from '../../src/ui/evidence/signer-name.tsx';
import { useLockState } from '../../src/ui/hooks/lock-state.ts';
import { useSigners } from '../../src/ui/hooks/signers.ts';
import { SignerEditor } from './signer-editor.tsx';

/** Lets the user name and trust any signer that appears among its children. */
export function WithSignerDialog({ children }: { children: ComponentChildren }): JSX.Element {
  const [shown, setShown] = useState<ShownSigner>();
  const signers = useSigners();
  const isLocked = useLockState().state === 'locked';
  useEffect(() => setShown(undefined), [isLocked]);
  return (
    <EditSigner.Provider value={setShown}>
      {children}
      {shown && signers && !isLocked && (
        <Dialog title={t('signersDialog')} onClose={() => setShown(undefined)}>
          {(close) => (
            <>
              <SignerChip {...shown} />
              <SignerEditor
                issuer={shown.issuer}
                signer={signers.get(shown.issuer)}
                onDone={close}
              />
            </>
          )}
        </Dialog>
      )}
    </EditSigner.Provider>
  );
}
