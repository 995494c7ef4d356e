import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import type { Queue } from '../../src/messaging/calls.ts';
import { askAgainIfStopped, call } from '../../src/messaging/worker.ts';
import type { VerifierName } from '../../src/openid/verifier/name.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { SignerChip, StatedSigner } from '../../src/ui/evidence/signer-chip.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';

/** The title is the origin that gets the answer, which is the one thing that is always proven. */
export function Heading({ queue, id }: { queue: Queue; id: string }): JSX.Element {
  const { origin, ids, link } = queue;
  const disconnect = (): void => void call('changeSite', { origin, change: { connected: false } });
  // It rests on whom the user trusts, so there is none while the wallet is locked.
  const { data: name } = useLoad(() => askAgainIfStopped('nameOfVerifier', { id }), []);
  return (
    <header class="stack tight">
      <div class="row muted small">
        <img src="../icons/32.png" alt="" width="16" height="16" />
        <span class="grow">{t(link ? 'verifierAnswerTo' : 'consentFrom')}</span>
        {ids.length > 1 && <span class="badge">{t('consentWaiting', { total: ids.length })}</span>}
        {!link && (
          <button
            type="button"
            class="link"
            title={t('consentDisconnectHint')}
            onClick={disconnect}
          >
            {t('siteDisconnect')}
          </button>
        )}
      </div>
      <h1 class="untrusted">{origin}</h1>
      {name && (
        <p class="verifier small">
          <Proven {...name} />
        </p>
      )}
      {name?.statedName && (
        <p class="verifier small muted">
          {t('verifierCallsItself')} <StatedSigner name={name.statedName} />
        </p>
      )}
      {link?.foundOn && link.foundOn !== origin && (
        <p class="verifier small muted">
          <Untrusted text={t('verifierFoundOn', { origin: link.foundOn })} />
        </p>
      )}
    </header>
  );
}

function Proven({ signer }: VerifierName): JSX.Element {
  switch (signer.kind) {
    case 'certified':
      return (
        <>
          <Icon name="pass" /> <Untrusted text={t('verifierCertified', signer)} />
        </>
      );
    case 'did':
      return (
        <>
          {t('verifierSignedBy')}{' '}
          {signer.isOnWeb ? <Untrusted text={signer.did} /> : <SignerChip issuer={signer.did} />}
        </>
      );
    case 'uncertified':
      return <span class="muted">{t('verifierUncertified')}</span>;
    case 'unchecked':
      return <span class="muted">{t('verifierUnchecked')}</span>;
    case 'nobody':
      return <span class="muted">{t('verifierUnsigned')}</span>;
  }
}
