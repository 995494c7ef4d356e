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
  type Signatory,
} from './assessment.ts';
import { append, claimsFiledUnder, GROWING_ATTRIBUTES } from './attributes.ts';
import {
  bestDescription,
  type Description,
  type DescriptionClaim,
  descriptionsIn,
} from './description.ts';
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
  /** Its best description of the file, while it gives no name. */
  description?: DescriptionClaim;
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
  const time = claimedTimeOf(credential);
  for (const { attribute, value } of claimsFiledUnder(key, verdict)) {
    const statement = `${shorten(attribute)}\n${shorten(value)}`;
    testimony.said[statement] = Math.max(time, testimony.said[statement] ?? time);
  }
  for (const { signer: _, ...name } of namesIn(credential, [key])) {
    if (!testimony.name || compareNames(name, testimony.name) < 0) testimony.name = name;
  }
  if (testimony.name) delete testimony.description;
  else {
    for (const one of descriptionsIn(credential, key)) {
      if (!testimony.description || compareNames(one, testimony.description) < 0)
        testimony.description = one;
    }
  }
}

/** A trusted signer's description outranks an unknown one's, and a distrusted one's never counts. */
export function descriptionInDigests(
  digests: readonly Digest[],
  { signers }: Assessment,
): Description | undefined {
  const by = (wanted: Signatory['mark']): Description | undefined =>
    bestDescription(
      signers
        .filter(({ mark }) => mark === wanted)
        .flatMap(({ issuer }) => digests.flatMap((one) => one.signers[issuer]?.description ?? [])),
    );
  return by('trusted') ?? by('signed');
}

/** Where the signers who count differ. Attributes are as `shorten` gives them. */
export interface Differences {
  /** From each other: with two signers that do. */
  disputed: Map<string, [string, string]>;
  /** From their own past. */
  corrected: Set<string>;
}

/** What `summaryOf` finds in the credentials. A file has a digest for each of its CIDs. */
export function assessDigests(
  digests: readonly Digest[],
  trust: Trust,
  { disputed, corrected } = differencesIn(digests, trust),
): Assessment & { name?: string } {
  const tally = emptyTally();
  for (const { signers, flawed, disclosed = {} } of digests) {
    for (const [kind, count] of Object.entries(disclosed))
      increase(tally.disclosed, kind as Disclosure, count);
    for (const [flaw, count] of Object.entries(flawed)) increase(tally.flawed, flaw as Flaw, count);
    for (const [signer, testimony] of Object.entries(signers)) {
      increase(tally.signed, signer, testimony.credentials);
      if (testimony.certified) tally.certified.set(signer, testimony.certified);
    }
  }
  return {
    ...assess(tally, { disputed: disputed.size, corrected: corrected.size }, trust),
    name: bestName(digests.flatMap(namesInDigest), trust),
  };
}

export function namesInDigest({ signers }: Digest): NameClaim[] {
  return Object.entries(signers).flatMap(([signer, { name }]) => (name ? { signer, ...name } : []));
}

export function differencesIn(digests: readonly Digest[], trust: Trust): Differences {
  const signers = new Map<string, Testimony[]>();
  for (const [signer, testimony] of digests.flatMap((digest) => Object.entries(digest.signers)))
    if (trust.get(signer)?.trust !== 'distrusted') append(signers, signer, testimony);

  const { disputed, corrected }: Differences = { disputed: new Map(), corrected: new Set() };
  const firstHeard = new Map<string, { signer: string; word: string }>();
  for (const [signer, testimonies] of signers) {
    for (const [attribute, versions] of byAttribute(testimonies)) {
      // The usual case, in which there is nothing to compare.
      if (versions.length === 1 && signers.size === 1) continue;
      const time = versions.reduce((latest, one) => Math.max(latest, one.time), -Infinity);
      const latest = new Set(versions.filter((one) => one.time === time).map(({ value }) => value));
      if (versions.some(({ value }) => !latest.has(value))) corrected.add(attribute);
      const word = [...latest].sort().join('\n');
      const heard = firstHeard.get(attribute);
      if (!heard) firstHeard.set(attribute, { signer, word });
      else if (heard.word !== word) disputed.set(attribute, [heard.signer, signer]);
    }
  }
  for (const attribute of GROWING_ATTRIBUTES) corrected.delete(shorten(attribute));
  return { disputed, corrected };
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
export function shorten(value: Value): string {
  const text = valueKey(value);
  if (text.length <= LONGEST_KEPT) return text;
  return `#${toBase64(sha256(toUtf8(text)).subarray(0, HASH_BYTES))}`;
}
