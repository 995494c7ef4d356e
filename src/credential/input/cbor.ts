import { CID } from 'multiformats/cid';
import { equalBytes, fromUtf8 } from '../../base/bytes.ts';
import { LIMITS } from '../limits.ts';
import { duplicateKey, Malformed, tooDeep, tooManyValues, truncated } from '../malformed.ts';
import type { Value } from '../verdict.ts';

/*
 * A strict DAG-CBOR reader. @ipld/dag-cbor, which the tests compare it with, is unfit for signed
 * data: it drops a leading U+FEFF, mends bad UTF-8, reads `undefined` as null, loses a `__proto__`
 * key, and has no limits.
 */

export const MAJOR = { uint: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6 } as const;

const LINK_TAG = 42;
const FLOAT_64 = 0xfb;
const SIMPLE = new Map([
  [0xf4, false],
  [0xf5, true],
  [0xf6, null],
]);

/** A map's members, each still in its own bytes. */
export type Fields = Map<string, Uint8Array>;

function notDagCbor(what: string): Malformed {
  return new Malformed('unreadable', `This is not valid DAG-CBOR (${what}); get a clean copy.`);
}

/** Records and the server's replies are maps or arrays, whose first byte starts no UTF-8 text. */
export function startsAsCbor(bytes: Uint8Array): boolean {
  const major = (bytes[0] ?? 0) >> 5;
  return major === MAJOR.array || major === MAJOR.map;
}

/** Walks CBOR heads (RFC 8949, section 3). */
export class Cursor {
  readonly bytes: Uint8Array;
  at: number;
  /** Of the last head: its major type, and its value, length or count. */
  major = 0;
  argument = 0;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  /** Reads one head, and returns its first byte. An argument past 2^53 comes out rounded. */
  head(): number {
    const first = this.bytes[this.at++];
    if (first === undefined) throw truncated();
    const minor = first & 31;
    if (minor > 27) throw notDagCbor('an item without a length');
    this.major = first >> 5;
    this.argument = minor < 24 ? minor : 0;
    for (let left = minor < 24 ? 0 : 1 << (minor - 24); left > 0; left--) {
      const byte = this.bytes[this.at++];
      if (byte === undefined) throw truncated();
      this.argument = this.argument * 256 + byte;
    }
    return first;
  }

  /** How many items the last head opens. */
  get children(): number {
    if (this.major === MAJOR.map) return this.argument * 2;
    if (this.major === MAJOR.array) return this.argument;
    return this.major === MAJOR.tag ? 1 : 0;
  }

  /** How many bytes of content follow the last head. */
  get contentLength(): number {
    return this.major === MAJOR.bytes || this.major === MAJOR.text ? this.argument : 0;
  }

  content(): Uint8Array {
    const start = this.at;
    this.at += this.argument;
    if (this.at > this.bytes.length) throw truncated();
    return this.bytes.subarray(start, this.at);
  }

  text(): string {
    const content = this.content();
    try {
      return fromUtf8(content);
    } catch {
      throw notDagCbor('text that is not UTF-8');
    }
  }

  /** Passes over one item without building it, and returns its bytes. */
  item(): Uint8Array {
    const start = this.at;
    for (let left = 1; left > 0; left += this.children - 1) {
      this.head();
      this.at += this.contentLength;
    }
    if (this.at > this.bytes.length) throw truncated();
    return this.bytes.subarray(start, this.at);
  }

  finish(): void {
    if (this.at < this.bytes.length) throw notDagCbor('bytes after its end');
  }
}

/** The least argument that needs a head of 1, 2, 4 and 8 more bytes. */
const SHORTEST = [24, 2 ** 8, 2 ** 16, 2 ** 32];

function precedes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return a.length < b.length;
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return (a[at] ?? 0) < (b[at] ?? 0);
}

class Decoder extends Cursor {
  private values = 0;

  value(depth: number): Value {
    if (++this.values > LIMITS.values) throw tooManyValues();
    const first = this.head();
    if (first === FLOAT_64) return this.float();
    const simple = SIMPLE.get(first);
    if (simple !== undefined) return simple;
    if (this.argument < (SHORTEST[(first & 31) - 24] ?? 0)) throw notDagCbor('a padded number');

    switch (this.major) {
      case MAJOR.uint:
        return Number.isSafeInteger(this.argument) ? this.argument : this.wide().getBigUint64(0);
      case MAJOR.negative:
        return Number.isSafeInteger(-1 - this.argument)
          ? -1 - this.argument
          : -1n - this.wide().getBigUint64(0);
      case MAJOR.bytes:
        return new Uint8Array(this.content());
      case MAJOR.text:
        return this.text();
      case MAJOR.array:
        return this.array(depth + 1);
      case MAJOR.map:
        return this.map(depth + 1);
      case MAJOR.tag:
        return this.link();
      default:
        throw notDagCbor('a kind of value that IPLD lacks');
    }
  }

  /** The eight bytes of the last head's argument. */
  private wide(): DataView {
    return new DataView(this.bytes.buffer, this.bytes.byteOffset + this.at - 8, 8);
  }

  private float(): number {
    const number = this.wide().getFloat64(0);
    if (!Number.isFinite(number)) throw notDagCbor('a number that is not finite');
    return number;
  }

  private array(depth: number): Value[] {
    if (depth > LIMITS.depth) throw tooDeep();
    const items: Value[] = [];
    for (let left = this.argument; left > 0; left--) items.push(this.value(depth));
    return items;
  }

  private map(depth: number): Value {
    if (depth > LIMITS.depth) throw tooDeep();
    const entries: [string, Value][] = [];
    let previous: Uint8Array | undefined;
    for (let left = this.argument; left > 0; left--) {
      const start = this.at;
      const key = this.value(depth);
      if (typeof key !== 'string') throw notDagCbor('a key that is not text');
      const encoded = this.bytes.subarray(start, this.at);
      if (previous && equalBytes(previous, encoded)) throw duplicateKey(key);
      if (previous && !precedes(previous, encoded)) throw notDagCbor('keys out of order');
      previous = encoded;
      entries.push([key, this.value(depth)]);
    }
    // Unlike assignment, this makes `__proto__` an ordinary member.
    return Object.fromEntries(entries);
  }

  private link(): CID {
    const wrapsBytes =
      this.argument === LINK_TAG && (this.bytes[this.at] ?? 0) >> 5 === MAJOR.bytes;
    const content = wrapsBytes && this.value(0);
    if (!(content instanceof Uint8Array) || content[0] !== 0) throw notDagCbor('an unknown tag');
    try {
      const cid = CID.decode(content.subarray(1));
      if (equalBytes(cid.bytes, content.subarray(1))) return cid;
    } catch {
      // Refused below, like a CID that is not in its shortest form.
    }
    throw notDagCbor('a link that is not a CID');
  }
}

/** Decodes canonical DAG-CBOR that lies `depth` levels inside a credential. Throws `Malformed`. */
export function decodeCbor(bytes: Uint8Array, depth = 0): Value {
  const decoder = new Decoder(bytes);
  const value = decoder.value(depth);
  decoder.finish();
  return value;
}

/** No map of a record's own structure comes near this. */
const MAX_FIELDS = 1000;

/** Opens one level of a map, so that signed parts can be hashed exactly as they came. */
export function fieldsOf(bytes: Uint8Array | undefined): Fields | undefined {
  if (!bytes || (bytes[0] ?? 0) >> 5 !== MAJOR.map) return undefined;
  const cursor = new Cursor(bytes);
  const fields: Fields = new Map();
  cursor.head();
  for (let left = cursor.argument; left > 0; left--) {
    if (fields.size === MAX_FIELDS) return undefined;
    cursor.head();
    if (cursor.major !== MAJOR.text) throw notDagCbor('a key that is not text');
    const key = cursor.text();
    if (fields.has(key)) throw duplicateKey(key);
    fields.set(key, cursor.item());
  }
  cursor.finish();
  return fields;
}
