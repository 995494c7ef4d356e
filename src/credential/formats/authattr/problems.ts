import { quote } from '../../malformed.ts';
import type { Problem } from '../../verdict.ts';
import type { Attestation } from './attestation.ts';
import { findAccident } from './damage.ts';

export const PROBLEMS = {
  noProof: {
    reason: 'no-proof',
    message: 'This copy has no proof, so anyone could have written it; get the signed original.',
  },
  weakKey: {
    reason: 'weak-key',
    message: 'The signing key is a weak one that lets anyone sign anything; do not rely on this.',
  },
  emptyMessage: {
    reason: 'empty-message-signature',
    message:
      'The signature covers an empty message, through a bug in Authenticated Attributes before 22 August 2024, so it fits any content; the signer must attest again.',
  },
  badSignature: {
    reason: 'bad-signature',
    message: 'The signature was not made by this key for this content; do not rely on this copy.',
  },
  wrongIssuer: {
    reason: 'issuer-mismatch',
    message: 'The named issuer is not the key that signed; do not take this as the issuer’s word.',
  },
} satisfies Record<string, Problem>;

export function needsKey({ encrypted }: Attestation, keysTried: boolean): Problem {
  const state = encrypted
    ? 'The value is encrypted'
    : 'The value seems to be encrypted (an altered binary value looks the same)';
  const remedy = keysTried
    ? 'no key that was supplied opens it, so add the right one'
    : 'add its key to check it';
  return {
    reason: 'needs-key',
    message: `${state}, which leaves subject, attribute and time unproven; ${remedy}.`,
  };
}

export function unsupported(type: string, besideOwn: boolean): Problem {
  const message = besideOwn
    ? `A second proof, of type ${quote(type)}, cannot be checked in this format; get a copy with one proof.`
    : `A proof of type ${quote(type)} cannot be checked here; ask the issuer for a supported one.`;
  return { reason: 'unsupported-proof', message };
}

export function altered(attestation: Attestation): Problem {
  const accident = findAccident(attestation);
  const message = accident
    ? `The text was damaged after it was signed: ${accident}; get the original file.`
    : 'The content is not what was signed; get an unedited copy from its source.';
  return { reason: 'content-mismatch', message };
}
