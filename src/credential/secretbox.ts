import { xsalsa20poly1305 } from '@noble/ciphers/salsa.js';
import { joinBytes, randomBytes, toBase64 } from '../base/bytes.ts';

export const KEY_BYTES = 32;
const NONCE_BYTES = 24;
const LABEL_BYTES = 6;

/** A random nonce, then XSalsa20-Poly1305 of the plaintext. */
export function encrypt(plaintext: Uint8Array, key: Uint8Array): Uint8Array {
  const nonce = randomBytes(NONCE_BYTES);
  return joinBytes([nonce, xsalsa20poly1305(key, nonce).encrypt(plaintext)]);
}

/** Gives nothing for a wrong key. */
export function decrypt(ciphertext: Uint8Array, key: Uint8Array): Uint8Array | undefined {
  try {
    const nonce = ciphertext.subarray(0, NONCE_BYTES);
    return xsalsa20poly1305(key, nonce).decrypt(ciphertext.subarray(NONCE_BYTES));
  } catch {
    return undefined;
  }
}

/** Tells ciphertexts apart by their random nonce, and so says nothing of their file or value. */
export function labelOf(ciphertext: Uint8Array): string {
  return toBase64(ciphertext.subarray(0, LABEL_BYTES));
}
