export type { Claim, Verdict, Warning } from '../credential/verdict.ts';
export { type Challenges, createChallenge, createChallenges } from './challenges.ts';
export type { PresentedClaim } from './claims.ts';
export type { Expectations } from './expectations.ts';
export {
  type AttestationWallet,
  detectWallet,
  type FileRequest,
  requestPresentation,
} from './request.ts';
export { type PresentationResult, verifyPresentation } from './verify.ts';
