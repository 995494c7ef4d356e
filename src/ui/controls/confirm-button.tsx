import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../hooks/use-action.ts';
import { Dialog, DialogActions } from './dialog.tsx';
import { ErrorNotice } from './notice.tsx';

interface Props {
  label: string;
  question: string;
  /** Said afterwards, where nothing else would show that it worked. */
  done?: string;
  onConfirm: () => Promise<void>;
}

/** For what cannot be undone. */
export function ConfirmButton({ label, question, done, onConfirm }: Props): JSX.Element {
  const [asking, setAsking] = useState(false);
  const confirming = useAction(async (close: () => void) => {
    await onConfirm();
    close();
    return done;
  });
  return (
    <>
      <span class="muted small" aria-live="polite">
        {confirming.result}
      </span>
      <button type="button" class="small" aria-haspopup="dialog" onClick={() => setAsking(true)}>
        {label}
      </button>
      {asking && (
        <Dialog title={label} onClose={() => setAsking(false)}>
          {(close) => (
            <>
              <p class="untrusted">{question}</p>
              <ErrorNotice error={confirming.error} />
              <DialogActions onCancel={close}>
                <button
                  type="button"
                  class="danger"
                  disabled={confirming.busy}
                  onClick={() => confirming.run(close)}
                >
                  {label}
                </button>
              </DialogActions>
            </>
          )}
        </Dialog>
      )}
    </>
  );
}
