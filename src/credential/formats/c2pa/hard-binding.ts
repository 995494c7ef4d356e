import { createSHA256, createSHA384, createSHA512 } from 'hash-wasm';
import { equalBytes, fromBase64 } from '../../../base/bytes.ts';
import { cidOfDigest } from '../../../base/cid.ts';
import { hashParts } from '../../../base/hash/parts.ts';
import { asArray, isMap } from '../../../base/json.ts';
import { PRELOAD_BYTES, readPart } from '../../../base/preload.ts';
import { begunCidsOf } from '../../binding/cids.ts';
import { activeOf, type Report } from './sdk/report.ts';
import type { Watch } from './sdk/thread.ts';

const HASHES = new Map([
  ['sha256', createSHA256],
  ['sha384', createSHA384],
  ['sha512', createSHA512],
]);
const PART_BYTES = 1024 * 1024;

type Range = { start: number; length: number };

/** A `c2pa.hash.data` assertion: the hash of a file without some of its bytes. */
export interface DataHash {
  algorithm: string;
  hash: Uint8Array;
  exclusions: Range[];
}

/** The active manifest's hard binding, if it is of that kind and can be read. */
export function dataHashOf(report: Report): DataHash | undefined {
  const manifest = activeOf(report);
  const assertion = manifest?.assertions['c2pa.hash.data'];
  if (!isMap(assertion) || typeof assertion.hash !== 'string') return undefined;
  const algorithm = assertion.alg ?? (manifest?.['claim.v2'] ?? manifest?.claim)?.alg ?? 'sha256';
  const hash = /^b64'([A-Za-z\d+/=]+)'$/.exec(assertion.hash)?.[1];
  const exclusions = asArray(assertion.exclusions ?? []);
  const isRange = (range: unknown): range is Range =>
    isMap(range) && [range.start, range.length].every(Number.isSafeInteger);
  if (!hash || typeof algorithm !== 'string' || !HASHES.has(algorithm)) return undefined;
  if (!exclusions.every(isRange)) return undefined;
  return {
    algorithm,
    hash: fromBase64(hash),
    exclusions: exclusions.filter(({ length }) => length > 0),
  };
}

/** The raw CID that a hash of the whole file amounts to. */
export function boundCid({ algorithm, hash, exclusions }: DataHash): string | undefined {
  return algorithm === 'sha256' && exclusions.length === 0 ? cidOfDigest(hash) : undefined;
}

/** The bytes that a hash covers, in order. */
async function* coveredParts(
  file: Blob,
  exclusions: Range[],
  { onRead, signal }: Watch,
): AsyncGenerator<Uint8Array> {
  const gaps = exclusions.toSorted((a, b) => a.start - b.start);
  let at = 0;
  for (const { start, length } of [...gaps, { start: file.size, length: 0 }]) {
    for (const end = Math.min(start, file.size); at < end;) {
      signal?.throwIfAborted();
      const partLength = Math.min(PART_BYTES, end - at);
      yield await readPart(file, at, partLength);
      onRead?.(partLength);
      at += partLength;
    }
    at = Math.max(at, start + length);
  }
}

async function hashOf(
  file: Blob,
  { algorithm, exclusions }: Omit<DataHash, 'hash'>,
  watch: Watch,
): Promise<Uint8Array> {
  const parts = coveredParts(file, exclusions, watch);
  // WebCrypto is several times quicker, but cannot stream.
  if (file.size <= PRELOAD_BYTES) {
    const all: Uint8Array[] = [];
    for await (const part of parts) all.push(part);
    return hashParts(algorithm.replace('sha', 'SHA-'), all);
  }
  const hasher = await (HASHES.get(algorithm) ?? createSHA256)();
  for await (const part of parts) hasher.update(part);
  return hasher.digest('binary');
}

export async function rawCidOf(file: Blob, watch: Watch): Promise<string> {
  const cids = await begunCidsOf(file);
  return (
    cids?.raw ?? cidOfDigest(await hashOf(file, { algorithm: 'sha256', exclusions: [] }, watch))
  );
}

export async function hasHash(file: Blob, dataHash: DataHash, watch: Watch): Promise<boolean> {
  return equalBytes(await hashOf(file, dataHash, watch), dataHash.hash);
}
