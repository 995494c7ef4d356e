import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64, toUtf8 } from '../base/bytes.ts';
import type { Value } from '../credential/verdict.ts';
import { assess, type Assessment, type Flaw, flawOf, increase, type Tally } from './assessment.ts';
import { claimsAbout, GROWING_ATTRIBUTES } from './attributes.ts';
import { bestName, compareNames, type NameClaim, namesIn } from './name.ts';
import { claimedTimeOf, type Inspected, type Trust } from './standing.ts';
import { valueKey } from './value-key.ts';

/** Twelve bytes of SHA-256 in base64. Nobody can find a value with the hash of another's. */
const HASH_LENGTH = 16;

/**
 * Enough of a file's credentials to assess it without reading them again. It is plain JSON, and
 * knows nothing of trust, so a change of trust rewrites nothing.
 */
export interface Digest {
  /** The signers of verified credentials, by issuer. */
  signers: Record<string, Testimony>;
  flawed: Partial<Record<Flaw, number>>;
}

interface Testimony {
  credentials: number;
  /** Its best name for the file. */
  name?: Omit<NameClaim, 'signer'>;
  /** When it last gave each value, by attribute and value with a line break between them. */
  said: Record<string, number>;
}

/** A signer's latest word on one attribute. */
interface Latest {
  time: number;
  values: Set<string>;
}

export function addToDigest(digest: Digest, key: string, credential: Omit<Inspected, 'id'>): void {
  const flaw = flawOf(credential);
  if (flaw) return void (digest.flawed[flaw] = (digest.flawed[flaw] ?? 0) + 1);

  const { verdict } = credential;
  const testimony = (digest.signers[verdict.issuer ?? ''] ??= { credentials: 0, said: {} });
  testimony.credentials++;
  // A credential is filed under its subjects, so only one with several needs them compared.
  const { subjects, claims } = verdict;
  const isAllAboutIt = subjects.length === 1 && claims.every((one) => one.subject === subjects[0]);
  const time = claimedTimeOf(credential);
  for (const { attribute, value } of isAllAboutIt ? claims : claimsAbout([key])(verdict)) {
    const statement = `${shorten(attribute)}\n${shorten(value)}`;
    testimony.said[statement] = Math.max(time, testimony.said[statement] ?? time);
  }
  for (const { signer: _, ...name } of namesIn(credential, [key])) {
    if (!testimony.name || compareNames(name, testimony.name) < 0) testimony.name = name;
  }
}

/** What `summaryOf` finds in the credentials. A file has a digest for each of its CIDs. */
export function assessDigests(digests: Digest[], trust: Trust): Assessment & { name?: string } {
  const tally: Tally = { signed: new Map(), flawed: new Map() };
  const names: NameClaim[] = [];
  const counted = new Map<string, Testimony[]>();
  for (const { signers, flawed } of digests) {
    for (const [flaw, count] of Object.entries(flawed)) increase(tally.flawed, flaw as Flaw, count);
    for (const [signer, testimony] of Object.entries(signers)) {
      increase(tally.signed, signer, testimony.credentials);
      if (testimony.name) names.push({ signer, ...testimony.name });
      if (trust.get(signer)?.trust === 'distrusted') continue;
      counted.set(signer, [...(counted.get(signer) ?? []), testimony]);
    }
  }
  return { ...assess(tally, compare([...counted.values()]), trust), name: bestName(names, trust) };
}

/** Counts the attributes on which these signers differ, from each other or from their own past. */
function compare(signers: Testimony[][]): { disputed: number; corrected: number } {
  const [disputed, corrected] = [new Set<string>(), new Set<string>()];
  const firstHeard = new Map<string, Set<string>>();
  for (const testimonies of signers) {
    const statements = testimonies
      .flatMap(({ said }) => Object.entries(said))
      .sort(([, a], [, b]) => b - a);
    const latest = new Map<string, Latest>();
    for (const [statement, time] of statements) {
      const [attribute = '', value = ''] = statement.split('\n');
      const word = latest.get(attribute) ?? { time, values: new Set() };
      latest.set(attribute, word);
      if (time === word.time) word.values.add(value);
      else if (!word.values.has(value)) corrected.add(attribute);
    }
    for (const [attribute, { values }] of latest) {
      const other = firstHeard.get(attribute);
      if (!other) firstHeard.set(attribute, values);
      else if (other.size !== values.size || [...values].some((value) => !other.has(value)))
        disputed.add(attribute);
    }
  }
  for (const attribute of GROWING_ATTRIBUTES) corrected.delete(shorten(attribute));
  return { disputed: disputed.size, corrected: corrected.size };
}

/** Equal for equal values, short, and on one line. What is kept as it is, is shorter than a hash. */
function shorten(value: Value): string {
  const text = valueKey(value);
  return text.length < HASH_LENGTH ? text : toBase64(sha256(toUtf8(text)).subarray(0, 12));
}
