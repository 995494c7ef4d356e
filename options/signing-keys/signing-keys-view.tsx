import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CodedError } from '../../src/base/errors.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { MAX_NAME_LENGTH } from '../signers/signer-list.ts';
import { KeyRow, NameDialog } from './key-row.tsx';
import { ProtectionAdvice } from './protection-advice.tsx';
import { inUse, useOwnKeys } from './use-own-keys.ts';
import '../attest/attest.css';

const MAX_PEM_BYTES = 64 * 1024;

export function SigningKeysView(): JSX.Element {
  const { data: keys, error } = useOwnKeys();
  const [isNaming, setNaming] = useState(false);
  const importing = useAction(async (file: File) => {
    if (file.size > MAX_PEM_BYTES) throw new CodedError('bad-signing-key', t('ownKeyTooLarge'));
    const stem = file.name.replace(/\.pem$/i, '').slice(0, MAX_NAME_LENGTH);
    const name = stem.trim() || t('ownKeyFirstName');
    const key = await call('importSigningKey', { pem: await file.text(), name });
    const wasHeld = keys?.some(({ issuer }) => issuer === key.issuer);
    return t(wasHeld ? 'ownKeyAlreadyHeld' : 'ownKeyImported', { name: key.name });
  });
  return (
    <>
      <ViewHeader
        title={t('ownKeys')}
        intro={t('ownKeysHint')}
        actions={
          <>
            <FileButton
              label={t('ownKeyImport')}
              onFiles={([file]) => file && importing.run(file)}
            />
            <button
              type="button"
              class="primary"
              aria-haspopup="dialog"
              onClick={() => setNaming(true)}
            >
              {t('ownKeyNew')}
            </button>
          </>
        }
      />
      <ErrorNotice error={error ?? importing.error} />
      {importing.result && (
        <div role="status">
          <Notice>
            <Untrusted text={importing.result} />
          </Notice>
        </div>
      )}
      {inUse(keys).length > 0 && <ProtectionAdvice keys={inUse(keys)} />}
      {keys?.length === 0 && (
        <EmptyState icon="pen" title={t('ownKeysNone')}>
          {t('ownKeysNoneHint')}
        </EmptyState>
      )}
      {keys && keys.length > 0 && (
        <ul class="list card own-keys">
          {keys.map((key) => (
            <KeyRow key={key.issuer} ownKey={key} />
          ))}
        </ul>
      )}
      {isNaming && (
        <NameDialog
          title={t('ownKeyNew')}
          action={t('ownKeyMake')}
          onName={(name) => call('createSigningKey', { name })}
          onClose={() => setNaming(false)}
        />
      )}
    </>
  );
}
