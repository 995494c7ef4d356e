import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { revealInvisible } from '../../src/base/invisible.ts';
import { ISSUER_PREFIX } from '../../src/credential/keys/key-urn.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { ConfirmButton } from '../../src/ui/controls/confirm-button.tsx';
import { Dialog, DialogActions } from '../../src/ui/controls/dialog.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { saveFile } from '../../src/ui/controls/save-file.ts';
import { SignerChip } from '../../src/ui/evidence/signer-chip.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import type { OwnKey } from '../../src/wallet/signing-keys.ts';
import { MAX_NAME_LENGTH, writeSignerList } from '../signers/signer-list.ts';

export function KeyRow({ ownKey }: { ownKey: OwnKey }): JSX.Element {
  const { issuer, name, createdAt, retiredAt } = ownKey;
  const [naming, setNaming] = useState<'rename' | 'share'>();
  const onClose = (): void => setNaming(undefined);

  /** Without any trust: that is for whoever imports the list to decide. */
  function saveSignerList(publicName: string): void {
    const list = writeSignerList(new Map([[issuer, { name: publicName }]]));
    saveFile('signer.json', new Blob([list], { type: 'application/json' }));
  }
  async function savePrivateKey(): Promise<void> {
    const pem = await call('exportSigningKey', { issuer });
    saveFile('signing-key.pem', new Blob([pem], { type: 'application/x-pem-file' }));
  }

  return (
    <li class="stack tight">
      <div class="row wrap">
        <SignerChip issuer={issuer} />
        {retiredAt && <span class="badge">{t('ownKeyRetired')}</span>}
        <span class="muted small">
          {t(retiredAt ? 'ownKeyRetiredAt' : 'ownKeyAddedAt', {
            time: formatTime(retiredAt ?? createdAt),
          })}
        </span>
      </div>
      <p class="muted small">
        {t('ownKeyPublic')} <span class="mono">{issuer.replace(ISSUER_PREFIX, '')}</span>
      </p>
      <div class="row wrap">
        <button
          type="button"
          class="small"
          aria-haspopup="dialog"
          onClick={() => setNaming('share')}
        >
          {t('ownKeyShare')}
        </button>
        <button
          type="button"
          class="small"
          aria-haspopup="dialog"
          onClick={() => setNaming('rename')}
        >
          {t('ownKeyRename')}
        </button>
        <span class="grow" />
        <ConfirmButton
          label={t('ownKeyExport')}
          question={t('ownKeyExportWarning')}
          onConfirm={savePrivateKey}
        />
        {!retiredAt && (
          <ConfirmButton
            label={t('ownKeyRetire')}
            question={t('ownKeyRetireWarning', { name: revealInvisible(name) })}
            onConfirm={() => call('retireSigningKey', { issuer })}
          />
        )}
      </div>
      {naming === 'rename' && (
        <NameDialog
          title={t('ownKeyRename')}
          action={t('ownKeySaveName')}
          name={name}
          onName={(typed) => call('renameSigningKey', { issuer, name: typed })}
          onClose={onClose}
        />
      )}
      {naming === 'share' && (
        <NameDialog
          title={t('ownKeyShare')}
          hint={t('ownKeyShareHint')}
          action={t('ownKeySaveList')}
          name={name}
          onName={saveSignerList}
          onClose={onClose}
        />
      )}
    </li>
  );
}

export function NameDialog(props: {
  title: string;
  hint?: string;
  action: string;
  name?: string;
  onName: (name: string) => unknown;
  onClose: () => void;
}): JSX.Element {
  // Until the user types, it follows the stored name, which may still be on its way.
  const [typed, setTyped] = useState<string>();
  const name = typed ?? props.name ?? '';
  const naming = useAction(async (close: () => void) => {
    await props.onName(name.trim());
    close();
  });
  return (
    <Dialog title={props.title} onClose={props.onClose}>
      {(close) => (
        <form
          class="stack"
          autocomplete="off"
          onSubmit={(event) => {
            event.preventDefault();
            naming.run(close);
          }}
        >
          <p class="muted">{props.hint ?? t('ownKeyNameHint')}</p>
          <label class="field">
            {t('ownKeyName')}
            <input
              autocomplete="off"
              spellcheck={false}
              maxLength={MAX_NAME_LENGTH}
              value={name}
              onInput={({ currentTarget }) => setTyped(currentTarget.value)}
            />
          </label>
          <ErrorNotice error={naming.error} />
          <DialogActions onCancel={close}>
            <button class="primary" disabled={naming.busy || name.trim() === ''}>
              {props.action}
            </button>
          </DialogActions>
        </form>
      )}
    </Dialog>
  );
}
