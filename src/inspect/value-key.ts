import { CID } from 'multiformats/cid';
import { toBase64 } from '../base/bytes.ts';
import { canonicalCid } from '../base/cid.ts';
import type { Value } from '../credential/verdict.ts';

/** Equal for equal values, whatever the order of a map's members or the spelling of a link. */
export function valueKey(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value !== 'object') return String(value);
  if (value instanceof Uint8Array) return `bytes(${toBase64(value)})`;
  if (value instanceof CID) return `link(${canonicalCid(value)})`;
  if (Array.isArray(value)) return `[${value.map(valueKey).join()}]`;
  const members = Object.entries(value as Record<string, Value>).map(
    ([name, member]) => `${JSON.stringify(name)}:${valueKey(member)}`,
  );
  return `{${members.sort().join()}}`;
}
