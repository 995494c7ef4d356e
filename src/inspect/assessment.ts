import { isAcceptable, type Signer } from '../credential/verdict.ts';
import { type Fault, faultOf, FAULTS, type Mark, type Unsigned, unsignedKindOf } from './mark.ts';
import type { Inspected, Trust } from './standing.ts';

/** Why a credential does not count, whoever the user trusts. */
export type Flaw = Fault | Unsigned | 'unchecked' | 'sealed';

/** What a sound signature says about how its file was made, whoever the signer is. */
export type Disclosure = 'ai' | 'brokenIngredient';

/** What may need a reader's attention, in the order in which it is told. */
export const CONCERNS = [
  'disputed',
  ...FAULTS,
  'distrusted',
  'ai',
  'brokenIngredient',
  'corrected',
  'unchecked',
  'sealed',
  'intact',
] as const;

export interface Concern {
  kind: (typeof CONCERNS)[number];
  /** Attributes for `disputed` and `corrected`; credentials for the rest. */
  count: number;
}

/** A signer of verified credentials. */
export interface Signatory {
  issuer: string;
  mark: Extract<Mark, 'trusted' | 'signed' | 'distrusted'>;
  credentials: number;
  /** For a signer that is known by a certificate: its name there, and the list that confirms it. */
  certified?: Signer;
}

/** Who vouches for a file, and what is wrong. */
export interface Assessment {
  /** The mark of its weightiest signer, or without one, of its gravest flaw. */
  mark: Mark;
  /** Trusted signers first and distrusted ones last; among equals, whoever signed more. */
  signers: Signatory[];
  /** How many there are in all: a list's row carries only the first few. */
  signerCount: number;
  concerns: Concern[];
}

/** Credentials counted without regard to trust, so that a stored count outlasts a change of it. */
export interface Tally {
  /** Verified credentials, by issuer. */
  signed: Map<string, number>;
  flawed: Map<Flaw, number>;
  disclosed: Map<Disclosure, number>;
  /** By issuer. */
  certified: Map<string, Signer>;
}

const GRAVEST_FIRST = [...FAULTS, 'unchecked', 'intact', 'timestamp'] as const;
const WEIGHT: Signatory['mark'][] = ['trusted', 'signed', 'distrusted'];

/** What a list can be narrowed to: a signer's mark, or a concern, with every fault as `invalid`. */
export const SOUGHT = [
  'trusted',
  'signed',
  'distrusted',
  'disputed',
  'corrected',
  'invalid',
  'unchecked',
  'sealed',
] as const;
export type Sought = (typeof SOUGHT)[number];

export function shows({ signers, concerns }: Assessment, sought: Sought): boolean {
  const kinds: readonly string[] = sought === 'invalid' ? FAULTS : [sought];
  return (
    signers.some(({ mark }) => mark === sought) || concerns.some(({ kind }) => kinds.includes(kind))
  );
}

/** Nothing for a verified credential. */
export function flawOf({ verdict }: Pick<Inspected, 'verdict'>): Flaw | undefined {
  if (verdict.status === 'verified' && verdict.issuer !== undefined) return undefined;
  if (verdict.reason === 'needs-key') return 'sealed';
  return faultOf(verdict) ?? unsignedKindOf(verdict) ?? 'unchecked';
}

export function disclosuresOf({ verdict }: Pick<Inspected, 'verdict'>): Disclosure[] {
  const found: Disclosure[] = [];
  if (!isAcceptable(verdict) || verdict.checks.signature !== 'pass') return found;
  if (verdict.claims.some(({ attribute, value }) => attribute === 'ai_generated' && value === true))
    found.push('ai');
  if (verdict.warnings.some(({ code }) => code === 'broken-ingredient'))
    found.push('brokenIngredient');
  return found;
}

export function emptyTally(): Tally {
  return { signed: new Map(), flawed: new Map(), disclosed: new Map(), certified: new Map() };
}

export function tallyOf(credentials: Inspected[]): Tally {
  const tally = emptyTally();
  for (const credential of credentials) {
    const flaw = flawOf(credential);
    const { issuer = '', signer } = credential.verdict;
    if (flaw) increase(tally.flawed, flaw);
    else increase(tally.signed, issuer);
    if (!flaw && signer) tally.certified.set(issuer, signer);
    for (const disclosure of disclosuresOf(credential)) increase(tally.disclosed, disclosure);
  }
  return tally;
}

export function increase<Key>(counts: Map<Key, number>, key: Key, by = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + by);
}

/** `attributes` counts those that are disputed or corrected among the signers who count. */
export function assess(
  { signed, flawed, disclosed, certified }: Tally,
  attributes: { disputed: number; corrected: number },
  trust: Trust,
): Assessment {
  const signers = Array.from(signed, ([issuer, credentials]): Signatory => {
    const mark = trust.get(issuer)?.trust ?? 'signed';
    const certificate = certified.get(issuer);
    return { issuer, mark, credentials, ...(certificate && { certified: certificate }) };
  }).sort(
    (a, b) =>
      WEIGHT.indexOf(a.mark) - WEIGHT.indexOf(b.mark) ||
      b.credentials - a.credentials ||
      (a.issuer < b.issuer ? -1 : 1),
  );
  const counts = new Map<Concern['kind'] | Flaw, number>([...flawed, ...disclosed])
    .set('disputed', attributes.disputed)
    .set('corrected', attributes.corrected);
  for (const { mark, credentials } of signers) {
    if (mark === 'distrusted') increase(counts, mark, credentials);
  }
  return {
    mark: signers[0]?.mark ?? GRAVEST_FIRST.find((flaw) => flawed.has(flaw)) ?? 'unchecked',
    signers,
    signerCount: signers.length,
    concerns: CONCERNS.map((kind) => ({ kind, count: counts.get(kind) ?? 0 })).filter(
      ({ count }) => count > 0,
    ),
  };
}
