import { subjectKey } from '../base/cid.ts';
import type { Claim, Value, Verdict } from '../credential/verdict.ts';
import {
  claimedTimeOf,
  counts,
  type Inspected,
  type Standing,
  standingOf,
  STANDINGS,
  type Trust,
} from './standing.ts';
import { valueKey } from './value-key.ts';

/** Attributes that name a file, the best first. */
export const NAMING_ATTRIBUTES = ['name', 'title', 'file_name'];

/** Lists that a signer extends by signing them again, which corrects nothing. */
export const GROWING_ATTRIBUTES = [
  'parents',
  'children',
  'registrations',
  'uploads',
  'c2pa_exports',
];

/** What the file is comes first, then any other attribute by name, then the technical ones. */
const FIRST = [
  'name',
  'title',
  'description',
  'caption',
  'author',
  'time_created',
  'original_url',
  'project_id',
];
const LAST = [
  'parents',
  'children',
  'file_name',
  'media_type',
  'file_size',
  'sha256',
  'wacz',
  'proofmode',
  'registrations',
  'uploads',
  'c2pa_exports',
];

export const WELL_KNOWN_ATTRIBUTES = [...FIRST, ...LAST];

/** What one credential says of one attribute. */
export interface Version<C extends Inspected = Inspected> {
  credential: C;
  attribute: string;
  /** Absent when it is withheld, or when no signature proves it or the attribute's name. */
  value?: Value;
  standing: Standing;
  /** It counts, and its signer has said nothing later about this attribute. */
  latest: boolean;
}

/** A value, and the latest versions that give it, the weightiest first. */
export interface Position<C extends Inspected = Inspected> {
  value: Value;
  versions: Version<C>[];
}

export interface Attribute<C extends Inspected = Inspected> {
  name: string;
  /** Newest first, by the time that the signer claims. */
  versions: Version<C>[];
  /** The first is the current value. Empty when no version counts. */
  positions: Position<C>[];
  /** Absent unless several signers that count have spoken. */
  agreement?: 'agree' | 'disagree';
  /** A signer that counts has replaced one of its values with another. */
  corrected: boolean;
  /** In a brief, where `versions` has only the first: how many there are, and how many do not count. */
  inAll?: { versions: number; uncounted: number };
}

/** What these credentials say about the file or other subject that goes by these keys. */
export function attributesOf<C extends Inspected>(
  credentials: C[],
  keys: string[],
  signers: Trust,
): Attribute<C>[] {
  const claimsIn = claimsAbout(keys);
  const byName = new Map<string, Version<C>[]>();
  for (const credential of newestFirst(credentials)) {
    const { verdict, details } = credential;
    const standing = standingOf(credential, signers);
    const said =
      verdict.claims.length === 0 && details.attribute !== undefined
        ? [{ attribute: details.attribute, value: undefined }]
        : claimsIn(verdict);
    for (const { attribute, value } of said) {
      append(byName, attribute, { credential, attribute, value, standing, latest: false });
    }
  }
  return Array.from(byName, ([name, versions]) => weigh(name, versions)).sort((a, b) =>
    compareAttributes(a.name, b.name),
  );
}

/** The id settles a tie, so that the order of saving never decides a value. */
export function newestFirst<C extends Inspected>(credentials: C[]): C[] {
  return credentials
    .map((credential) => ({ credential, time: claimedTimeOf(credential) }))
    .sort((a, b) => b.time - a.time || (a.credential.id < b.credential.id ? -1 : 1))
    .map(({ credential }) => credential);
}

/** A subject without an identifier is the one looked at only in a credential that names none. */
export function claimsAbout(keys: string[]): (verdict: Verdict) => Claim[] {
  const known = new Map<string, boolean>();
  return ({ claims, subjects }) =>
    claims.filter(({ subject }) => {
      if (subject === '') return !subjects.some(Boolean);
      if (!known.has(subject)) known.set(subject, keys.includes(subjectKey(subject)));
      return known.get(subject);
    });
}

/** The same for a credential that the index files under this key, which mostly spares the comparing. */
export function claimsFiledUnder(key: string, verdict: Verdict): Claim[] {
  const { subjects, claims } = verdict;
  const isAllAboutIt = subjects.length === 1 && claims.every((one) => one.subject === subjects[0]);
  return isAllAboutIt ? claims : claimsAbout([key])(verdict);
}

function weigh<C extends Inspected>(name: string, versions: Version<C>[]): Attribute<C> {
  // A signer's values of one moment all stand: none of them can be said to replace another.
  const lastSpoke = new Map<string | undefined, number>();
  for (const version of versions.filter(({ standing }) => counts(standing))) {
    const { issuer } = version.credential.verdict;
    const time = claimedTimeOf(version.credential);
    if (!lastSpoke.has(issuer)) lastSpoke.set(issuer, time);
    version.latest = lastSpoke.get(issuer) === time;
  }

  const byValue = new Map<string, Position<C>>();
  const voices = new Set<string>();
  for (const version of byStanding(versions.filter(({ latest }) => latest))) {
    const { value, credential } = version;
    if (value === undefined) continue;
    const key = valueKey(value);
    const position = byValue.get(key) ?? { value, versions: [] };
    byValue.set(key, position);
    // A sealed and an opened copy of one attestation are one voice.
    const voice = `${credential.verdict.issuer} ${key}`;
    if (!voices.has(voice)) position.versions.push(version);
    voices.add(voice);
  }

  const positions = [...byValue.values()];
  const isAnyWithheld = versions.some(({ latest, value }) => latest && value === undefined);
  const agreement = agreementOf(positions, isAnyWithheld);
  const corrected =
    !GROWING_ATTRIBUTES.includes(name) &&
    versions.some(
      ({ standing, latest, value, credential }) =>
        counts(standing) &&
        !latest &&
        value !== undefined &&
        !voices.has(`${credential.verdict.issuer} ${valueKey(value)}`),
    );
  return { name, versions, positions, corrected, ...(agreement && { agreement }) };
}

/** A signer whose latest value is withheld, as in a report, may or may not agree with the rest. */
function agreementOf(positions: Position[], isAnyWithheld: boolean): Attribute['agreement'] {
  const heard = new Set(
    positions.flatMap(({ versions }) =>
      versions.map(({ credential }) => credential.verdict.issuer),
    ),
  ).size;
  if (heard < 2) return undefined;
  if (positions.some(({ versions }) => versions.length < heard)) return 'disagree';
  return isAnyWithheld ? undefined : 'agree';
}

/** The weightiest first. Equals keep their order. */
export function byStanding<V extends { standing: Standing }>(versions: V[]): V[] {
  return versions.toSorted((a, b) => STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing));
}

export function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function placeOf(name: string): number {
  return FIRST.includes(name) ? FIRST.indexOf(name) - FIRST.length : LAST.indexOf(name) + 1;
}

let collator: Intl.Collator | undefined;

export function compareAttributes(a: string, b: string): number {
  return (
    placeOf(a) - placeOf(b) ||
    (collator ??= new Intl.Collator('en', { numeric: true })).compare(a, b)
  );
}
