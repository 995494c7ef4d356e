export { attest, type Attestations, type AttestOptions } from './attest/attest.ts';
export * from './credential/index.ts';
