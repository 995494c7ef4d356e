import type { ComponentChildren, JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useArmed } from './use-armed.ts';

interface Props {
  id: string;
  /** `run` is absent while there is nothing to approve. */
  approval?: { label: string; run?: () => Promise<void> };
  children?: ComponentChildren;
}

/** The foot of the window. The approving button is never focused for the user. */
export function Decision({ id, approval, children }: Props): JSX.Element {
  const armed = useArmed();
  const approving = useAction(async () => approval?.run?.());
  const declining = useAction(() => ask('declineRequest', { id }));
  return (
    <footer class="stack">
      <ErrorNotice error={approving.error ?? declining.error} />
      <div class="row">
        <p class="grow muted small" aria-live="polite">
          {children}
        </p>
        <button type="button" onClick={() => declining.run()}>
          {t('consentDecline')}
        </button>
        {approval && (
          <button
            type="button"
            class="primary"
            disabled={!armed || !approval.run || approving.busy}
            onClick={() => approving.run()}
          >
            {approval.label}
          </button>
        )}
      </div>
    </footer>
  );
}
