import { asArray, isMap, type JsonObject } from '../base/json.ts';
import type { Examination, ExamineOptions } from './examination.ts';
import { examineAttestation } from './formats/authattr/examine.ts';
import { readAttestation } from './formats/authattr/read.ts';
import { examineStandard } from './formats/w3c/examine.ts';
import { type Parsed, readPiece } from './input/piece.ts';
import { Malformed, notACredential, quote, refusalFor } from './malformed.ts';
import { storedAnswerWarnings, timestampGrounds } from './online/stored-answers.ts';
import type { Format, Verdict } from './verdict.ts';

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
    throw wrapperFault(piece.document) ?? notACredential('This JSON is not a credential');
  }
}

function wrapperFault(document: JsonObject): Malformed | undefined {
  const name = Object.keys(document).find((key) =>
    asArray(document[key]).some((item) => isMap(item) && 'credentialSubject' in item),
  );
  if (name === undefined) return undefined;
  return new Malformed(
    'not-a-credential',
    `This JSON only wraps credentials, in its member ${quote(name)}; save that member’s value alone.`,
  );
}

/** A stored answer is only as good as its age and its keeper, so the verdict names each. */
function withStoredAnswers(examination: Examination, { answers }: ExamineOptions): Examination {
  if (!answers?.length) return examination;
  const grounds = [...(examination.grounds ?? []), ...timestampGrounds(examination)];
  examination.verdict.warnings.push(...storedAnswerWarnings(grounds, answers));
  return examination;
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
    if (attestation)
      return withStoredAnswers(await examineAttestation(attestation, options), options);
    format = piece.syntax === 'jwt' ? 'jwt' : 'data-integrity';
    if (piece.syntax === 'cbor') throw notACredential('This CBOR is not a record');
    const input = piece.syntax === 'jwt' ? piece.token : piece.document;
    return withStoredAnswers(await examineStandard(input, options), options);
  } catch (error) {
    return unexamined(refusalFor(error, format));
  }
}
