import type { JSX } from 'preact';
import { parseCid, subjectKey } from '../../src/base/cid.ts';
import type { Judged } from '../../src/credential/examination.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { bestName, namesIn } from '../../src/inspect/name.ts';
import { call } from '../../src/messaging/worker.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { CredentialLine } from '../../src/ui/evidence/credential-line.tsx';
import { useTrust } from '../../src/ui/hooks/signers.ts';
import { IdentifierLine } from '../../src/ui/library/file-list.tsx';
import { fileTitle } from '../../src/ui/library/file-title.ts';
import { Decision } from './decision.tsx';
import '../../src/ui/sharing/sharing.css';

export function OfferReview({ id, offered }: { id: string; offered: Judged[] }): JSX.Element {
  const count = offered.filter(({ verdict }) => isAcceptable(verdict)).length;
  const byFile = Map.groupBy(offered, (one) => keysOf(one).join());
  const save = (): Promise<void> => call('acceptOffer', { id });
  return (
    <>
      <div class="consent-body stack">
        <p>{t('consentOffers', { count: offered.length })}</p>
        {Array.from(byFile, ([keys, group]) => (
          <OfferedFile key={keys} offered={group} />
        ))}
        <p class="muted small">{t('consentOfferHint')}</p>
      </div>
      <Decision id={id} approval={{ label: t('consentSave'), run: count > 0 ? save : undefined }}>
        {t('consentSaving', { count })}
      </Decision>
    </>
  );
}

function keysOf(offered?: Judged): string[] {
  return offered?.verdict.subjects.map(subjectKey) ?? [];
}

/** Credentials that have the same subjects, under the name that they give them. */
function OfferedFile({ offered }: { offered: Judged[] }): JSX.Element {
  const keys = keysOf(offered[0]);
  const [key = ''] = keys;
  const names = offered.flatMap((one) => namesIn(one, keys));
  const name = bestName(names, useTrust());
  return (
    <section class="offered-file card">
      <div class="stack tight">
        <h2 class="truncate">
          <Untrusted text={fileTitle({ name, isFile: parseCid(key) !== undefined })} />
        </h2>
        <IdentifierLine label={keys.join(', ')} isFile={parseCid(key) !== undefined} />
      </div>
      <ul class="list">
        {offered.map(({ verdict }, index) => (
          <li key={index} class="stack tight">
            <CredentialLine verdict={verdict} />
            {verdict.reason && (
              <p class="muted small">
                {!isAcceptable(verdict) && <strong>{t('consentNotSaved')} </strong>}
                <Untrusted text={verdict.message} />
              </p>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
