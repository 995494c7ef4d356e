import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatTime } from '../../i18n/dates.ts';
import { t } from '../../i18n/text.ts';
import type { Assessment, Signatory } from '../../inspect/assessment.ts';
import type { Mark as MarkKind } from '../../inspect/mark.ts';
import type { Dating, Summary } from '../../inspect/summary.ts';
import { Icon } from '../controls/icon.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { useSigners } from '../hooks/signers.ts';
import { Concerns, concernSentence, lookOfConcern } from './concerns.tsx';
import { Mark } from './mark.tsx';
import { SignerChip, StatedSigner } from './signer-chip.tsx';
import './evidence.css';

const FIRST_SIGNERS = 3;
const MORE_SIGNERS = 50;

interface Props {
  summary: Summary;
  /** The marks of credentials that the view has explained already, one for each. */
  told?: MarkKind[];
  /** Drawn after each signer, such as a button that names it. */
  signerAction?: (signer: Signatory) => ComponentChildren;
}

/** Who vouches for a file, when, and what needs a look. */
export function SummaryView({ summary, told = [], signerAction }: Props): JSX.Element {
  const { signers, statedSigners, concerns } = summary;
  const untold = concerns.filter(
    ({ kind, count }) => count > told.filter((mark) => mark === kind).length,
  );
  const [shown, setShown] = useState(FIRST_SIGNERS);
  const named = useSigners();
  const isRenamed = ({ issuer, certified }: Signatory): boolean =>
    (named?.get(issuer)?.name ?? certified?.name) !== certified?.name;
  return (
    <dl class="summary">
      <dt>{t('summaryWho')}</dt>
      <dd>
        {signers.slice(0, shown).map((signer) => (
          <p key={signer.issuer} class="signatory">
            <SignerChip issuer={signer.issuer} certified={signer.certified} />
            <Mark mark={signer.mark} />
            {signer.certified?.list && (
              <span class="muted">
                <Untrusted
                  text={t(isRenamed(signer) ? 'signerConfirmedAs' : 'signerConfirmedBy', {
                    ...signer.certified,
                  })}
                />{' '}
                ·
              </span>
            )}
            <span class="muted">{t('summaryCredentials', { count: signer.credentials })}</span>
            {signerAction?.(signer)}
          </p>
        ))}
        {signers.length > shown && (
          <p>
            <button type="button" class="link" onClick={() => setShown(shown + MORE_SIGNERS)}>
              {t('summaryMoreSigners', { count: signers.length - shown })}
            </button>
          </p>
        )}
        {signers.length === 0 && (
          <p class="signatory">
            {t('summaryNobody')} {!told.includes(summary.mark) && <Mark mark={summary.mark} />}
          </p>
        )}
        {statedSigners.slice(0, FIRST_SIGNERS).map((name) => (
          <p key={name} class="signatory">
            {t('signerStates')} <StatedSigner name={name} />
          </p>
        ))}
      </dd>
      <dt>{t('summaryWhen')}</dt>
      <dd>{datingText(summary)}</dd>
      {(untold.length > 0 || concerns.length === 0) && (
        <>
          <dt>{t('summaryLook')}</dt>
          <dd class="looks">
            {untold.map((concern) => {
              const [icon, tone] = lookOfConcern(concern.kind);
              return (
                <p key={concern.kind} class={tone}>
                  <Icon name={icon} />
                  <Untrusted text={concernSentence(concern, summary)} />
                </p>
              );
            })}
            {concerns.length === 0 && <p class="muted">{t('summaryNoConcerns')}</p>}
          </dd>
        </>
      )}
    </dl>
  );
}

/** The same for one row of a list: the file's mark, its weightiest signer, and what is wrong. */
export function SummaryLine({
  mark,
  signers: [first],
  signerCount,
  concerns,
}: Assessment): JSX.Element {
  // A concern that is the file's mark, and is about its only credential or signer, would repeat it.
  const further = concerns.filter(({ kind, count }) => kind !== mark || (!first && count > 1));
  return (
    <div class="summary-line">
      <Mark mark={mark} />
      {first && <SignerChip issuer={first.issuer} certified={first.certified} />}
      {signerCount > 1 && (
        <span class="muted">{t('summaryMoreSigners', { count: signerCount - 1 })}</span>
      )}
      <Concerns concerns={further} />
    </div>
  );
}

export function datingText(dating: Dating): string {
  const { existedBy, stampedAt, claimedTime, hasUnconfirmedTimestamp } = dating;
  if (stampedAt && !(existedBy && existedBy <= stampedAt))
    return t('whenStamped', { time: formatTime(stampedAt) });
  const proof = hasUnconfirmedTimestamp ? 'whenUnconfirmed' : 'whenUnproven';
  const claim = claimedTime ? t('whenClaimed', { time: formatTime(claimedTime) }) : '';
  if (existedBy) return `${t('whenProven', { time: formatTime(existedBy) })} ${claim}`.trim();
  if (claim) return `${claim} ${t(proof)}`;
  return t(hasUnconfirmedTimestamp ? 'whenUnconfirmed' : 'whenUnknown');
}
