export type { VerifyOptions } from './examination.ts';
export type { TrustList } from './trust-list.ts';
export { checkOptions } from './options.ts';
export type {
  Checks,
  Claim,
  Format,
  Outcome,
  Reason,
  Signer,
  Status,
  Value,
  Verdict,
  Warning,
  WarningCode,
} from './verdict.ts';
export { type Input, verify, verifyEach } from './verify.ts';
