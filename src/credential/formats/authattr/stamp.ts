import { sha256 } from '@noble/hashes/sha2.js';
import { toUtf8 } from '../../../base/bytes.ts';
import type { Evidence, Stampable } from '../format.ts';
import { readContent } from './content.ts';
import { linkTo } from './encode.ts';
import { readAttestation } from './read.ts';
import { stampedMembers, writeRecord } from './write.ts';

/** The signature does not cover the proof, so whoever holds an attestation can stamp it. */
export function stampable(evidence: Evidence): Stampable {
  const attestation = readAttestation(evidence);
  const content = readContent(attestation);
  return {
    digest: sha256(toUtf8(linkTo(stampedMembers(attestation, content)).text)),
    withProof: (proof) =>
      writeRecord({ ...attestation, timestamp: { proof, headers: [] } }, content),
  };
}
