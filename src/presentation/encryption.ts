// OpenID4VP 1.0, section 8.3: to which of a verifier's keys the answer is encrypted, and how.
import { isMap, type JsonObject } from '../base/json.ts';

const KEY_AGREEMENTS = ['ECDH-ES', 'ECDH-ES+A128KW', 'ECDH-ES+A256KW'];
const KEY_TRANSPORTS = ['RSA-OAEP-256'];
const CURVES: unknown[] = ['P-256', 'P-384', 'P-521', 'X25519'];

export const KEY_ALGORITHMS = [...KEY_AGREEMENTS, ...KEY_TRANSPORTS];
/** In order of preference. Chromium has no 192-bit AES. */
export const CIPHERS = ['A256GCM', 'A128GCM', 'A256CBC-HS512', 'A128CBC-HS256'];

export interface Encryption {
  jwk: JsonObject;
  header: { alg: string; enc: string; kid?: string };
}

/** Nothing if the wallet can use none of the keys, or none of the ciphers. */
export function chooseEncryption(
  keys: unknown[] = [],
  ciphers = ['A128GCM'],
): Encryption | undefined {
  const enc = CIPHERS.find((cipher) => ciphers.includes(cipher));
  if (!enc) return undefined;
  for (const key of keys) {
    if (!isMap(key)) continue;
    // Verifiers written for drafts leave the algorithm out.
    const { kty, crv, kid, use = 'enc', alg = 'ECDH-ES' } = key;
    const usable = kty === 'RSA' ? KEY_TRANSPORTS : CURVES.includes(crv) ? KEY_AGREEMENTS : [];
    if (use !== 'enc' || typeof alg !== 'string' || !usable.includes(alg)) continue;
    return {
      jwk: key as JsonObject,
      header: { alg, enc, ...(typeof kid === 'string' && { kid }) },
    };
  }
  return undefined;
}
