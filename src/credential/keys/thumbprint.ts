import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64Url, toUtf8 } from '../../base/bytes.ts';
import type { JsonObject } from '../../base/json.ts';

/** RFC 7638: the SHA-256 of the members that make up the key, in alphabetical order. */
export function thumbprintOf({ crv, e, kty, n, x, y }: JsonObject): string {
  const members =
    kty === 'RSA' ? { e, kty, n } : kty === 'EC' ? { crv, kty, x, y } : { crv, kty, x };
  return toBase64Url(sha256(toUtf8(JSON.stringify(members))));
}
