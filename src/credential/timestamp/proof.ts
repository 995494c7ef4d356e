import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { concatBytes, toHex, toUtf8 } from '../../base/bytes.ts';
import { CodedError } from '../../base/errors.ts';
import { PROOF_START, startsAsProof } from '../input/containers/timestamp-proof.ts';

/*
 * An OpenTimestamps proof is a tree of operations on a digest. At its leaves someone attests to the
 * result: Bitcoin by a block's Merkle root, or a calendar by a promise to get it into one.
 */

export const MAX_PROOF_BYTES = 64 * 1024;
const MAX_STEPS = 2048;
/** These two are the reference implementation's. */
const MAX_DEPTH = 256;
const MAX_MESSAGE_BYTES = 4096;

const VERSION = 1;
export const FORK = 0xff;
const ATTESTATION = 0x00;
export const SHA256 = 0x08;
export const APPEND = 0xf0;
export const PREPEND = 0xf1;
const FILE_HASHES = new Map([
  [SHA256, { hash: 'SHA-256', length: 32 }],
  [0x02, { hash: 'SHA-1', length: 20 }],
  [0x03, { hash: 'RIPEMD-160', length: 20 }],
  [0x67, { hash: 'Keccak-256', length: 32 }],
]);
const BITCOIN = '0588960d73d71901';
const PENDING = '83dfe30d2ef90c8e';

export class ProofError extends CodedError<'bad-proof' | 'unsupported' | 'too-large'> {}

type Notary =
  | { type: 'bitcoin'; height: number }
  | { type: 'pending'; uri: string }
  | { type: 'unknown'; tag: string };

export type Leaf = Notary & {
  /** What the operations made of the digest. */
  commitment: Uint8Array;
  /** The encoded steps from the root to here, this attestation included. */
  route: Uint8Array[];
  /** Where this attestation stands in the bytes: the place to graft a branch beside it. */
  offset: number;
};

export interface Proof {
  bytes: Uint8Array;
  /** The SHA-256 digest that it starts from. */
  digest: Uint8Array;
  leaves: Leaf[];
}

class Reader {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    if (bytes.length > MAX_PROOF_BYTES) throw new ProofError('too-large', 'it is over 64 KiB');
    this.bytes = bytes;
  }

  take(length: number): Uint8Array {
    if (this.at + length > this.bytes.length) throw new ProofError('bad-proof', 'it is cut off');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  byte(): number {
    const byte = this.bytes[this.at++];
    if (byte === undefined) throw new ProofError('bad-proof', 'it is cut off');
    return byte;
  }

  /** Seven bits to a byte, the lowest first. */
  number(): number {
    for (let value = 0, scale = 1; scale < 2 ** 35; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new ProofError('bad-proof', 'a number in it is too long');
  }

  sized(): Uint8Array {
    return this.take(this.number());
  }

  finish(): void {
    if (this.at < this.bytes.length)
      throw new ProofError('bad-proof', 'it has bytes after its end');
  }
}

/** SHA-1 is left out: with a collision, one proof would serve two records. */
const OPERATIONS: Record<number, (message: Uint8Array, reader: Reader) => Uint8Array> = {
  0x03: (message) => ripemd160(message),
  [SHA256]: (message) => sha256(message),
  0x67: (message) => keccak_256(message),
  [APPEND]: (message, reader) => concatBytes(message, reader.sized()),
  [PREPEND]: (message, reader) => concatBytes(reader.sized(), message),
  0xf2: (message) => message.toReversed(),
  0xf3: (message) => toUtf8(toHex(message)),
};

function readNotary(reader: Reader): Notary {
  const tag = toHex(reader.take(8));
  const payload = new Reader(reader.sized());
  if (tag !== BITCOIN && tag !== PENDING) return { type: 'unknown', tag };
  const notary: Notary =
    tag === BITCOIN
      ? { type: 'bitcoin', height: payload.number() }
      : { type: 'pending', uri: new TextDecoder().decode(payload.sized()) };
  payload.finish();
  if (notary.type === 'pending' && !/^[\w.:/-]{1,1000}$/.test(notary.uri)) {
    throw new ProofError('bad-proof', 'a calendar’s address in it is not one');
  }
  return notary;
}

function readLeaves(reader: Reader, digest: Uint8Array): Leaf[] {
  const leaves: Leaf[] = [];
  const route: Uint8Array[] = [];
  let steps = 0;

  function readNode(message: Uint8Array): void {
    if (route.length >= MAX_DEPTH || message.length > MAX_MESSAGE_BYTES) {
      throw new ProofError('too-large', 'a path in it is too long');
    }
    for (let forked = true; forked;) {
      if (++steps > MAX_STEPS) throw new ProofError('too-large', 'it has too many steps');
      const offset = reader.at;
      forked = reader.bytes[offset] === FORK;
      const start = forked ? ++reader.at : offset;
      const tag = reader.byte();
      if (tag === ATTESTATION) {
        const notary = readNotary(reader);
        const last = reader.bytes.subarray(start, reader.at);
        leaves.push({ ...notary, commitment: message, route: [...route, last], offset });
        continue;
      }
      const result = OPERATIONS[tag]?.(message, reader);
      if (!result)
        throw new ProofError('unsupported', 'it uses an operation that is not supported');
      route.push(reader.bytes.subarray(start, reader.at));
      readNode(result);
      route.pop();
    }
  }

  readNode(digest);
  reader.finish();
  return leaves;
}

interface StampedHash {
  hash: string;
  digest: Uint8Array;
}

const otherVersion = (): ProofError =>
  new ProofError('unsupported', 'it is of a version or hash that is not supported');

function readStart(reader: Reader): StampedHash {
  if (!startsAsProof(reader.bytes))
    throw new ProofError('bad-proof', 'it is not an OpenTimestamps proof');
  reader.take(PROOF_START.length);
  const kind = reader.number() === VERSION && FILE_HASHES.get(reader.byte());
  if (!kind) throw otherVersion();
  return { hash: kind.hash, digest: reader.take(kind.length) };
}

/** The hash that an `.ots` file starts from, of whatever kind. Throws `ProofError`. */
export function stampedHashOf(bytes: Uint8Array): StampedHash {
  return readStart(new Reader(bytes));
}

/** Reads the bytes of an `.ots` file and runs its operations. Throws `ProofError`. */
export function parseProof(bytes: Uint8Array): Proof {
  const reader = new Reader(bytes);
  const { hash, digest } = readStart(reader);
  if (hash !== 'SHA-256') throw otherVersion();
  return { bytes, digest, leaves: readLeaves(reader, digest) };
}

/** The bytes of an `.ots` file, from a SHA-256 digest and steps that are encoded already. */
export function writeProof(digest: Uint8Array, steps: Uint8Array[]): Uint8Array {
  return concatBytes(PROOF_START, Uint8Array.of(VERSION, SHA256), digest, ...steps);
}

/**
 * The proof with the paths to Bitcoin from a calendar's reply, which carries on from `pending`.
 * Throws `ProofError`.
 */
export function graft(proof: Proof, pending: Leaf, reply: Uint8Array): Proof {
  const branches = readLeaves(new Reader(reply), pending.commitment)
    .filter(({ type }) => type === 'bitcoin')
    .map(({ route }) => concatBytes(Uint8Array.of(FORK), ...route));
  const { bytes } = proof;
  return parseProof(
    concatBytes(bytes.subarray(0, pending.offset), ...branches, bytes.subarray(pending.offset)),
  );
}
