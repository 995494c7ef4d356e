import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatTime } from '../../src/i18n/dates.ts';
import { t, type TextKey } from '../../src/i18n/text.ts';
import { inLanguage } from '../../src/inspect/language.ts';
import { call } from '../../src/messaging/worker.ts';
import type { TxCode } from '../../src/openid/issuer/offer.ts';
import { REDIRECT_URI } from '../../src/openid/issuer/sign-in.ts';
import { ConfirmButton } from '../../src/ui/controls/confirm-button.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import type { OfferedCredential, OpenOffer } from '../../src/wallet/receiving/progress.ts';
import { addressesOf, thenRelease, withHostAccess } from './host-access.ts';
import { openSignInTab, takeAnswer, useEndedSignIns } from './sign-in-tab.ts';

interface Step {
  label: TextKey;
  hint: TextKey;
  take: (offer: OpenOffer, txCode: string) => Promise<void>;
}

const collect: Step['take'] = ({ id }, txCode) => call('collectOffer', { id, txCode });
const signIn: Step['take'] = ({ id }) => openSignInTab(id);

const STEPS: Record<OpenOffer['next'], Step | undefined> = {
  'look-up': {
    label: 'receiveContinue',
    hint: 'receiveLookUpHint',
    take: ({ id, origins }) => call('lookUpOffer', { id, shown: origins }),
  },
  accept: { label: 'receiveAccept', hint: 'receiveAcceptHint', take: collect },
  'sign-in': { label: 'receiveSignIn', hint: 'receiveSignInHint', take: signIn },
  'end-sign-in': { label: 'receiveSignInAgain', hint: 'receiveSigningIn', take: signIn },
  collect: { label: 'receiveCollect', hint: 'receiveCollectHint', take: collect },
  nothing: undefined,
};

export function OfferCard({ offer }: { offer: OpenOffer }): JSX.Element {
  const { id, next, txCode } = offer;
  const [typed, setTyped] = useState('');
  const [step, addresses] = [STEPS[next], addressesOf(offer)];
  const working = useAction((work: () => Promise<void>) => work());

  useEndedSignIns(next === 'end-sign-in', (tabId, address) => {
    const finish = async (): Promise<void> => {
      if (await takeAnswer(id, tabId, address)) await call('collectOffer', { id });
    };
    working.run(() => thenRelease(addresses, finish()));
  });

  return (
    <section class="card stack">
      <OfferHeading {...offer} />
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (step) working.run(() => withHostAccess(addresses, () => step.take(offer, typed)));
        }}
      >
        {next === 'accept' && txCode && <CodeField {...txCode} value={typed} onInput={setTyped} />}
        {step && <p class="muted small">{t(step.hint, { host: new URL(REDIRECT_URI).host })}</p>}
        {working.busy && <Progress label={t('receiveAsking')} />}
        <ErrorNotice error={working.error} />
        <div class="row">
          {step && (
            <button class={next === 'end-sign-in' ? undefined : 'primary'} disabled={working.busy}>
              {t(step.label)}
            </button>
          )}
          <span class="grow" />
          <ConfirmButton
            label={t('receiveDiscard')}
            question={t('receiveDiscardOffer')}
            onConfirm={() => thenRelease(addresses, call('discardOffer', { id }))}
          />
        </div>
      </form>
    </section>
  );
}

/** The origin leads, since it is the one thing that the issuer cannot make up. */
export function OfferHeading({
  origins: [origin = '', ...others],
  issuerName,
  credentials = [],
}: Pick<OpenOffer, 'origins'> & Partial<OpenOffer>): JSX.Element {
  const name = inLanguage(issuerName, navigator.languages);
  const facts: [TextKey, JSX.Element | false][] = [
    ['receiveCallsItself', name !== undefined && <Untrusted text={name} />],
    ['receiveAlsoContacts', others.length > 0 && <Untrusted text={others.join(', ')} />],
    [
      'receiveOffered',
      credentials.length > 0 && (
        <>
          {credentials.map((one, index) => (
            <Offered key={index} {...one} />
          ))}
        </>
      ),
    ],
  ];
  const known = facts.filter(([, value]) => value);
  return (
    <>
      <h2>
        {t('receiveOffer')} <Untrusted text={origin} />
      </h2>
      {known.length > 0 && (
        <dl class="facts">
          {known.map(([label, value]) => (
            <div key={label}>
              <dt>{t(label)}</dt>
              <dd class="stack tight">{value}</dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}

function Offered({ name, askAt, problem }: OfferedCredential): JSX.Element {
  return (
    <>
      <Untrusted text={inLanguage(name, navigator.languages) ?? ''} />
      {problem ? (
        <Notice tone="caution">
          <Untrusted text={problem} />
        </Notice>
      ) : (
        askAt && <Notice>{t('receiveDeferred', { time: formatTime(askAt) })}</Notice>
      )}
    </>
  );
}

function CodeField(
  props: TxCode & { value: string; onInput: (value: string) => void },
): JSX.Element {
  const { isNumeric, length: count, hint, value, onInput } = props;
  const counted = isNumeric ? 'receiveCodeDigits' : 'receiveCodeCharacters';
  return (
    <div class="stack tight">
      <label class="field tx-code">
        {count ? t(counted, { count }) : t('receiveCode')}
        <input
          autocomplete="off"
          inputMode={isNumeric ? 'numeric' : 'text'}
          spellcheck={false}
          required
          value={value}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      </label>
      {hint && (
        <p class="small">
          {t('receiveCodeSaid')}{' '}
          <q>
            <Untrusted text={hint} />
          </q>
        </p>
      )}
      <p class="muted small">{t('receiveCodeWarning')}</p>
    </div>
  );
}
