import type { Assessment } from './assessment.ts';
import { type Attribute, attributesOf, compareAttributes } from './attributes.ts';
import { shorten } from './digest.ts';
import type { Inspected, Trust } from './standing.ts';
import { type Summary, summaryOf } from './summary.ts';

/** So many of the newest credentials are in every brief. */
export const FIRST_CARDS = 4;

/** What a large file's page opens with: the assessment of all its credentials, and a few of them. */
export interface Brief<C extends Inspected = Inspected> {
  assessment: Assessment & { name?: string };
  attributes: BriefAttribute[];
  credentials: C[];
  /** The trust under which those were picked. Under another, other values may be current. */
  trust: [string, NonNullable<ReturnType<Trust['get']>>][];
}

export interface BriefAttribute {
  /** Its name, as `shorten` gives it. */
  key: string;
  /** The credentials that give its current value and the first rivals, or else say why it has none. */
  ids: string[];
  isDisputed: boolean;
  isCorrected: boolean;
  inAll: NonNullable<Attribute['inAll']>;
}

/** What `summaryOf` finds in all the credentials, but with only the first attributes. */
export function summaryOfBrief<C extends Inspected>(brief: Brief<C>, keys: string[]): Summary<C> {
  const trust = new Map(brief.trust);
  const attributes = brief.attributes.flatMap(({ key, ids, isDisputed, isCorrected, inAll }) => {
    // Only its own: one that was picked for another reason may hold a value that was replaced.
    const own = brief.credentials.filter(({ id }) => ids.includes(id));
    return attributesOf(own, keys, trust)
      .filter(({ name }) => shorten(name) === key)
      .map((attribute): Attribute<C> => {
        const agreement = isDisputed ? 'disagree' : attribute.agreement && 'agree';
        return { ...attribute, agreement, corrected: isCorrected, inAll };
      });
  });
  return {
    ...summaryOf(brief.credentials, keys, trust),
    ...brief.assessment,
    attributes: attributes.sort((a, b) => compareAttributes(a.name, b.name)),
  };
}
