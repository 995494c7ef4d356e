import { base58btc } from 'multiformats/bases/base58';
import { concatBytes } from '../../base/bytes.ts';

const MULTICODECS = { Ed25519: Uint8Array.of(0xed, 0x01), 'P-256': Uint8Array.of(0x80, 0x24) };

/** The `did:key` of a public key (on P-256, a compressed point), and the name of its one verification method. */
export function didKeyOf(
  publicKey: Uint8Array,
  curve: keyof typeof MULTICODECS = 'Ed25519',
): { did: string; verificationMethod: string } {
  const multikey = base58btc.encode(concatBytes(MULTICODECS[curve], publicKey));
  return { did: `did:key:${multikey}`, verificationMethod: `did:key:${multikey}#${multikey}` };
}
