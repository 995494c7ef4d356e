import type { JSX } from 'preact';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { inLanguage } from '../../src/inspect/language.ts';
import { call, callUntil } from '../../src/messaging/worker.ts';
import { ConfirmButton } from '../../src/ui/controls/confirm-button.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { SignerName } from '../../src/ui/evidence/signer-name.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { CheckOnline } from '../../src/ui/library/check-online.tsx';
import { ClaimList } from '../../src/ui/library/credential-facts.tsx';
import { credentialTitle } from '../../src/ui/library/credential-list.tsx';
import { VerdictNotices } from '../../src/ui/library/credential-view.tsx';
import type { Received, Waiting } from '../../src/wallet/receiving/arrivals.ts';

interface Props {
  waiting: Waiting;
  onSaved: (credential: Received | undefined) => void;
}

/** What an issuer sent, with its verdict, for the user to save or discard. */
export function WaitingCard({
  waiting: { id, issuer, name, credentials },
  onSaved,
}: Props): JSX.Element {
  const saving = useAction(async () => onSaved((await call('saveArrival', { id }))[0]));
  const statuses = credentials.map(({ verdict }) => verdict.status);
  const isInvalid = statuses.includes('invalid');
  const title = inLanguage(name, navigator.languages) ?? credentials.map(credentialTitle)[0] ?? '';
  return (
    <section class="card stack">
      <div>
        <h2>
          <Untrusted text={title} />
        </h2>
        <p class="muted">
          {t('receiveSentBy')} <Untrusted text={new URL(issuer).origin} />
        </p>
      </div>
      {credentials.map((credential, index) => (
        <Credential key={index} credential={credential} />
      ))}
      <CheckOnline
        credentials={credentials}
        check={({ checkId, allowHosts }, signal) =>
          callUntil(signal)('checkArrivalOnline', { id, checkId, allowHosts })
        }
      />
      <ErrorNotice error={saving.error} />
      <div class="row">
        {statuses.some((status) => status !== 'malformed') && (
          <>
            <button
              type="button"
              class={isInvalid ? undefined : 'primary'}
              disabled={saving.busy}
              onClick={saving.run}
            >
              {t(isInvalid ? 'receiveSaveAnyway' : 'receiveSave')}
            </button>
            <p class="muted small">{t('receiveNotSaved')}</p>
          </>
        )}
        <span class="grow" />
        <ConfirmButton
          label={t('receiveDiscard')}
          question={t('receiveDiscardCredential')}
          onConfirm={() => call('discardArrival', { id })}
        />
      </div>
    </section>
  );
}

function Credential({ credential }: { credential: Received }): JSX.Element {
  const { verdict, details, holder, copies } = credential;
  if (verdict.status === 'malformed') return <VerdictNotices credential={credential} />;
  return (
    <>
      <VerdictNotices credential={credential} />
      {holder === 'another' && <Notice tone="caution">{t('receiveBoundElsewhere')}</Notice>}
      <div class="stack received-facts">
        <dl class="facts">
          <div>
            <dt>{t('credentialSigner')}</dt>
            <dd>
              <SignerName verdict={verdict} editable />
            </dd>
          </div>
          {details.validUntil && (
            <div>
              <dt>{t('factValidUntil')}</dt>
              <dd>{formatTime(details.validUntil)}</dd>
            </div>
          )}
        </dl>
        <ClaimList verdict={verdict} />
      </div>
      {holder !== 'another' && (
        <p class="muted small">
          {t(holder === 'nobody' ? 'receiveUnbound' : 'receiveBoundHere')}{' '}
          {copies > 1 && t('receiveCopies', { count: copies })}
        </p>
      )}
    </>
  );
}
