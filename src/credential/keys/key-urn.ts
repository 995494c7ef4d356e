import { toBase64 } from '../../base/bytes.ts';

/** Authenticated Attributes name a signer by its bare Ed25519 key, after this prefix. */
export const ISSUER_PREFIX = 'urn:authattr:pubkey:';

export function issuerOf(publicKey: Uint8Array): string {
  return ISSUER_PREFIX + toBase64(publicKey);
}

/** The identifier as `issuerOf` spells it, whichever base64 it is in. Nothing for any other text. */
export function canonicalKeyUrn(text: string): string | undefined {
  if (!text.startsWith(ISSUER_PREFIX)) return undefined;
  return text.replaceAll('-', '+').replaceAll('_', '/').replace(/=?$/, '=');
}
