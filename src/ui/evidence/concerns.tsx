import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import type { Concern } from '../../inspect/assessment.ts';
import type { Summary } from '../../inspect/summary.ts';
import { Icon, type IconName } from '../controls/icon.tsx';
import { labelOf } from './claim-label.ts';
import type { Tone } from './mark.tsx';

const NAMED_ATTRIBUTES = 3;
const LABEL_LENGTH = 60;

const LOOKS: Partial<Record<Concern['kind'], [IconName, Tone]>> = {
  disputed: ['unequal', 'caution'],
  ai: ['spark', 'caution'],
  brokenIngredient: ['warning', 'caution'],
  corrected: ['clock', 'neutral'],
  unchecked: ['unknown', 'caution'],
  sealed: ['lock', 'neutral'],
  intact: ['unknown', 'neutral'],
};

export function lookOfConcern(kind: Concern['kind']): [IconName, Tone] {
  return LOOKS[kind] ?? ['fail', 'bad'];
}

/** In a word or two, as in "1 sealed". */
function concernText({ kind, count }: Concern): string {
  return t(`concern_${kind}`, { count });
}

/** As a sentence, which names the attributes in question. */
export function concernSentence(
  { kind, count }: Concern,
  { attributes, statedSigners }: Summary,
): string {
  // Each stated signer has at least one of the unchecked credentials, so here they have them all.
  if (kind === 'unchecked' && count === statedSigners.length)
    return t('lookUnconfirmed', { count });
  if (kind !== 'disputed' && kind !== 'corrected') return t(`look_${kind}`, { count });
  const labels = attributes
    .filter((one) => (kind === 'corrected' ? one.corrected : one.agreement === 'disagree'))
    .slice(0, NAMED_ATTRIBUTES)
    .map(({ name }) => labelOf(name))
    .map((label) => (label.length > LABEL_LENGTH ? `${label.slice(0, LABEL_LENGTH)}…` : label));
  if (count > labels.length) labels.push(t('lookMore', { count: count - labels.length }));
  return t(`look_${kind}`, { count, names: new Intl.ListFormat(t('language')).format(labels) });
}

/** What needs attention about a file, as badges. */
export function Concerns({ concerns }: { concerns: Concern[] }): JSX.Element {
  return (
    <>
      {concerns.map((concern) => {
        const [icon, tone] = lookOfConcern(concern.kind);
        return (
          <span key={concern.kind} class={`badge concern ${tone}`}>
            <Icon name={icon} />
            {concernText(concern)}
          </span>
        );
      })}
    </>
  );
}
