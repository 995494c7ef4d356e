import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { fingerprint } from '../../src/base/fingerprint.ts';
import type { Signer as Certified } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { Mark } from '../../src/ui/evidence/mark.tsx';
import { SampleBadge } from '../../src/ui/evidence/sample-badge.tsx';
import { SignerPicture, signerText } from '../../src/ui/evidence/signer-chip.tsx';
import type { Signer } from '../../src/wallet/model.ts';
import { go } from '../router.ts';
import { SignerEditor } from './signer-editor.tsx';

interface Props {
  issuer: string;
  signer?: Signer;
  certified?: Certified;
  hasNamesake: boolean;
}

export function SignerRow({ held, ...props }: Props & { held: boolean }): JSX.Element {
  const { issuer, signer } = props;
  const [editing, setEditing] = useState(false);
  const toggle = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    setEditing(false);
    toggle.current?.focus();
  };

  return (
    <li class="stack">
      <div class="row wrap">
        <SignerSummary {...props} />
        {held ? (
          <button
            type="button"
            class="quiet"
            onClick={() => go({ view: 'library', signer: issuer })}
          >
            {t('signersShowSigned')}
          </button>
        ) : (
          <span class="muted small">{t('signersNoneHeld')}</span>
        )}
        <button
          type="button"
          ref={toggle}
          aria-expanded={editing}
          onClick={() => setEditing(!editing)}
        >
          {t(signer ? 'signersEdit' : 'signersGiveName')}
        </button>
      </div>
      {editing && <SignerEditor issuer={issuer} signer={signer} onDone={close} />}
    </li>
  );
}

export function SignerSummary({ issuer, signer = {}, certified, hasNamesake }: Props): JSX.Element {
  return (
    <div class="grow signer-summary">
      <div class="row wrap">
        <SignerPicture issuer={issuer} />
        {signer.name ? (
          <strong>
            <Untrusted text={signer.name} />
          </strong>
        ) : (
          <Untrusted text={signerText(issuer, undefined, certified)} />
        )}
        <span class="mono">{fingerprint(issuer)}</span>
        {signer.trust && <Mark mark={signer.trust} />}
        {hasNamesake && (
          <span class="badge caution">
            <Icon name="warning" />
            {t('signersNamesake')}
          </span>
        )}
        <SampleBadge issuer={issuer} />
      </div>
      <p class="muted mono">
        <Untrusted text={issuer} />
      </p>
    </div>
  );
}
