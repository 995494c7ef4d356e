import { sha256 } from '@noble/hashes/sha2.js';
import { toHex, toUtf8 } from './bytes.ts';

/** A hash, because an issuer can choose how its identifier begins or ends. */
export function fingerprint(issuer: string): string {
  return toHex(sha256(toUtf8(issuer)).subarray(0, 10)).replace(/(.{4})(?!$)/g, '$1 ');
}
