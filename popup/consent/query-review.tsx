import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { isSigned, type Query } from '../../src/presentation/query.ts';
import {
  carriesPseudonym,
  initialSelection,
  judgeSelection,
} from '../../src/presentation/selection.ts';
import { EmptyState } from '../../src/ui/controls/layout.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { requireDataConsent } from '../../src/ui/online/data-consent.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { CandidateList } from '../../src/ui/sharing/candidate-list.tsx';
import { leavingText } from '../../src/ui/sharing/leaving-text.ts';
import { NotOffered } from '../../src/ui/sharing/not-offered.tsx';
import { type Ticks, useChoices } from '../../src/ui/sharing/use-choices.ts';
import type { Offering } from '../../src/wallet/offering.ts';
import { Decision } from './decision.tsx';

const SHOWN_REASONS = 3;
const REASON_LENGTH = 300;

/** By request. A lock clears the review away, and must not tick again what the user unticked. */
const lastTicks = new Map<string, Ticks>();

interface Props extends Offering {
  id: string;
  query: Query;
  /** The address that gets the answer, unless a page does. */
  postsTo?: string;
}

export function QueryReview({ id, query, postsTo, ...found }: Props): JSX.Element {
  const { candidates } = found;
  const choices = useChoices(candidates, () => initialSelection(query, candidates), {
    query,
    earlier: lastTicks.get(id),
  });
  lastTicks.set(id, choices.ticks);
  const judgement = judgeSelection(query, choices.all);
  const count = choices.all.length;
  const isAnyHeldBack = found.unprovable + found.underivable > 0;
  const answerable = candidates.length > 0 || judgement === 'complete';

  async function share(): Promise<void> {
    await (postsTo ? requireHostAccess([postsTo], 'share') : requireDataConsent('share'));
    await call('shareWithSite', { id, choices: choices.all });
  }

  function opening(): string {
    if (query.wants.length === 0) return t('consentAsksToSignIn');
    const isByClaim = candidates.length > 0 && candidates.every(({ disclosable }) => disclosable);
    return t(isByClaim ? 'consentAsksByClaim' : 'consentAsks');
  }

  function summary(): string {
    if (candidates.some((one) => choices.of(one) && choices.claimsOf(one)?.fallsShort))
      return t('consentClaimNeeded');
    if (judgement === 'surplus') return t('consentSurplus');
    if (judgement === 'incomplete') return t(count > 0 ? 'consentIncomplete' : 'consentNoneChosen');
    return count > 0 ? leavingText(choices.all) : t('consentPseudonymOnly');
  }

  function signature(): string {
    if (!isSigned(query)) return t('consentBare');
    const signing = count > 0 ? choices.all : candidates;
    return t(carriesPseudonym(query, signing) ? 'consentPseudonym' : 'consentOwnKey');
  }

  return (
    <>
      <div class="consent-body stack">
        <p>{opening()}</p>
        <Reasons query={query} />
        {query.wants.some(({ hasIssuerList }) => hasIssuerList) && (
          <p class="muted small">{t('consentIssuerList')}</p>
        )}
        <CandidateList {...found} choices={choices} />
        <NotOffered {...found} />
        {candidates.length === 0 && (query.wants.length > 0 || !answerable) && (
          <EmptyState
            icon="search"
            title={t(isAnyHeldBack ? 'consentNoneOffered' : 'consentNoMatch')}
          >
            {t('consentNoMatchHint')}
          </EmptyState>
        )}
        {answerable && <p class="muted small">{signature()}</p>}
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
