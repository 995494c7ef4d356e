import type { Bytes } from '../../base/bytes.ts';
import { decodeJsonObject } from '../input/decode.ts';
import { type KeyType, type PublicKey, type RsaScheme, verifySignature } from './public-key.ts';

/** How a signature is made: with which kind of key, and for RSA by which scheme. */
export interface JwsAlgorithm {
  keyType: KeyType;
  scheme?: RsaScheme;
}

/** By `alg` (RFC 7518, section 3.1). `none` and the HMACs prove nothing about an issuer. */
export const JWS_ALGORITHMS: ReadonlyMap<unknown, JwsAlgorithm> = new Map<unknown, JwsAlgorithm>([
  ['EdDSA', { keyType: 'Ed25519' }],
  ['Ed25519', { keyType: 'Ed25519' }],
  ['ES256', { keyType: 'P-256' }],
  ['ES384', { keyType: 'P-384' }],
  ['ES512', { keyType: 'P-521' }],
  ['ES256K', { keyType: 'secp256k1' }],
  ['RS256', { keyType: 'RSA', scheme: 'RSASSA-PKCS1-v1_5' }],
  ['PS256', { keyType: 'RSA', scheme: 'RSA-PSS' }],
]);

/** The `alg` in a compact token's header. */
export function algorithmOf(token: string): string | undefined {
  const alg = decodeJsonObject(token.split('.', 1)[0])?.alg;
  return typeof alg === 'string' ? alg : undefined;
}

/** False under a key of another kind than the algorithm's. */
export async function verifyJws(
  { keyType, scheme }: JwsAlgorithm,
  key: PublicKey,
  signingInput: Bytes,
  signature: Bytes,
): Promise<boolean> {
  return key.type === keyType && verifySignature(key, signingInput, signature, scheme);
}
