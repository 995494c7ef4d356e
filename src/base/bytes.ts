/** Bytes that WebCrypto and `Blob` accept: not backed by shared memory. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** Native in current browsers, and many times faster than `atob` and `btoa`. */
interface NativeBase64 {
  fromBase64?: (text: string) => Bytes;
  prototype: { toBase64?: (this: Uint8Array) => string };
}
const native = Uint8Array as NativeBase64;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function toUtf8(text: string): Bytes {
  return encoder.encode(text);
}

/** Throws on bytes that are not UTF-8. A leading byte-order mark is kept. */
export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function toBase64(bytes: Uint8Array): string {
  if (native.prototype.toBase64) return native.prototype.toBase64.call(bytes);
  let binary = '';
  for (let start = 0; start < bytes.length; start += 0x2000) {
    // Spreading a typed array goes through its iterator, which is several times slower.
    binary += Reflect.apply(
      String.fromCharCode,
      null,
      bytes.subarray(start, start + 0x2000),
    ) as string;
  }
  return btoa(binary);
}

export function toBase64Url(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Reads either alphabet, with or without padding. Throws on anything else. */
export function fromBase64(text: string): Bytes {
  const isUrlForm = text.includes('-') || text.includes('_');
  const standard = isUrlForm ? text.replaceAll('-', '+').replaceAll('_', '/') : text;
  if (native.fromBase64) return native.fromBase64(standard);
  const binary = atob(standard);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function lengthOf(parts: Uint8Array[]): number {
  return parts.reduce((total, part) => total + part.length, 0);
}

/** Concatenates any number of parts, of any realm, into a plain array: its own, unless one is given. */
export function joinBytes(parts: Uint8Array[], joined = new Uint8Array(lengthOf(parts))): Bytes {
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** The reverse of `joinBytes`. The parts are views, not copies. */
export function cutBytes(bytes: Uint8Array, lengths: number[]): Uint8Array[] {
  let end = 0;
  return lengths.map((length) => bytes.subarray(end, (end += length)));
}

export function randomBytes(length: number): Bytes {
  return crypto.getRandomValues(new Uint8Array(length));
}

export { bytesToHex as toHex, concatBytes, hexToBytes as fromHex } from '@noble/hashes/utils.js';
export { equals as equalBytes } from 'multiformats/bytes';
