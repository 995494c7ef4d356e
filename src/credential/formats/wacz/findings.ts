import type { Outcome } from '../../verdict.ts';

export interface Check {
  outcome: Outcome;
  /** A stable code; absent when the check passed or does not apply. */
  code?: string;
  message: string;
}

export const pass = (message: string): Check => ({ outcome: 'pass', message });
export const none = (message: string): Check => ({ outcome: 'none', message });
export const fail = (code: string, message: string): Check => ({ outcome: 'fail', code, message });
export const unknown = (code: string, message: string): Check => ({
  outcome: 'unknown',
  code,
  message,
});

/** Names of the entries that are at fault. */
export interface EntryFaults {
  altered: string[];
  missing: string[];
  /** Listed without a SHA-256 hash, encrypted, or compressed in an unknown way. */
  unchecked: string[];
  unlisted: string[];
  duplicated: string[];
}

/** What the archive's signature states. Proven only as far as the checks say. */
export interface WaczSignature {
  kind: 'anonymous' | 'domain';
  /** SHA-256 of the signing key's SubjectPublicKeyInfo, in hexadecimal. */
  keySha256?: string;
  curve?: string;
  hash?: 'SHA-256';
  encoding?: 'der' | 'ieee-p1363';
  /** When the signer says that it signed. The signature does not cover this. */
  claimedTime?: string;
  domain?: string;
  certificate?: { sha256: string; notBefore: string; notAfter: string };
  /** The list that confirms the certificate. */
  list?: string;
  /** Present only when the timestamp check passed. */
  timestamp?: { time: string; rootSha256: string };
}
