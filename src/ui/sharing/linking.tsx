import type { JSX } from 'preact';
import type { ClaimPath } from '../../credential/examination.ts';
import { t } from '../../i18n/text.ts';
import { claimsLeaving } from '../../presentation/disclosure.ts';
import type { Candidate } from '../../wallet/candidates.ts';
import { Icon } from '../controls/icon.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { claimLabel, isIdentifier } from '../evidence/claim-label.ts';

const NAMED_SITES = 3;

/** Whether two sites could tell that they saw one credential. Nothing for one that leaves whole. */
export function Linking(props: { candidate: Candidate; reveal?: ClaimPath[] }): JSX.Element | null {
  const { candidate, reveal = [] } = props;
  const { disclosable, batch, seenBy, holderKey } = candidate;
  if (!disclosable && !batch) return null;
  const identifier =
    disclosable && claimsLeaving(disclosable, reveal).find(({ path }) => isIdentifier(path));
  const isAlways = !disclosable || disclosable.isLinkable || holderKey !== undefined;
  const by = isAlways
    ? t('linkByProof')
    : identifier && t('linkByClaim', { name: claimLabel(identifier.path) });
  const isSeen = seenBy.length > 0 || batch?.isReused === true;

  function sentences(): string[] {
    const ranOut = batch?.isReused ? [t('linkBatchOut')] : [];
    if (isSeen) return [...ranOut, seenText(seenBy), by ? t('linkSeen', { by }) : t('linkNone')];
    if (!batch) return [by ? t('linkPossible', { by }) : t('linkNone')];
    const count = batch.unused;
    return [t('linkBatchOwn'), count > 0 ? t('linkBatchLeft', { count }) : t('linkBatchLast')];
  }
  const isSharp = isSeen && by !== undefined;
  return (
    <p class={`linking small ${isSharp ? 'caution-line' : 'muted'}`}>
      <Icon name={isSharp ? 'warning' : 'eye'} />
      <Untrusted text={sentences().join(' ')} />
    </p>
  );
}

function seenText(seenBy: string[]): string {
  const sites = seenBy.filter(Boolean);
  if (sites.length === 0) return t(seenBy.length > 0 ? 'linkSeenAsFile' : 'linkSeenByAnother');
  const names = sites.slice(0, NAMED_SITES).join(', ');
  const count = sites.length - NAMED_SITES;
  return t('linkSeenBy', { sites: count > 0 ? t('shareAndMore', { names, count }) : names });
}
