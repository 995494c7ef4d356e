import { equalBytes } from '../../../base/bytes.ts';
import { decodeCbor } from '../../input/cbor.ts';
import { decrypt } from '../../secretbox.ts';
import { type Attestation, type Encoded, signedMembers, VALUE_DEPTH } from './attestation.ts';
import { CID_PREFIX, cidBytesOf } from './encode.ts';

/** How an attestation's content stands to its id. Whether anyone signed that id is not asked yet. */
export type Content =
  | { state: 'clear'; value: Encoded; encrypted: boolean }
  | { state: 'sealed'; ciphertext: Uint8Array }
  | { state: 'altered' };

export function fitsId(attestation: Attestation, value: Uint8Array, encrypted: boolean): boolean {
  const id = cidBytesOf(signedMembers(attestation, value, encrypted));
  return equalBytes(id, attestation.id.bytes);
}

export function readContent(attestation: Attestation): Content {
  const { clear, ciphertext, encrypted: stated, id } = attestation;
  if (attestation.inexact) return { state: 'altered' };
  // The server's credentials do not say whether the value was once encrypted.
  for (const encrypted of stated === undefined ? [false, true] : [stated]) {
    if (clear && fitsId(attestation, clear.bytes, encrypted)) {
      return { state: 'clear', value: clear, encrypted };
    }
  }
  const couldFit = CID_PREFIX.every((byte, at) => id.bytes[at] === byte);
  return ciphertext && stated !== false && couldFit
    ? { state: 'sealed', ciphertext }
    : { state: 'altered' };
}

/** The content once one of the keys has opened it; nothing if none does. */
export function unseal(
  attestation: Attestation,
  ciphertext: Uint8Array,
  keys: Uint8Array[] = [],
): Content | undefined {
  for (const key of keys) {
    const bytes = decrypt(ciphertext, key);
    if (!bytes) continue;
    if (!fitsId(attestation, bytes, true)) return { state: 'altered' };
    return {
      state: 'clear',
      value: { bytes, value: decodeCbor(bytes, VALUE_DEPTH) },
      encrypted: true,
    };
  }
  return undefined;
}
