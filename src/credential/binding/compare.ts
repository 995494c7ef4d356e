import { sha256 } from 'multiformats/hashes/sha2';
import { toHex } from '../../base/bytes.ts';
import { canonicalCid, parseCid, subjectKey } from '../../base/cid.ts';
import type { Claim, Outcome, Value } from '../verdict.ts';
import type { FileCids } from './cids.ts';

/** The members of `FileCids` that are CIDs. */
export const CID_NAMES = ['raw', 'unixfsV1', 'v0', 'unixfsDagPb', 'unixfs1MiB'] as const;

/** The file's distinct canonical CIDs, the raw one first. */
export function keysOf(file: FileCids): string[] {
  return [...new Set(CID_NAMES.map((name) => subjectKey(file[name])))];
}

/**
 * Whether a CID names these bytes. Only a raw SHA-256 CID can be refuted: any other may come from
 * the same bytes, chunked or hashed in another way.
 */
export function compareCid(text: string, file: FileCids): Exclude<Outcome, 'none'> {
  const cid = parseCid(text);
  if (!cid) return 'unknown';
  if (keysOf(file).includes(canonicalCid(cid))) return 'pass';
  const { code, multihash } = cid;
  const isRawSha256 = code === 0x55 && multihash.code === sha256.code && multihash.size === 32;
  return isRawSha256 ? 'fail' : 'unknown';
}

/** Whether a claimed hash is that of these bytes; `unknown` if it is not a SHA-256 hash. */
export function compareSha256(value: Value, file: FileCids): Exclude<Outcome, 'none'> {
  const text = value instanceof Uint8Array ? toHex(value) : value;
  const hex = typeof text === 'string' && /^(?:sha-?256:|0x)?([\da-f]{64})$/i.exec(text)?.[1];
  if (!hex) return 'unknown';
  return hex.toLowerCase() === file.sha256 ? 'pass' : 'fail';
}

/** Holds a claim about this file's `sha256` or `file_size` against its bytes; `none` for others. */
export function compareClaim({ subject, attribute, value }: Claim, file: FileCids): Outcome {
  if (!keysOf(file).includes(subjectKey(subject))) return 'none';
  if (attribute === 'sha256') return compareSha256(value, file);
  if (attribute === 'file_size') {
    const isNumeric =
      typeof value === 'number' ||
      typeof value === 'bigint' ||
      (typeof value === 'string' && /^\d+$/.test(value));
    if (!isNumeric) return 'unknown';
    return Number(value) === file.size ? 'pass' : 'fail';
  }
  return 'none';
}
