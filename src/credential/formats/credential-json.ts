import { asArray, type JsonObject } from '../../base/json.ts';
import type { Parsed } from '../input/piece.ts';
import { type Malformed, notACredential } from '../malformed.ts';

const PRESENTATION_TYPES = ['VerifiablePresentation', 'EnvelopedVerifiablePresentation'];

function isPresentation({ type }: JsonObject): boolean {
  return PRESENTATION_TYPES.some((name) => asArray(type).includes(name));
}

/** The piece's JSON, if that means to be a verifiable credential, however it is secured. */
export function credentialJsonIn(piece: Parsed): JsonObject | undefined {
  if (piece.syntax !== 'json') return undefined;
  const { document } = piece;
  if ('credentialSubject' in document) return document;
  const isMarked =
    '@context' in document || asArray(document.type).includes('VerifiableCredential');
  return isMarked && !isPresentation(document) ? document : undefined;
}

/** The refusal of a piece that no format recognises. */
export function whyNotACredential(piece: Parsed): Malformed {
  if (piece.syntax !== 'json') return notACredential('This is not a credential');
  if (isPresentation(piece.document))
    return notACredential('This presentation lists no credentials that can be read');
  return notACredential('This JSON is not a credential');
}
