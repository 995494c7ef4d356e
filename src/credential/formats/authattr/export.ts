import { CodedError } from '../../../base/errors.ts';
import { asArray, type JsonObject } from '../../../base/json.ts';
import { complete } from '../../timestamp/known.ts';
import type { Evidence, ExportOptions } from '../format.ts';
import { readContent, unseal } from './content.ts';
import { isTimestampEvidence, writeEvidence } from './evidence.ts';
import { readAttestation } from './read.ts';
import { writeCredential, writeRecord } from './write.ts';

export function asCredential(evidence: Evidence, options: ExportOptions): JsonObject {
  const attestation = readAttestation(evidence);
  const original = evidence.parsed.syntax === 'json' ? evidence.parsed.document : undefined;
  const stored = readContent(attestation);
  const opened =
    stored.state === 'sealed'
      ? unseal(attestation, stored.ciphertext, options.openWith)
      : undefined;
  const written = writeCredential(attestation, opened?.state === 'clear' ? opened : stored);
  const credential = original ?? written;
  if (opened?.state === 'clear') credential.credentialSubject = written.credentialSubject ?? null;
  if (options.evidence && attestation.timestamp) {
    const others = asArray(credential.evidence).filter((item) => !isTimestampEvidence(item));
    credential.evidence = [
      ...others,
      writeEvidence(complete(attestation.timestamp, options.answers ?? [])),
    ];
  }
  return credential;
}

export function asRecord(evidence: Evidence): Uint8Array {
  if (evidence.parsed.syntax === 'cbor') return evidence.bytes;
  const attestation = readAttestation(evidence);
  const { signature, issuer, otherProof, inexact } = attestation;
  // A record has no place for these faults, so it would come back looking better than it is.
  if (otherProof !== undefined || inexact || (signature && issuer !== signature.signer)) {
    throw new CodedError('no-record-form', 'A record cannot hold this credential as it stands.');
  }
  return writeRecord(attestation, readContent(attestation));
}
