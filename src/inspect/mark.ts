import type { Reason, Verdict } from '../credential/verdict.ts';
import { standingOf, type Trust } from './standing.ts';

/** Why a credential is invalid or unreadable, the gravest first. */
export const FAULTS = [
  'altered',
  'badSignature',
  'revoked',
  'suspended',
  'expired',
  'notYetValid',
  'invalid',
  'unreadable',
] as const;
export type Fault = (typeof FAULTS)[number];

/**
 * What people are shown in place of a verdict's status. Anyone can make a key, so a signature that
 * holds is only `signed` until the user has decided about its signer.
 */
export type Mark = 'trusted' | 'signed' | 'distrusted' | 'unchecked' | Unsigned | Fault;

/** Evidence that nobody signed, and that was checked as far as its kind can be. */
export type Unsigned = 'intact' | 'timestamp';

/** Only content that provably differs from what was signed is called altered. */
const FAULT_BY_REASON: Partial<Record<Reason, Fault>> = {
  'content-mismatch': 'altered',
  // The wallet compares evidence only with the file that carried it, or that a sidecar is named for.
  'file-mismatch': 'altered',
  'bad-signature': 'badSignature',
  revoked: 'revoked',
  suspended: 'suspended',
  expired: 'expired',
  'not-yet-valid': 'notYetValid',
};

export function markOf(verdict: Verdict, signers: Trust): Mark {
  const standing = standingOf({ verdict }, signers);
  if (standing === 'unverified') return faultOf(verdict) ?? unsignedKindOf(verdict) ?? 'unchecked';
  return standing === 'unknown' ? 'signed' : standing;
}

export function faultOf({ status, reason }: Verdict): Fault | undefined {
  if (status === 'malformed') return 'unreadable';
  if (status === 'invalid') return (reason && FAULT_BY_REASON[reason]) ?? 'invalid';
  return undefined;
}

export function unsignedKindOf(verdict: Verdict): Unsigned | undefined {
  if (verdict.reason !== 'no-proof' || !claimsNoSigner(verdict)) return undefined;
  if (verdict.checks.timestamp !== 'none') return 'timestamp';
  return verdict.checks.binding === 'pass' ? 'intact' : undefined;
}

/** A credential that lacks its proof still names a signer, so its signature is `unknown` instead. */
export function claimsNoSigner({ checks }: Verdict): boolean {
  return checks.signature === 'none';
}
