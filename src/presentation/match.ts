import { parseCid, subjectKey } from '../base/cid.ts';
import { asArray, isMap, type Json } from '../base/json.ts';
import type { Examination } from '../credential/examination.ts';
import { isPresentable } from '../credential/formats/index.ts';
import { canonicalKeyUrn } from '../credential/keys/key-urn.ts';
import { acceptsAnyOf } from './accepted.ts';
import type { Pattern, Query, Want } from './query.ts';

/** Maps each spelling of an identifier to one. */
type Spelling = (text: string) => string;

export interface Match {
  /** The query's wants that the credential meets. */
  wants: number[];
  /** The site named its file, by a CID that the credential itself uses. */
  named: boolean;
  /** It matches only because the wallet has hashed the file, which sharing it would reveal. */
  viaLink: boolean;
}

/**
 * A function that matches credentials against the query, by their signed content alone. `links`
 * maps each canonical CID of a hashed file to one key for that file.
 */
export function matcherOf(
  query: Query,
  links: Map<string, string> = new Map(),
): (examination: Examination) => Match | undefined {
  const spellings = new Map<string, string>();
  const exact: Spelling = (text) => {
    if (!spellings.has(text)) spellings.set(text, oneSpelling(text));
    return spellings.get(text) as string;
  };
  const linked: Spelling = (text) => links.get(exact(text)) ?? exact(text);
  const asked = query.wants.map((want, index) => ({
    want,
    index,
    cids: new Set(requiredSubjects(want)?.filter(parseCid)),
  }));

  return ({ verdict, details, matchable, securing }) => {
    if (!isPresentable(verdict)) return undefined;
    const mechanisms = securing?.() ?? [];
    const credential = matchable();
    const met = asked.filter(
      ({ want: { pattern, issuers, accepted = {}, typeSets } }) =>
        acceptsAnyOf(mechanisms, accepted) &&
        (issuers?.some((issuer) => exact(issuer) === verdict.issuer) ?? true) &&
        (typeSets?.some((types) => types.every((type) => details.expandedTypes.includes(type))) ??
          true) &&
        matches(pattern, credential, linked),
    );
    if (met.length === 0) return undefined;
    const directly = met.filter(({ want }) => matches(want.pattern, credential, exact));
    const keys = verdict.subjects.map(exact);
    return {
      // Answering a further want through a link would reveal the link without a warning.
      wants: (directly.length > 0 ? directly : met).map(({ index }) => index),
      named: directly.some(({ cids }) => keys.some((key) => cids.has(key))),
      viaLink: directly.length === 0,
    };
  };
}

/** The keys of the subjects of which a match must have one. Nothing if any subject will do. */
export function requiredSubjects({ pattern }: Want): string[] | undefined {
  return requiredTexts(pattern, ['credentialSubject', 'id'])?.map(subjectKey);
}

/** Texts that `count`, of which a match must have one at this path. Nothing if it need have none. */
export function requiredTexts(
  pattern: Pattern,
  path: string[],
  counts: (text: string) => boolean = () => true,
): string[] | undefined {
  const within = (part: Pattern, rest = path): string[] | undefined =>
    requiredTexts(part, rest, counts);
  if ('equals' in pattern) {
    const { equals } = pattern;
    return path.length === 0 && typeof equals === 'string' && counts(equals) ? [equals] : undefined;
  }
  if ('member' in pattern) {
    if (typeof pattern.member === 'number') return within(pattern.matches);
    return pattern.member === path[0] ? within(pattern.matches, path.slice(1)) : undefined;
  }
  if ('all' in pattern) {
    const found = pattern.all.map((part) => within(part)).filter((texts) => texts !== undefined);
    return found.length > 0 ? found.flat() : undefined;
  }
  const options = pattern.any.map((option) => within(option));
  return options.every((texts) => texts !== undefined) ? options.flat() : undefined;
}

function matches(pattern: Pattern, value: Json, spelling: Spelling): boolean {
  if ('member' in pattern && typeof pattern.member === 'number') {
    const item = asArray(value)[pattern.member];
    return item !== undefined && matches(pattern.matches, item, spelling);
  }
  if ('any' in pattern) return pattern.any.some((option) => matches(option, value, spelling));
  if ('all' in pattern) {
    // The members of one object are sought in one item; the items of a list, each in any.
    const describesObject =
      pattern.all.length > 0 &&
      pattern.all.every((part) => 'member' in part && typeof part.member === 'string');
    return (describesObject ? asArray(value) : [value]).some((item) =>
      pattern.all.every((part) => matches(part, item, spelling)),
    );
  }
  if (Array.isArray(value)) return value.some((item) => matches(pattern, item, spelling));

  // An identifier and an object with that `id` stand for the same thing.
  const node = isMap(value) ? value : { id: value };
  if ('member' in pattern) {
    const name = String(pattern.member);
    return Object.hasOwn(node, name) && matches(pattern.matches, node[name] ?? null, spelling);
  }
  const [held, wanted] = [node.id, pattern.equals];
  return typeof held === 'string' && typeof wanted === 'string'
    ? spelling(held) === spelling(wanted)
    : held === wanted;
}

/** One spelling for a CID, and for a key that is its own identifier. Other text stays as it is. */
export function oneSpelling(text: string): string {
  return canonicalKeyUrn(text) ?? subjectKey(text);
}
