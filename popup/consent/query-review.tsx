import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { isSigned, type Query } from '../../src/presentation/query.ts';
import { initialSelection, judgeSelection } from '../../src/presentation/selection.ts';
import { EmptyState } from '../../src/ui/controls/layout.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { requireDataConsent } from '../../src/ui/online/data-consent.ts';
import { CandidateList } from '../../src/ui/sharing/candidate-list.tsx';
import { useChoices } from '../../src/ui/sharing/use-choices.ts';
import type { Offering } from '../../src/wallet/offering.ts';
import type { Choice } from '../../src/wallet/present.ts';
import { Decision } from './decision.tsx';

const SHOWN_REASONS = 3;
const REASON_LENGTH = 300;

/** By request. A lock clears the review away, and must not tick again what the user unticked. */
const lastChoices = new Map<string, Choice[]>();

interface Props extends Offering {
  id: string;
  query: Query;
}

export function QueryReview({ id, query, ...found }: Props): JSX.Element {
  const { candidates } = found;
  const choices = useChoices(
    candidates,
    () => initialSelection(query, candidates),
    lastChoices.get(id),
  );
  lastChoices.set(id, choices.all);
  const judgement = judgeSelection(query, choices.all);
  const count = choices.all.length;
  const answerable = candidates.length > 0 || judgement === 'complete';

  async function share(): Promise<void> {
    await requireDataConsent('share');
    await call('shareWithSite', { id, choices: choices.all });
  }

  function summary(): string {
    if (judgement === 'surplus') return t('consentSurplus');
    if (judgement === 'incomplete') return t(count > 0 ? 'consentIncomplete' : 'consentNoneChosen');
    return count > 0 ? t('consentLeaving', { count }) : t('consentPseudonymOnly');
  }

  return (
    <>
      <div class="consent-body stack">
        <p>{t(query.wants.length > 0 ? 'consentAsks' : 'consentAsksToSignIn')}</p>
        <Reasons query={query} />
        {query.wants.some(({ hasIssuerList }) => hasIssuerList) && (
          <p class="muted small">{t('consentIssuerList')}</p>
        )}
        <CandidateList {...found} choices={choices} />
        {candidates.length === 0 && (query.wants.length > 0 || !answerable) && (
          <EmptyState icon="search" title={t('consentNoMatch')}>
            {t('consentNoMatchHint')}
          </EmptyState>
        )}
        {answerable && (
          <p class="muted small">{t(isSigned(query) ? 'consentPseudonym' : 'consentBare')}</p>
        )}
      </div>
      <Decision
        id={id}
        approval={{ label: t('consentShare'), run: judgement === 'complete' ? share : undefined }}
      >
        {answerable && summary()}
      </Decision>
    </>
  );
}

/** The site's own words, kept short and on one line, so that they cannot pose as the wallet's. */
function Reasons({ query }: { query: Query }): JSX.Element | null {
  const texts = query.wants.map(({ reason = '' }) => reason.replace(/\s+/g, ' ').trim());
  const reasons = [...new Set(texts)].filter(Boolean).slice(0, SHOWN_REASONS);
  if (reasons.length === 0) return null;
  return (
    <figure class="reasons">
      <figcaption class="muted small">{t('consentReason')}</figcaption>
      {reasons.map((text) => (
        <blockquote key={text}>
          “
          <Untrusted
            text={text.length > REASON_LENGTH ? `${text.slice(0, REASON_LENGTH)}…` : text}
          />
          ”
        </blockquote>
      ))}
    </figure>
  );
}
