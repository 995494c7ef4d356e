import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { ErrorNotice } from '../../src/ui/notice.tsx';
import { useAction } from '../../src/ui/use-action.ts';
import { ask } from '../../src/ui/worker.ts';

/** Longer than a double click, whose second half a page could aim at this window. */
const ARMING_MS = 800;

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

/** False for a moment after this appears, and after the window comes out from behind another. */
function useArmed(): boolean {
  const [armed, setArmed] = useState(false);
  useEffect(() => {
    const unmounted = new AbortController();
    const { signal } = unmounted;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const rearm = (): void => {
      clearTimeout(timer);
      setArmed(false);
      timer = setTimeout(() => setArmed(true), ARMING_MS);
    };
    rearm();
    addEventListener('blur', () => addEventListener('focus', rearm, { signal, once: true }), {
      signal,
    });
    document.addEventListener('visibilitychange', rearm, { signal });
    return () => {
      unmounted.abort();
      clearTimeout(timer);
    };
  }, []);
  return armed;
}
