import type { Examination } from '../credential/examination.ts';

/** A credential with its verdict. `id` tells it from every other. */
export type Inspected = Pick<Examination, 'verdict' | 'details'> & { id: string };

/** The user's view of signers, by issuer identifier. */
export type Trust = ReadonlyMap<string, { trust?: 'trusted' | 'distrusted' }>;

/** What a credential's word is worth, from most to least. */
export const STANDINGS = ['trusted', 'unknown', 'distrusted', 'unverified'] as const;
export type Standing = (typeof STANDINGS)[number];

export function standingOf({ verdict }: Pick<Inspected, 'verdict'>, signers: Trust): Standing {
  if (verdict.status !== 'verified' || verdict.issuer === undefined) return 'unverified';
  return signers.get(verdict.issuer)?.trust ?? 'unknown';
}

export function counts(standing: Standing): boolean {
  return standing === 'trusted' || standing === 'unknown';
}

/** The time that the signer claims, for ordering. An undated credential is older than any other. */
export function claimedTimeOf({ details }: Pick<Inspected, 'details'>): number {
  const time = Date.parse(details.claimedTime ?? '');
  return Number.isNaN(time) ? Number.MIN_SAFE_INTEGER : time;
}
