import * as dagCbor from '@ipld/dag-cbor';
import { sha256 } from '@noble/hashes/sha2.js';
import { base32 } from 'multiformats/bases/base32';
import { toUtf8 } from '../../../base/bytes.ts';
import { MAJOR } from '../../input/cbor.ts';
import type { Link } from './link.ts';

/*
 * Writes DAG-CBOR maps around values that are encoded already, which the library cannot do. It is
 * also the hot path, where making byte arrays is what costs, so one buffer serves every call.
 */

/** A map's members. Bytes are a value that is encoded already. */
export interface Members {
  [key: string]: string | boolean | Uint8Array | Link | { members: Members };
}

/** Version 1, DAG-CBOR, 32 bytes of SHA-256. */
export const CID_PREFIX = Uint8Array.of(1, dagCbor.code, 0x12, 32);

const LINK_TAG = 42;
const [FALSE, TRUE] = [0xf4, 0xf5];
const shared = new Uint8Array(4096);

class Writer {
  private bytes = shared;
  private length = 0;

  /** Good only until the next writer starts. */
  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Keys are ASCII, and come in DAG-CBOR's order: the shorter first, then by the alphabet. */
  map(members: Members): this {
    const keys = Object.keys(members);
    this.head(MAJOR.map, keys.length);
    for (const key of keys) this.text(key).value(members[key] as Members[string]);
    return this;
  }

  text(text: string): this {
    const { length } = text;
    if (/[^\0-\x7f]/.test(text)) {
      const bytes = toUtf8(text);
      return this.head(MAJOR.text, bytes.length).raw(bytes);
    }
    this.head(MAJOR.text, length).reserve(length);
    for (let at = 0; at < length; at++) this.bytes[this.length++] = text.charCodeAt(at);
    return this;
  }

  private value(value: Members[string]): this {
    if (typeof value === 'string') return this.text(value);
    if (typeof value === 'boolean') return this.byte(value ? TRUE : FALSE);
    if (ArrayBuffer.isView(value)) return this.raw(value);
    if ('members' in value) return this.map(value.members);
    return this.head(MAJOR.tag, LINK_TAG)
      .head(MAJOR.bytes, value.bytes.length + 1)
      .byte(0)
      .raw(value.bytes);
  }

  private head(major: number, argument: number): this {
    if (argument < 24) return this.byte((major << 5) | argument);
    const size = argument < 2 ** 8 ? 0 : argument < 2 ** 16 ? 1 : 2;
    this.byte((major << 5) | (24 + size));
    for (let shift = 8 * (2 ** size - 1); shift >= 0; shift -= 8) this.byte(argument >>> shift);
    return this;
  }

  private byte(byte: number): this {
    this.reserve(1);
    this.bytes[this.length++] = byte;
    return this;
  }

  private raw(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  private reserve(length: number): void {
    if (this.length + length <= this.bytes.length) return;
    const larger = new Uint8Array(this.length + length + shared.length);
    larger.set(this.written);
    this.bytes = larger;
  }
}

export function encodeText(text: string): Uint8Array {
  return new Writer().text(text).written.slice();
}

export function encodeMap(members: Members): Uint8Array {
  return new Writer().map(members).written.slice();
}

/** The bytes of the map's CID. */
export function cidBytesOf(members: Members): Uint8Array {
  const cid = new Uint8Array(CID_PREFIX.length + sha256.outputLen);
  cid.set(CID_PREFIX);
  cid.set(sha256(new Writer().map(members).written), CID_PREFIX.length);
  return cid;
}

export function linkTo(members: Members): Link {
  const bytes = cidBytesOf(members);
  return { bytes, text: base32.encode(bytes) };
}
