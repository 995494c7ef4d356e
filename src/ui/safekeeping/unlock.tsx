import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { hasCode, messageOf } from '../../base/errors.ts';
import { t } from '../../i18n/text.ts';
import { ask, waiting } from '../../messaging/worker.ts';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { useLockState } from '../hooks/lock-state.ts';
import { useSignersLoad } from '../hooks/signers.ts';
import { useAction } from '../hooks/use-action.ts';
import { useWorkDone } from '../hooks/use-work-done.ts';

interface Props {
  children: ComponentChildren;
  /** What stands in their place while the wallet is locked. */
  otherwise?: ComponentChildren;
}

/** Shows its children only while the wallet is open, so locking also clears them from the page. */
export function WhenUnlocked({ children, otherwise = <UnlockForm /> }: Props): JSX.Element {
  const { state, error } = useLockState();
  const signers = useSignersLoad();
  const indexed = useWorkDone('indexing') ?? 1;
  const pausing = useAction(() => ask('pauseRebuild'));
  if (state === 'locked') return <>{otherwise}</>;
  if (!state) return <ErrorNotice error={error} />;
  // No "Verified" may be seen before the warning that its signer is distrusted.
  const isReady = !signers.loading && !hasCode(signers.error, 'locked');
  return (
    <>
      {indexed < 1 && <Progress label={t('indexing')} done={indexed} onCancel={pausing.run} />}
      {isReady && signers.error !== undefined && (
        <ErrorNotice error={t('signersUnread', { cause: messageOf(signers.error) })} />
      )}
      {isReady && children}
    </>
  );
}

export function UnlockForm(): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const [needed, setNeeded] = useState(false);
  const unlock = useAction(() => ask('unlock', { passphrase: field.current?.value ?? '' }));

  useEffect(() => {
    const prompt = (): void => {
      setNeeded(waiting.count > 0);
      if (waiting.count > 0) field.current?.focus();
    };
    prompt();
    waiting.addEventListener('change', prompt);
    return () => waiting.removeEventListener('change', prompt);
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
