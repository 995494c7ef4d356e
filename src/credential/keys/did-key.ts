import { base58btc } from 'multiformats/bases/base58';
import { concatBytes } from '../../base/bytes.ts';

const ED25519_MULTICODEC = Uint8Array.of(0xed, 0x01);

/** The `did:key` of an Ed25519 public key, and the name of its one verification method. */
export function didKeyOf(publicKey: Uint8Array): { did: string; verificationMethod: string } {
  const multikey = base58btc.encode(concatBytes(ED25519_MULTICODEC, publicKey));
  return { did: `did:key:${multikey}`, verificationMethod: `did:key:${multikey}#${multikey}` };
}
