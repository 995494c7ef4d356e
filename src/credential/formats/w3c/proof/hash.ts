import { sha256, sha384 } from '@noble/hashes/sha2.js';
import { type Bytes, concatBytes, toUtf8 } from '../../../../base/bytes.ts';

const HASHES = { 'SHA-256': sha256, 'SHA-384': sha384 };

export type HashName = keyof typeof HASHES;

const encoder = new TextEncoder();
/** Allocating a buffer for a short text takes longer than hashing it. */
const scratch = new Uint8Array(16 * 1024);

export function hashText(text: string, hash: HashName): Uint8Array {
  const { read, written } = encoder.encodeInto(text, scratch);
  return HASHES[hash](read === text.length ? scratch.subarray(0, written) : toUtf8(text));
}

/** What every suite signs: the hash of the canonical proof options, then the document's. */
export function hashData(options: string, document: string, hash: HashName): Bytes {
  return concatBytes(hashText(options, hash), hashText(document, hash));
}
