import { sha256 } from '@noble/hashes/sha2.js';
import { toHex, toUtf8 } from '../../base/bytes.ts';

const CHECKSUM_LENGTH = 64;

/** JSON after its SHA-256, for what is stored in clear and so has no seal to show damage. */
export function withChecksum(value: object): string {
  const text = JSON.stringify(value);
  return checksum(text) + text;
}

/** Gives nothing if the record is damaged. */
export function readChecksummed<T>(record: unknown): T | undefined {
  if (typeof record !== 'string') return undefined;
  const text = record.slice(CHECKSUM_LENGTH);
  return record.startsWith(checksum(text)) ? (JSON.parse(text) as T) : undefined;
}

function checksum(text: string): string {
  return toHex(sha256(toUtf8(text)));
}
