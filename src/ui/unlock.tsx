import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { LockState } from '../../background/lock.ts';
import { t } from '../i18n/text.ts';
import { onNews } from '../messaging/news.ts';
import { Icon } from './icon.tsx';
import { ErrorNotice } from './notice.tsx';
import { useAction } from './use-action.ts';
import { ask, unlocking } from './worker.ts';

/** `error` is for a wallet that cannot be opened at all, such as a newer version's. */
export function useLockState(): { state?: LockState; error?: unknown } {
  const [result, setResult] = useState<{ state?: LockState; error?: unknown }>({});
  useEffect(() => {
    const load = (): void => {
      ask('lockState').then(
        (state) => setResult({ state }),
        (error: unknown) => setResult({ error }),
      );
    };
    load();
    return onNews(({ topic }) => topic === 'lock' && load());
  }, []);
  return result;
}

/** Shows its children only while the wallet is open, so locking also clears them from the page. */
export function WhenUnlocked({ children }: { children: ComponentChildren }): JSX.Element {
  const { state, error } = useLockState();
  if (state === 'locked') return <UnlockForm />;
  return state ? <>{children}</> : <ErrorNotice error={error} />;
}

export function UnlockForm(): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const [needed, setNeeded] = useState(false);
  const unlock = useAction(() => ask('unlock', { passphrase: field.current?.value ?? '' }));

  useEffect(() => {
    const prompt = (): void => {
      setNeeded(true);
      field.current?.focus();
    };
    unlocking.addEventListener('needed', prompt);
    return () => unlocking.removeEventListener('needed', prompt);
  }, []);
  // Before the first paint: any later, it would select what has just been typed.
  useLayoutEffect(() => field.current?.select(), [unlock.error]);

  return (
    <form
      class="unlock stack"
      onSubmit={(event) => {
        event.preventDefault();
        unlock.run();
      }}
    >
      <Icon name="lock" />
      <h2>{t(needed ? 'unlockToContinue' : 'walletLocked')}</h2>
      <label class="field">
        {t('passphrase')}
        <input ref={field} type="password" autocomplete="off" required />
      </label>
      <ErrorNotice error={unlock.error} />
      <button class="primary" disabled={unlock.busy}>
        {t(unlock.busy ? 'unlocking' : 'unlock')}
      </button>
    </form>
  );
}

/** Shows nothing unless there is a passphrase to lock with. */
export function LockButton(): JSX.Element | null {
  if (useLockState().state !== 'unlocked') return null;
  return (
    <button type="button" class="quiet" onClick={() => void ask('lock')}>
      <Icon name="lock" />
      {t('lock')}
    </button>
  );
}
