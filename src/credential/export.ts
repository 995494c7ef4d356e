import { CodedError } from '../base/errors.ts';
import { asArray, type JsonObject } from '../base/json.ts';
import type { Answer } from './examination.ts';
import { readContent, unseal } from './formats/authattr/content.ts';
import { isTimestampEvidence, writeEvidence } from './formats/authattr/evidence.ts';
import { readAttestation } from './formats/authattr/read.ts';
import { writeCredential, writeRecord } from './formats/authattr/write.ts';
import { readPiece } from './input/piece.ts';
import { complete } from './timestamp/known.ts';

export interface ExportOptions {
  /** Keys with which to put a sealed value in clear. Without the right one it stays sealed. */
  openWith?: Uint8Array[];
  /** Carry the timestamp proof as `evidence`. */
  evidence?: boolean;
  /** Answers kept from an online check, with which the proof is completed. */
  answers?: Answer[];
}

export function envelop(token: string): JsonObject {
  return {
    '@context': 'https://www.w3.org/ns/credentials/v2',
    id: `data:application/${token.includes('~') ? 'vc+sd-jwt' : 'vc+jwt'},${token}`,
    type: 'EnvelopedVerifiableCredential',
  };
}

/** The JSON that stands for a piece in an array or a presentation. Throws if it is malformed. */
export function asCredential(bytes: Uint8Array, options: ExportOptions = {}): JsonObject {
  const piece = readPiece(bytes);
  if (piece.syntax === 'jwt') return envelop(piece.token);
  const attestation = readAttestation(piece);
  const original = piece.syntax === 'json' ? piece.document : undefined;
  if (!attestation) return original ?? {};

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

/** The piece as a DAG-CBOR record. Throws `no-record-form` for what a record cannot say. */
export function asRecord(bytes: Uint8Array): Uint8Array {
  const piece = readPiece(bytes);
  if (piece.syntax === 'cbor') return bytes;
  const attestation = readAttestation(piece);
  if (!attestation) {
    throw new CodedError(
      'no-record-form',
      'Only Authenticated Attributes credentials can be records.',
    );
  }
  const { signature, issuer, otherProof, inexact } = attestation;
  // A record has no place for these faults, so it would come back looking better than it is.
  if (otherProof !== undefined || inexact || (signature && issuer !== signature.signer)) {
    throw new CodedError('no-record-form', 'A record cannot hold this credential as it stands.');
  }
  return writeRecord(attestation, readContent(attestation));
}
