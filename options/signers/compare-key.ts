import { equalBytes, fromBase64, fromHex, toHex } from '../../src/base/bytes.ts';
import { fingerprint } from '../../src/base/fingerprint.ts';
import { ISSUER_PREFIX } from '../../src/credential/keys/key-urn.ts';
import { keyFromMultikey } from '../../src/credential/keys/public-key.ts';

/** RFC 8410: what stands before the 32 bytes of an Ed25519 key in a PEM file. */
const ED25519_SPKI = '302a300506032b6570032100';

/** What a signer would publish: its bare key if that is all its name, or else its identifier. */
export function publishedForm(issuer: string): string {
  return issuer.startsWith(ISSUER_PREFIX) ? issuer.slice(ISSUER_PREFIX.length) : issuer;
}

/** Whether pasted text is this signer's identifier, its fingerprint, or its key in any usual form. */
export function isSignersKey(issuer: string, pasted: string): boolean {
  const text = pasted.replace(/-----(BEGIN|END) PUBLIC KEY-----|\s/g, '');
  if (text === issuer || text.toLowerCase() === fingerprint(issuer).replaceAll(' ', ''))
    return true;
  const [own, other] = [issuer, text].map(ed25519KeyIn);
  return own !== undefined && other !== undefined && equalBytes(own, other);
}

function ed25519KeyIn(spelling: string): Uint8Array | undefined {
  const text = publishedForm(spelling);
  if (/^[\da-f]{64}$/i.test(text)) return fromHex(text);
  if (/^[\w+/-]{43}=?$/.test(text)) return fromBase64(text);
  if (/^[\w+/]{59}=$/.test(text)) {
    const der = fromBase64(text);
    return toHex(der).startsWith(ED25519_SPKI) ? der.subarray(-32) : undefined;
  }
  const key = keyFromMultikey(text.replace(/^did:key:(\w+)(#\1)?$/, '$1'));
  return key?.type === 'Ed25519' ? key.bytes : undefined;
}
