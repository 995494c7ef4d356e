import type { CID } from 'multiformats/cid';

export type Status = 'verified' | 'invalid' | 'unverifiable' | 'malformed';

/** From best to worst. */
export const STATUS_ORDER: readonly Status[] = ['verified', 'unverifiable', 'invalid', 'malformed'];

export type Format = 'authattr' | 'data-integrity' | 'jwt' | 'sd-jwt' | 'c2pa' | 'wacz' | 'ots';

/** `unknown`: the check could not be made. `none`: it does not apply. */
export type Outcome = 'pass' | 'fail' | 'unknown' | 'none';

export interface Checks {
  model: Outcome;
  signature: Outcome;
  /** Whether the signing key is the issuer's. */
  issuer: Outcome;
  validity: Outcome;
  revocation: Outcome;
  /** Evidence beside the signature: it never changes the status. */
  timestamp: Outcome;
  /** Whether it is about the file at hand. `none` for a credential that is judged without one. */
  binding: Outcome;
}

/**
 * Every reason, with the status that it gives. Where several apply, the first listed is reported:
 * a forgery matters more than its dates.
 */
export const REASONS = {
  'too-large': 'malformed',
  'too-deep': 'malformed',
  unreadable: 'malformed',
  truncated: 'malformed',
  'damaged-text': 'malformed',
  'duplicate-key': 'malformed',
  'not-a-credential': 'malformed',
  'bad-model': 'malformed',
  'protected-term': 'malformed',
  'undefined-term': 'malformed',
  'weak-key': 'invalid',
  'empty-message-signature': 'invalid',
  'content-mismatch': 'invalid',
  'bad-signature': 'invalid',
  'unsafe-context': 'invalid',
  'issuer-mismatch': 'invalid',
  'wrong-challenge': 'invalid',
  'wrong-domain': 'invalid',
  'file-mismatch': 'invalid',
  revoked: 'invalid',
  suspended: 'invalid',
  expired: 'invalid',
  'not-yet-valid': 'invalid',
  'no-proof': 'unverifiable',
  'unsupported-proof': 'unverifiable',
  'unknown-context': 'unverifiable',
  'needs-key': 'unverifiable',
  'remote-manifest': 'unverifiable',
  'needs-file': 'unverifiable',
  'file-unconfirmed': 'unverifiable',
  'certificate-expired': 'unverifiable',
  'issuer-unconfirmed': 'unverifiable',
  'revocation-unknown': 'unverifiable',
} as const satisfies Record<string, Status>;

export type Reason = keyof typeof REASONS;

/** A value of the IPLD data model, which holds all of JSON. */
export type Value =
  null | boolean | number | bigint | string | Uint8Array | CID | Value[] | { [key: string]: Value };

export interface Claim {
  /** One of the verdict's `subjects`; empty for a subject that has no identifier. */
  subject: string;
  attribute: string;
  value: Value;
}

export type WarningCode =
  | 'added-context'
  | 'answers-from-backup'
  | 'broken-ingredient'
  | 'claim-contradicts-file'
  | 'earlier-context'
  | 'future-time'
  | 'identity-unchecked'
  | 'inline-context'
  | 'issuer-unreachable'
  | 'key-no-longer-listed'
  | 'loose-terms'
  | 'maker-fault'
  | 'not-holder-bound'
  | 'other-file-mismatch'
  | 'other-signer'
  | 'status-list-issuer'
  | 'status-list-outdated'
  | 'status-message-unread'
  | 'status-not-refreshed'
  | 'stored-answer'
  | 'terms-unchecked'
  | 'timestamp-failed'
  | 'timestamp-unconfirmed'
  | 'timestamp-unvouched'
  | 'validity-not-shown';

/** Something to know that does not change the status. */
export interface Warning {
  code: WarningCode;
  message: string;
  /** For `stored-answer`: which check rests on it, where it came from, and when. */
  answer?: { check: keyof Checks; host: string; url: string; fetchedAt: string };
}

export interface Signer {
  /** What the certificate states, which anyone can make it state. */
  name: string;
  /** The trust list that confirms the name. Absent if none does. */
  list?: string;
}

export interface Verdict {
  status: Status;
  /** Absent when verified. */
  reason?: Reason;
  /** One plain sentence: the cause and what to do about it. */
  message: string;
  checks: Checks;
  /** Absent when the input could not be read far enough to tell. */
  format?: Format;
  issuer?: string;
  /** For a signer that is known by a certificate. */
  signer?: Signer;
  subjects: string[];
  /** Signed content only: empty unless a signature that holds covers it. */
  claims: Claim[];
  /** Dotted paths of what the proof does not cover. */
  unsigned: string[];
  warnings: Warning[];
}

/** One thing that stands between a credential and `verified`. */
export interface Problem {
  reason: Reason;
  message: string;
}

export type Findings = Partial<Omit<Verdict, 'status' | 'reason' | 'message' | 'checks'>> & {
  checks: Partial<Checks>;
  problems: Problem[];
};

const PRECEDENCE = Object.keys(REASONS);

/** The one place where a status is decided. Checks that are not given do not apply. */
export function conclude(found: Findings): Verdict {
  const { checks, problems, format, issuer, signer } = found;
  const [worst] = problems.toSorted(
    (a, b) => PRECEDENCE.indexOf(a.reason) - PRECEDENCE.indexOf(b.reason),
  );
  // Member by member: spreading objects here took a sixth of a credential's time.
  const verdict = { status: worst ? REASONS[worst.reason] : 'verified' } as Verdict;
  if (worst) verdict.reason = worst.reason;
  verdict.message = worst?.message ?? 'The signature holds, and the key is the issuer’s.';
  verdict.checks = {
    model: checks.model ?? 'none',
    signature: checks.signature ?? 'none',
    issuer: checks.issuer ?? 'none',
    validity: checks.validity ?? 'none',
    revocation: checks.revocation ?? 'none',
    timestamp: checks.timestamp ?? 'none',
    binding: checks.binding ?? 'none',
  };
  if (format) verdict.format = format;
  if (issuer !== undefined) verdict.issuer = issuer;
  if (signer) verdict.signer = signer;
  verdict.subjects = found.subjects ?? [];
  verdict.claims = found.claims ?? [];
  verdict.unsigned = found.unsigned ?? [];
  verdict.warnings = found.warnings ?? [];
  return verdict;
}

/** Nothing is known against it, so it may be saved and presented. */
export function isAcceptable({ status }: Verdict): boolean {
  return status === 'verified' || status === 'unverifiable';
}

/** Nobody, unless the signature holds and the key is the issuer's. */
export function provenIssuer({ issuer, checks }: Verdict): string | undefined {
  return checks.signature === 'pass' && checks.issuer === 'pass' ? issuer : undefined;
}

/** The verdict on input that could not be read as a credential at all. */
export function refuse(problem: Problem, format?: Format): Verdict {
  return conclude({
    checks: { model: 'fail', signature: 'unknown', issuer: 'unknown' },
    problems: [problem],
    ...(format && { format }),
  });
}
