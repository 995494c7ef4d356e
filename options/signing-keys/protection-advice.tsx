import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useSettings } from '../../src/ui/hooks/collections.ts';
import { useLockState } from '../../src/ui/hooks/lock-state.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import type { OwnKey } from '../../src/wallet/signing-keys.ts';
import { go } from '../router.ts';

/** Urges a passphrase and a backup, until the keys in use are in a backup. */
export function ProtectionAdvice(props: {
  keys: OwnKey[];
  onLeave?: () => void;
}): JSX.Element | null {
  const { keys, onLeave } = props;
  const settings = useSettings();
  const isOpen = useLockState().state === 'no-passphrase';
  const protecting = useAction(async () => {
    // A backup that is made before the key would not hold it.
    if (keys.length === 0) await call('createSigningKey', { name: t('ownKeyFirstName') });
    onLeave?.();
    go({ view: 'security' });
  });
  if (!settings) return null;
  const { lastBackupAt = '' } = settings;
  const lacksBackup = keys.length === 0 || keys.some(({ createdAt }) => createdAt > lastBackupAt);
  if (!lacksBackup && (!isOpen || settings.lockOfferDismissed)) return null;
  return (
    <Notice tone="caution">
      <div class="stack tight protection-advice">
        <p>
          {keys.length === 0 && t('ownKeyFirstUse')} {isOpen && t('ownKeyNoPassphrase')}{' '}
          {lacksBackup && t('ownKeyNoBackup')}
        </p>
        <button
          type="button"
          class="small"
          disabled={protecting.busy}
          onClick={() => protecting.run()}
        >
          {t(isOpen ? (lacksBackup ? 'ownKeyProtect' : 'lockOfferAccept') : 'ownKeyBackUp')}
        </button>
        <ErrorNotice error={protecting.error} />
      </div>
    </Notice>
  );
}
