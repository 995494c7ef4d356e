import type { Parsed } from '../../input/piece.ts';
import type { Attestation } from './attestation.ts';
import { isAuthAttrCredential, readCredential } from './read-credential.ts';
import { readRecord } from './read-record.ts';

/** The attestation that a piece holds; nothing if it is of another format. Throws `Malformed`. */
export function readAttestation(piece: Parsed): Attestation | undefined {
  if (piece.syntax === 'cbor') return readRecord(piece.bytes);
  if (piece.syntax === 'jwt' || !isAuthAttrCredential(piece.document)) return undefined;
  return readCredential(piece.document, piece.text);
}
