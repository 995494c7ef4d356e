import { examineAttestation } from './authattr/examine.ts';
import { readAttestation } from './authattr/read.ts';
import type { Examination, ExamineOptions } from './examination.ts';
import { notACredential, refusalFor } from './malformed.ts';
import { type Parsed, readPiece } from './read/piece.ts';
import type { Format, Verdict } from './verdict.ts';
import { examineStandard } from './w3c/examine.ts';
import { asArray } from '../base/json.ts';

/** The examination of something that could not be read as a credential. */
export function unexamined(verdict: Verdict): Examination {
  return {
    verdict,
    identity: '',
    details: { types: [], expandedTypes: [] },
    matchable: () => ({}),
    answers: [],
  };
}

function checkIsCredential(piece: Parsed): void {
  if (piece.syntax !== 'json' || 'credentialSubject' in piece.document) return;
  const types = asArray(piece.document.type);
  if (
    types.includes('VerifiablePresentation') ||
    types.includes('EnvelopedVerifiablePresentation')
  ) {
    throw notACredential('This presentation lists no credentials that can be read');
  }
  if (!('@context' in piece.document) && !types.includes('VerifiableCredential')) {
    throw notACredential('This JSON is not a credential');
  }
}

/** Judges one credential's bytes, as `splitCredentials` cuts them. Never throws. */
export async function examine(
  bytes: Uint8Array,
  options: ExamineOptions = {},
): Promise<Examination> {
  let format: Format | undefined;
  try {
    const piece = readPiece(bytes);
    checkIsCredential(piece);
    format = 'authattr';
    const attestation = readAttestation(piece);
    if (attestation) return await examineAttestation(attestation, options);
    format = piece.syntax === 'jwt' ? 'jwt' : 'data-integrity';
    if (piece.syntax === 'cbor') throw notACredential('This CBOR is not a record');
    return await examineStandard(piece.syntax === 'jwt' ? piece.token : piece.document, options);
  } catch (error) {
    return unexamined(refusalFor(error, format));
  }
}
