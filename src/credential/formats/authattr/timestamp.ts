import { sha256 } from '@noble/hashes/sha2.js';
import { equalBytes, toUtf8 } from '../../../base/bytes.ts';
import type { TimestampDetails, VerifyOptions } from '../../examination.ts';
import { checkTimestamp, type TimestampCheck } from '../../timestamp/check.ts';
import type { Stamp } from '../../timestamp/known.ts';
import { parseProof, type Proof, ProofError } from '../../timestamp/proof.ts';
import type { Attestation } from './attestation.ts';
import type { Content } from './content.ts';
import { linkTo } from './encode.ts';
import { stampedMembers } from './write.ts';

/** Recomputed from what the attestation says: the record's own `msg` is unsigned. */
function isProofOf(proof: Proof, attestation: Attestation, content: Content): boolean {
  return [false, true].some((early) => {
    const cid = linkTo(stampedMembers(attestation, content, early)).text;
    return equalBytes(proof.digest, sha256(toUtf8(cid)));
  });
}

function tie(stamp: Stamp, attestation: Attestation, content: Content): Proof | TimestampDetails {
  let proof: Proof;
  try {
    proof = parseProof(stamp.proof);
  } catch (error) {
    if (!(error instanceof ProofError)) throw error;
    const state = error.code === 'bad-proof' ? 'failed' : 'unchecked';
    return { state, message: `The timestamp proof cannot be read: ${error.message}.` };
  }
  if (isProofOf(proof, attestation, content)) return proof;
  if (content.state === 'clear' && content.encrypted) {
    return {
      state: 'unchecked',
      message:
        'The timestamp proof covers the encrypted form of this record, so only a sealed copy can be tied to it.',
    };
  }
  return {
    state: 'failed',
    message: 'The timestamp proof is about something other than this attestation.',
  };
}

/** `content` is as the bytes hold it: a timestamp covers the ciphertext, not what a key makes of it. */
export async function examineTimestamp(
  stamp: Stamp,
  attestation: Attestation,
  content: Content,
  options: VerifyOptions,
): Promise<TimestampCheck> {
  const proof = tie(stamp, attestation, content);
  if ('state' in proof) return { details: proof, answers: options.answers ?? [], onlineChecks: [] };
  const year = new Date(attestation.time).getUTCFullYear() || undefined;
  return checkTimestamp({ proof, headers: stamp.headers, year }, options);
}
