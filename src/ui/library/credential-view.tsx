import type { ComponentChildren, JSX } from 'preact';
import { provenIssuer } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { inLanguage } from '../../inspect/language.ts';
import { markOf } from '../../inspect/mark.ts';
import { openOptions } from '../../messaging/destination.ts';
import type { Held } from '../../wallet/model.ts';
import { CopyButton } from '../controls/copy-button.tsx';
import { Notice } from '../controls/notice.tsx';
import { useShowMore } from '../controls/show-more.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { lookOfMark, markText } from '../evidence/mark.tsx';
import { NameSigner, SignerName } from '../evidence/signer-name.tsx';
import { LongText } from '../evidence/long-text.tsx';
import { useTrust } from '../hooks/signers.ts';
import { CaptureList } from './capture-list.tsx';
import { CheckList } from './check-list.tsx';
import { CheckOnline } from './check-online.tsx';
import { warningsBesideChecks } from './check-text.ts';
import { ClaimList, CredentialFacts } from './credential-facts.tsx';
import { RawForm } from './raw-form.tsx';

interface Props {
  credential: Held;
  /** Controls that need a tab, to stand under the verdict. */
  remedies?: ComponentChildren;
}

/** All about one credential. Only the verifier's output is shown, apart from the raw form. */
export function CredentialView({ credential, remedies }: Props): JSX.Element {
  const { id, verdict, details, captures } = credential;
  const description = inLanguage(details.description, navigator.languages);
  const issuer = provenIssuer(verdict);
  return (
    <div class="stack credential">
      {description && (
        <p>
          <LongText text={description} />
        </p>
      )}
      <VerdictNotices credential={credential} />
      <CheckOnline credentials={[credential]} />
      {remedies}

      {verdict.claims.length > 0 && (
        <Part title={t('credentialSays')}>
          <ClaimList verdict={verdict} />
        </Part>
      )}
      <Part title={t('credentialSigner')}>
        <p class="signatory">
          <SignerName verdict={verdict} />
          {issuer !== undefined && <NameSigner issuer={issuer} certified={verdict.signer} />}
        </p>
        {verdict.status === 'verified' && <p class="muted small">{t('credentialSignerHint')}</p>}
      </Part>
      <Part title={t('credentialChecks')}>
        <CheckList credential={credential} />
      </Part>
      {verdict.unsigned.length > 0 && (
        <Part title={t('credentialUnsigned')}>
          <p class="muted small">{t('credentialUnsignedHint')}</p>
          <p class="mono">
            <LongText text={verdict.unsigned.join(', ')} />
          </p>
        </Part>
      )}
      <Part title={t('credentialAbout')}>
        <CredentialFacts credential={credential} />
        {details.id && <CopyButton text={details.id} label={t('credentialCopyId')} />}
      </Part>
      <Part title={t('credentialCaptures')}>
        <CaptureList captures={captures} />
      </Part>
      <RawForm id={id} />
    </div>
  );
}

/** The mark, what it means, and any warnings. */
export function VerdictNotices({
  credential: { verdict, details },
}: Pick<Props, 'credential'>): JSX.Element {
  const [warnings, moreWarnings] = useShowMore(warningsBesideChecks(verdict));
  const mark = markOf(verdict, useTrust());
  const [, tone] = lookOfMark(mark);
  return (
    <>
      <Notice tone={tone} actions={details.missingContexts && <ContextsButton />}>
        <strong>{markText(mark)}.</strong> <Untrusted text={verdict.message} />{' '}
        {mark === 'distrusted' && t('credentialDistrusted')}
      </Notice>
      {warnings.map(({ message }, index) => (
        <Notice key={index} tone="caution">
          <Untrusted text={message} />
        </Notice>
      ))}
      {moreWarnings}
      {details.nonTransferable && <Notice>{t('credentialNonTransferable')}</Notice>}
    </>
  );
}

function Part({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section class="card stack part">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function ContextsButton(): JSX.Element {
  return (
    <button type="button" class="small" onClick={() => void openOptions({ view: 'contexts' })}>
      {t('credentialAddContext')}
    </button>
  );
}
