import { sha256 } from '@noble/hashes/sha2.js';
import { type Bytes, joinBytes, randomBytes } from '../../base/bytes.ts';
import { APPEND, PREPEND, SHA256 } from './proof.ts';

const NONCE_BYTES = 16;

/** Encoded OpenTimestamps operations, and what they make of the message that they start from. */
export interface Path {
  steps: Uint8Array[];
  result: Bytes;
}

interface Subtree {
  hash: Bytes;
  /** The steps from each of its leaves to `hash`. */
  paths: Uint8Array[][];
}

/** Hides a digest from whoever sees only the result, even if they can guess the digest. */
export function withNonce(digest: Uint8Array): Path {
  const nonce = randomBytes(NONCE_BYTES);
  return { steps: [hashWith(APPEND, nonce)], result: sha256(joinBytes([digest, nonce])) };
}

/**
 * One root for one or more digests, and the steps to it from each. A path holds its neighbours'
 * hashes, so every leaf has a nonce of its own.
 */
export function merkleTree(digests: Uint8Array[]): { root: Bytes; paths: Uint8Array[][] } {
  const leaves = digests.map(withNonce);
  return { root: join(leaves).hash, paths: leaves.map(({ steps }) => steps) };
}

/** Extends each leaf's steps up to the root. */
function join(leaves: Path[]): Subtree {
  const [first] = leaves;
  if (!first) throw new RangeError('A Merkle tree needs a leaf.');
  if (leaves.length === 1) return { hash: first.result, paths: [first.steps] };
  const half = Math.ceil(leaves.length / 2);
  const [left, right] = [join(leaves.slice(0, half)), join(leaves.slice(half))];
  const [fromLeft, fromRight] = [hashWith(APPEND, right.hash), hashWith(PREPEND, left.hash)];
  for (const steps of left.paths) steps.push(fromLeft);
  for (const steps of right.paths) steps.push(fromRight);
  return {
    hash: sha256(joinBytes([left.hash, right.hash])),
    paths: [...left.paths, ...right.paths],
  };
}

/** The operand is under 128 bytes, so its length takes one byte. */
function hashWith(operation: number, operand: Uint8Array): Uint8Array {
  return Uint8Array.of(operation, operand.length, ...operand, SHA256);
}
