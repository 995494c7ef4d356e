import { parseCid, subjectKey } from '../base/cid.ts';
import { asArray, isMap, type Json, type JsonObject } from '../base/json.ts';
import type { ClaimPath, Details, Examination } from '../credential/examination.ts';
import { isPresentable } from '../credential/formats/index.ts';
import { canonicalKeyUrn } from '../credential/keys/key-urn.ts';
import { acceptsAnyOf } from './accepted.ts';
import type { Sought } from './disclosure.ts';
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
  /** For a credential that is shown claim by claim: what each of those wants rests on. */
  sought?: Record<number, Sought>;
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
    const eligible = asked.filter(
      ({ want: { issuers, accepted = {}, typeSets, format } }) =>
        acceptsAnyOf(mechanisms, accepted) &&
        (issuers?.some((issuer) => exact(issuer) === verdict.issuer) ?? true) &&
        (typeSets?.some((types) => types.every((type) => hasType(details, type, format))) ?? true),
    );
    const meeting = (among: typeof asked, spelling: Spelling) =>
      among.flatMap((one) => {
        const { pattern, sdJwtVcPattern } = one.want;
        const found =
          locate(pattern, credential, [], spelling) ??
          (sdJwtVcPattern && locate(sdJwtVcPattern, credential, [], spelling));
        return found ? { ...one, found } : [];
      });
    const met = meeting(eligible, linked);
    if (met.length === 0) return undefined;
    const directly = meeting(met, exact);
    // Answering a further want through a link would reveal the link without a warning.
    const answered = directly.length > 0 ? directly : met;
    const keys = verdict.subjects.map(exact);
    return {
      wants: answered.map(({ index }) => index),
      named: directly.some(({ cids }) => keys.some((key) => cids.has(key))),
      viaLink: directly.length === 0,
      ...(details.isSelective && {
        sought: Object.fromEntries(
          answered.map(({ index, want, found }) => [
            index,
            { all: [found, ...typesSought(want, credential, details)] },
          ]),
        ),
      }),
    };
  };
}

/** A verifier of `jwt_vc_json` processes no JSON-LD, so it may name a type as it is written. */
function hasType({ types, expandedTypes }: Details, type: string, format: Want['format']): boolean {
  return expandedTypes.includes(type) || (format === 'jwt_vc_json' && types.includes(type));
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

/** Where the value at `path` meets the pattern. Nothing if it does not. */
function locate(
  pattern: Pattern,
  value: Json,
  path: ClaimPath,
  spelling: Spelling,
): Sought | undefined {
  const pathOfItem = (at: number): ClaimPath => (Array.isArray(value) ? [...path, at] : path);
  if ('member' in pattern && typeof pattern.member === 'number') {
    const item = asArray(value)[pattern.member];
    if (item === undefined) return undefined;
    return locate(pattern.matches, item, pathOfItem(pattern.member), spelling);
  }
  if ('any' in pattern) {
    const any = pattern.any.flatMap((option) => locate(option, value, path, spelling) ?? []);
    return any.length > 0 ? { any } : undefined;
  }
  // The members of one object are sought in one item; the items of a list, each in any.
  if (Array.isArray(value) && (!('all' in pattern) || describesObject(pattern.all))) {
    const items = value.flatMap(
      (item, at) => locate(pattern, item, pathOfItem(at), spelling) ?? [],
    );
    return items.length > 0 ? { items } : undefined;
  }
  if ('all' in pattern) {
    // To accept any credential is not to ask for all that it says.
    if (pattern.all.length === 0 && path.length > 0) return { path, isTested: false };
    const all: Sought[] = [];
    for (const part of pattern.all) {
      const found = locate(part, value, path, spelling);
      if (!found) return undefined;
      all.push(found);
    }
    return { all };
  }

  // An identifier and an object with that `id` stand for the same thing.
  const node = isMap(value) ? value : { id: value };
  const pathOfMember = (name: string): ClaimPath => (isMap(value) ? [...path, name] : path);
  if ('member' in pattern) {
    const name = String(pattern.member);
    if (!Object.hasOwn(node, name)) return undefined;
    return locate(pattern.matches, node[name] ?? null, pathOfMember(name), spelling);
  }
  const [held, wanted] = [node.id, pattern.equals];
  const isEqual =
    typeof held === 'string' && typeof wanted === 'string'
      ? spelling(held) === spelling(wanted)
      : held === wanted;
  return isEqual ? { path: pathOfMember('id'), isTested: true } : undefined;
}

function describesObject(parts: Pattern[]): boolean {
  return (
    parts.length > 0 && parts.every((part) => 'member' in part && typeof part.member === 'string')
  );
}

/** A want's `typeSets` test the credential's types, which its issuer may have made optional. */
function typesSought({ typeSets }: Want, credential: JsonObject, { types }: Details): Sought[] {
  if (!typeSets) return [];
  const all = types.map((equals) => ({ member: 'type', matches: { equals } }));
  return all.flatMap((pattern) => locate(pattern, credential, [], String) ?? []);
}

/** One spelling for a CID, and for a key that is its own identifier. Other text stays as it is. */
export function oneSpelling(text: string): string {
  return canonicalKeyUrn(text) ?? subjectKey(text);
}
