import type { JSX } from 'preact';
import { subjectKey } from '../../src/base/cid.ts';
import { isAcceptable, type Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { CredentialLine } from '../../src/ui/evidence/credential-line.tsx';
import { Decision } from './decision.tsx';

export function OfferReview({ id, offered }: { id: string; offered: Verdict[] }): JSX.Element {
  const count = offered.filter(isAcceptable).length;
  const save = (): Promise<void> => call('acceptOffer', { id });
  return (
    <>
      <div class="consent-body stack">
        <p>{t('consentOffers', { count: offered.length })}</p>
        <ul class="list card">
          {offered.map((verdict, index) => (
            <li key={index} class="stack tight">
              <CredentialLine verdict={verdict} />
              <p class="mono muted truncate">
                <Untrusted text={verdict.subjects.map(subjectKey).join(', ')} />
              </p>
              {verdict.reason && (
                <p class="muted small">
                  {!isAcceptable(verdict) && <strong>{t('consentNotSaved')} </strong>}
                  <Untrusted text={verdict.message} />
                </p>
              )}
            </li>
          ))}
        </ul>
        <p class="muted small">{t('consentOfferHint')}</p>
      </div>
      <Decision id={id} approval={{ label: t('consentSave'), run: count > 0 ? save : undefined }}>
        {t('consentSaving', { count })}
      </Decision>
    </>
  );
}
