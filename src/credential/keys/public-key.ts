import { varint } from 'multiformats';
import { type Bytes, concatBytes, equalBytes, toBase64Url } from '../../base/bytes.ts';
import { isMap, type Json } from '../../base/json.ts';
import { decodeBase58, decodeBase64 } from '../input/decode.ts';
import { isWeakKey, verifyEd25519 } from './ed25519.ts';

/** Each curve's multicodec, and the length of its keys: for ECDSA, a compressed point. */
const CURVES = {
  Ed25519: { multicodec: 0xed, length: 32 },
  secp256k1: { multicodec: 0xe7, length: 33 },
  'P-256': { multicodec: 0x1200, length: 33 },
  'P-384': { multicodec: 0x1201, length: 49 },
  'P-521': { multicodec: 0x1202, length: 67 },
  Bls12381G2: { multicodec: 0xeb, length: 96 },
};
const ECDSA_HASHES = { 'P-256': 'SHA-256', 'P-384': 'SHA-384', 'P-521': 'SHA-512' };
/** RFC 7518, section 3.5: the salt is as long as the hash. */
const PSS_SALT_BYTES = 32;
const MIN_RSA_BITS = 2048;

type Curve = keyof typeof CURVES;

export type KeyType = Curve | 'RSA';

export type RsaScheme = 'RSASSA-PKCS1-v1_5' | 'RSA-PSS';

export type CurveJwk = { kty: string; crv: string; x: string; y?: string };

export interface PublicKey {
  type: KeyType;
  /** A point, or an RSA modulus. */
  bytes: Bytes;
  exponent?: Bytes;
  /** Its private half was published with it. */
  exposed?: boolean;
}

export function keyOnCurve(type: Json | undefined, bytes?: Bytes): PublicKey | undefined {
  const isCurve = typeof type === 'string' && Object.hasOwn(CURVES, type);
  return isCurve && bytes?.length === CURVES[type as Curve].length
    ? { type: type as Curve, bytes }
    : undefined;
}

export function keyFromMultikey(text: Json | undefined): PublicKey | undefined {
  const bytes = decodeBase58(text);
  const found = Object.entries(CURVES).find(([, { multicodec }]) =>
    varint.encodeTo(multicodec, new Uint8Array(2)).every((byte, index) => byte === bytes?.[index]),
  );
  return keyOnCurve(found?.[0], bytes?.slice(2));
}

export function keyFromJwk(jwk: Json | undefined): PublicKey | undefined {
  if (!isMap(jwk) || (jwk.use ?? 'sig') !== 'sig') return undefined;
  const [x, y, n, exponent] = [jwk.x, jwk.y, jwk.n, jwk.e].map(decodeBase64);
  let key: PublicKey | undefined;
  if (jwk.kty === 'RSA' && n && exponent) key = { type: 'RSA', bytes: n, exponent };
  if (jwk.kty === 'OKP') key = keyOnCurve(jwk.crv, x);
  if (jwk.kty === 'EC' && x && y) {
    key = keyOnCurve(jwk.crv, concatBytes(Uint8Array.of(2 + ((y.at(-1) ?? 0) % 2)), x));
  }
  return key && 'd' in jwk ? { ...key, exposed: true } : key;
}

/** Nothing for a key that is neither Ed25519 nor a point on one of NIST's curves. */
export async function jwkOf(key: PublicKey): Promise<CurveJwk | undefined> {
  if (key.type === 'Ed25519') return { kty: 'OKP', crv: key.type, x: toBase64Url(key.bytes) };
  const point = key.type.startsWith('P-') && (await uncompressed(key).catch(() => undefined));
  if (!point) return undefined;
  const [x, y] = [point.subarray(1, key.bytes.length), point.subarray(key.bytes.length)];
  return { kty: 'EC', crv: key.type, x: toBase64Url(x), y: toBase64Url(y) };
}

export function isSameKey(a: PublicKey, b: PublicKey): boolean {
  const exponent = (key: PublicKey): Uint8Array => key.exponent ?? new Uint8Array();
  return a.type === b.type && equalBytes(a.bytes, b.bytes) && equalBytes(exponent(a), exponent(b));
}

/** Whether someone other than its owner could sign with this key. */
export function isWeak({ type, bytes, exponent, exposed }: PublicKey): boolean {
  if (exposed) return true;
  if (type === 'Ed25519') return isWeakKey(bytes);
  if (type !== 'RSA') return false;
  // RFC 8017, section 3.1: the modulus is a product of odd primes, and the exponent is odd and over 1.
  const isSound = isOdd(bytes) && isOdd(exponent) && bitLength(exponent) > 1;
  return !isSound || bitLength(bytes) < MIN_RSA_BITS;
}

function isOdd(number: Uint8Array | undefined): boolean {
  return (number?.at(-1) ?? 0) % 2 === 1;
}

function bitLength(number: Uint8Array = new Uint8Array()): number {
  const start = number.findIndex((byte) => byte !== 0);
  return start < 0 ? 0 : (number.length - start) * 8 + 24 - Math.clz32(number[start] ?? 0);
}

/** ECDSA signatures are `r` then `s`, over the hash that goes with the curve. RSA uses SHA-256. */
export async function verifySignature(
  key: PublicKey,
  message: Bytes,
  signature: Bytes,
  scheme: RsaScheme = 'RSASSA-PKCS1-v1_5',
): Promise<boolean> {
  if (key.type === 'Ed25519') return verifyEd25519(key.bytes, message, signature);
  // A BBS signature is over a list of messages.
  if (key.type === 'Bls12381G2') return false;
  try {
    if (key.type === 'secp256k1') {
      const { secp256k1 } = await import('@noble/curves/secp256k1.js');
      // JOSE, unlike Bitcoin, allows either of a signature's two values of `s`.
      return secp256k1.verify(signature, message, key.bytes, { lowS: false });
    }
    const algorithm =
      key.type === 'RSA'
        ? { name: scheme, saltLength: PSS_SALT_BYTES }
        : { name: 'ECDSA', hash: ECDSA_HASHES[key.type] };
    return await crypto.subtle.verify(algorithm, await importKey(key, scheme), signature, message);
  } catch {
    // The bytes are no point on the curve, or the signature has the wrong length.
    return false;
  }
}

/** Importing costs more than verifying, and one issuer signs many credentials. */
const imported = new WeakMap<PublicKey, Partial<Record<RsaScheme, Promise<CryptoKey>>>>();

function importKey(key: PublicKey, scheme: RsaScheme): Promise<CryptoKey> {
  const byScheme = imported.get(key) ?? {};
  imported.set(key, byScheme);
  return (byScheme[scheme] ??= key.type === 'RSA' ? importRsa(key, scheme) : importEcdsa(key));
}

function importRsa(
  { bytes, exponent = new Uint8Array() }: PublicKey,
  scheme: RsaScheme,
): Promise<CryptoKey> {
  const modulus = bytes.subarray(bytes.findIndex((byte) => byte !== 0));
  const jwk = { kty: 'RSA', n: toBase64Url(modulus), e: toBase64Url(exponent) };
  return crypto.subtle.importKey('jwk', jwk, { name: scheme, hash: 'SHA-256' }, false, ['verify']);
}

async function importEcdsa(key: PublicKey): Promise<CryptoKey> {
  const algorithm = { name: 'ECDSA', namedCurve: key.type };
  const importPoint = (point: Bytes): Promise<CryptoKey> =>
    crypto.subtle.importKey('raw', point, algorithm, false, ['verify']);
  // WebCrypto need not accept a compressed point.
  return importPoint(key.bytes).catch(async () => importPoint(await uncompressed(key)));
}

async function uncompressed({ type, bytes }: PublicKey): Promise<Bytes> {
  const { p256, p384, p521 } = await import('@noble/curves/nist.js');
  const curve = type === 'P-256' ? p256 : type === 'P-384' ? p384 : p521;
  return Uint8Array.from(curve.Point.fromBytes(bytes).toBytes(false));
}
