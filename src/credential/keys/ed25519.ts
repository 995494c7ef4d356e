import { Point } from '@noble/ed25519';
import { sha512 } from '@noble/hashes/sha2.js';
import { type Bytes, concatBytes, equalBytes, toHex } from '../../base/bytes.ts';
import type { SignatureCheck } from '../examination.ts';

/*
 * Ed25519 implementations disagree at the edges ("Taming the many EdDSAs", 2020). One rule holds
 * here on every path: the key is a canonical point of prime order, R is not the neutral point,
 * S is reduced, and the equation holds without the cofactor. An honest signer meets all four.
 */

interface Key {
  weak: boolean;
  /** Absent unless the key is a canonical point of prime order. */
  point?: Point;
  /** The import while it runs, then its result: `null` where WebCrypto has no Ed25519. */
  native?: Promise<CryptoKey | null> | CryptoKey | null;
}

const ORDER = Point.CURVE().n;
const NEUTRAL = Point.ZERO.toBytes();
const MAX_CACHED_KEYS = 4096;

/** Judging a key costs as much as dozens of signatures, and an archive has few signers. */
const keys = new Map<string, Key>();

function judgeKey(publicKey: Uint8Array): Key {
  try {
    // Read leniently, so that every spelling of a small-order point is known for what it is.
    const point = Point.fromBytes(publicKey, true);
    if (point.isSmallOrder()) return { weak: true };
    const sound = equalBytes(point.toBytes(), publicKey) && point.isTorsionFree();
    return sound ? { weak: false, point } : { weak: false };
  } catch {
    return { weak: false };
  }
}

function keyFor(publicKey: Uint8Array): Key {
  if (publicKey.length !== 32) return { weak: false };
  const name = String.fromCharCode.apply(null, publicKey as unknown as number[]);
  let key = keys.get(name);
  if (!key) {
    if (keys.size >= MAX_CACHED_KEYS) keys.clear();
    keys.set(name, (key = judgeKey(publicKey)));
  }
  return key;
}

function littleEndian(bytes: Uint8Array): bigint {
  return BigInt(`0x${toHex(bytes.toReversed())}`);
}

function isWellFormed(signature: Uint8Array): boolean {
  if (signature.length !== 64 || NEUTRAL.every((byte, at) => signature[at] === byte)) return false;
  // The order is just over 2^252, so the last byte nearly always decides.
  return (signature[63] ?? 0) < 0x10 || littleEndian(signature.subarray(32)) < ORDER;
}

async function importKey(key: Key, publicKey: Uint8Array): Promise<CryptoKey | null> {
  const imported = await Promise.resolve()
    .then(() => crypto.subtle.importKey('raw', publicKey as Bytes, 'Ed25519', false, ['verify']))
    .catch(() => null);
  return (key.native = imported);
}

/** A small-order key accepts one fixed signature for every message. */
export function isWeakKey(publicKey: Uint8Array): boolean {
  return keyFor(publicKey).weak;
}

/** The fallback. noble's own `verify` multiplies by the cofactor, and so accepts more. */
export function verifyWithNoble(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  const { point } = keyFor(publicKey);
  if (!point || !isWellFormed(signature)) return false;
  const r = signature.subarray(0, 32);
  const s = littleEndian(signature.subarray(32));
  // RFC 8032, section 5.1.7: [S]B = R + [k]A.
  const k = littleEndian(sha512(concatBytes(r, publicKey, message))) % ORDER;
  return equalBytes(Point.BASE.multiply(s, false).subtract(point.multiply(k, false)).toBytes(), r);
}

export function checkWithWebCrypto(
  key: CryptoKey,
  message: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  return crypto.subtle.verify('Ed25519', key, signature as Bytes, message as Bytes);
}

/** Never rejects. Overlap the calls: `check` may run on another thread. */
export async function verifyEd25519(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
  check: SignatureCheck = checkWithWebCrypto,
): Promise<boolean> {
  const key = keyFor(publicKey);
  if (!key.point || !isWellFormed(signature)) return false;
  if (key.native === undefined) key.native = importKey(key, publicKey);
  // No pause once the key is there: WebCrypto starts on this while the caller reads the next.
  const native = key.native instanceof Promise ? await key.native : key.native;
  if (!native) return verifyWithNoble(publicKey, message, signature);
  try {
    return await check(native, message, signature);
  } catch {
    return verifyWithNoble(publicKey, message, signature);
  }
}
