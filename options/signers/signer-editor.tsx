import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { DialogActions } from '../../src/ui/controls/dialog.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { changeCollection, readCollection } from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import type { Signer } from '../../src/wallet/model.ts';
import { isSignersKey, publishedForm } from './compare-key.ts';
import { MAX_NAME_LENGTH, parseIssuer, toRow } from './signer-list.ts';
import './signers.css';

interface Props {
  /** Without it, the form asks for one. */
  issuer?: string;
  signer?: Signer;
  onDone: () => void;
}

/** The name starts as the user's own or empty, never as what a credential calls its issuer. */
export function SignerEditor({ issuer, signer = {}, onDone }: Props): JSX.Element {
  const [typed, setTyped] = useState('');
  const [name, setName] = useState(signer.name ?? '');
  const [trust, setTrust] = useState(signer.trust ?? '');
  const [pasted, setPasted] = useState('');
  const matches = issuer !== undefined && pasted.trim() ? isSignersKey(issuer, pasted) : undefined;
  const saving = useAction(async () => {
    if (trust === 'trusted' && matches === false) throw new Error(t('signersNotTrusted'));
    const key = issuer ?? parseIssuer(typed);
    if (key === undefined) throw new Error(t('signersBadIdentifier'));
    if (issuer === undefined && (await readCollection('signers')).has(key))
      throw new Error(t('signersAlreadyListed'));
    await changeCollection('signers', [[key, toRow({ name, trust } as Signer)]]);
    onDone();
  });
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => form.current?.querySelector('input')?.focus(), []);

  return (
    <form
      ref={form}
      class="stack signer-editor"
      autocomplete="off"
      onSubmit={(event) => {
        event.preventDefault();
        saving.run();
      }}
    >
      {issuer === undefined && (
        <label class="field">
          {t('signersIdentifier')}
          <input
            autocomplete="off"
            spellcheck={false}
            required
            placeholder="urn:authattr:pubkey:…, did:…, https://…"
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </label>
      )}
      <div class="row wrap">
        <label class="field grow">
          {t('signersName')}
          <input
            autocomplete="off"
            required={issuer === undefined}
            maxLength={MAX_NAME_LENGTH}
            value={name}
            onInput={(event) => setName(event.currentTarget.value)}
          />
        </label>
        <label class="field">
          {t('signersTrust')}
          <select
            autocomplete="off"
            value={trust}
            onChange={(event) => setTrust(event.currentTarget.value)}
          >
            <option value="">{t('signersUndecided')}</option>
            <option value="trusted">{t('signerTrusted')}</option>
            <option value="distrusted">{t('signerDistrusted')}</option>
          </select>
        </label>
      </div>
      {issuer !== undefined && (
        <>
          <div class="field">
            {t('signersKey')}
            <code class="signer-key">
              <Untrusted text={publishedForm(issuer)} />
            </code>
          </div>
          <label class="field">
            {t('signersCompare')}
            <input
              autocomplete="off"
              spellcheck={false}
              value={pasted}
              onInput={(event) => setPasted(event.currentTarget.value)}
            />
          </label>
        </>
      )}
      <div aria-live="polite">
        {matches === undefined && <p class="muted small">{t('signersAdvice')}</p>}
        {matches === true && <Notice tone="good">{t('signersSameKey')}</Notice>}
        {matches === false && <Notice tone="caution">{t('signersOtherKey')}</Notice>}
      </div>
      <ErrorNotice error={saving.error} />
      <DialogActions onCancel={onDone}>
        <button class="primary" disabled={saving.busy}>
          {t('signersSave')}
        </button>
      </DialogActions>
    </form>
  );
}
