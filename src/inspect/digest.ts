import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64, toUtf8 } from '../base/bytes.ts';
import type { Signer, Value } from '../credential/verdict.ts';
import {
  assess,
  type Assessment,
  type Disclosure,
  disclosuresOf,
  emptyTally,
  type Flaw,
  flawOf,
  increase,
} from './assessment.ts';
import { append, claimsAbout, GROWING_ATTRIBUTES } from './attributes.ts';
import { bestName, compareNames, type NameClaim, namesIn } from './name.ts';
import { claimedTimeOf, type Inspected, type Trust } from './standing.ts';
import { valueKey } from './value-key.ts';

/** Most values fit, which spares an import the time of hashing them. */
const LONGEST_KEPT = 80;
const HASH_BYTES = 16;

/**
 * Enough of a file's credentials to assess it without reading them again. It is plain JSON, and
 * knows nothing of trust, so a change of trust rewrites nothing.
 */
export interface Digest {
  /** The signers of verified credentials, by issuer. */
  signers: Record<string, Testimony>;
  flawed: Partial<Record<Flaw, number>>;
  disclosed?: Partial<Record<Disclosure, number>>;
}

interface Testimony {
  credentials: number;
  certified?: Signer;
  /** Its best name for the file. */
  name?: Omit<NameClaim, 'signer'>;
  /** When it last gave each value, by attribute and value with a line break between them. */
  said: Record<string, number>;
}

export function addToDigest(digest: Digest, key: string, credential: Omit<Inspected, 'id'>): void {
  for (const kind of disclosuresOf(credential))
    digest.disclosed = { ...digest.disclosed, [kind]: (digest.disclosed?.[kind] ?? 0) + 1 };
  const flaw = flawOf(credential);
  if (flaw) return void (digest.flawed[flaw] = (digest.flawed[flaw] ?? 0) + 1);

  const { verdict } = credential;
  const testimony = (digest.signers[verdict.issuer ?? ''] ??= { credentials: 0, said: {} });
  testimony.credentials++;
  if (verdict.signer) testimony.certified = verdict.signer;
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
  const tally = emptyTally();
  const names: NameClaim[] = [];
  const counted = new Map<string, Testimony[]>();
  for (const { signers, flawed, disclosed = {} } of digests) {
    for (const [kind, count] of Object.entries(disclosed))
      increase(tally.disclosed, kind as Disclosure, count);
    for (const [flaw, count] of Object.entries(flawed)) increase(tally.flawed, flaw as Flaw, count);
    for (const [signer, testimony] of Object.entries(signers)) {
      increase(tally.signed, signer, testimony.credentials);
      if (testimony.certified) tally.certified.set(signer, testimony.certified);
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
  const firstHeard = new Map<string, string>();
  for (const testimonies of signers) {
    for (const [attribute, versions] of byAttribute(testimonies)) {
      // The usual case, in which there is nothing to compare.
      if (versions.length === 1 && signers.length === 1) continue;
      const time = versions.reduce((latest, one) => Math.max(latest, one.time), -Infinity);
      const latest = new Set(versions.filter((one) => one.time === time).map(({ value }) => value));
      if (versions.some(({ value }) => !latest.has(value))) corrected.add(attribute);
      const word = [...latest].sort().join('\n');
      if (!firstHeard.has(attribute)) firstHeard.set(attribute, word);
      else if (firstHeard.get(attribute) !== word) disputed.add(attribute);
    }
  }
  for (const attribute of GROWING_ATTRIBUTES) corrected.delete(shorten(attribute));
  return { disputed: disputed.size, corrected: corrected.size };
}

function byAttribute(testimonies: Testimony[]): Map<string, { value: string; time: number }[]> {
  const versions = new Map<string, { value: string; time: number }[]>();
  for (const { said } of testimonies) {
    for (const statement of Object.keys(said)) {
      const cut = statement.indexOf('\n');
      append(versions, statement.slice(0, cut), {
        value: statement.slice(cut + 1),
        time: said[statement] ?? 0,
      });
    }
  }
  return versions;
}

/** Equal for equal values, short, and on one line. No value's key starts as a hash does. */
function shorten(value: Value): string {
  const text = valueKey(value);
  if (text.length <= LONGEST_KEPT) return text;
  return `#${toBase64(sha256(toUtf8(text)).subarray(0, HASH_BYTES))}`;
}
