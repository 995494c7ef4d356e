import { CID } from 'multiformats/cid';
import { cutBytes, fromBase64, joinBytes, toBase64 } from '../base/bytes.ts';
import type { Json } from '../base/json.ts';

// Messages are JSON in some browsers. Every array is tagged, so no value can pose as bytes or a link.

export function pack(value: unknown): Json {
  if (typeof value === 'bigint') return ['bigint', value.toString()];
  if (typeof value !== 'object' || value === null) return (value ?? null) as Json;
  if (isByteList(value)) {
    return ['byte-list', toBase64(joinBytes(value)), value.map(({ length }) => length)];
  }
  if (Array.isArray(value)) return ['array', value.map(pack)];
  if (ArrayBuffer.isView(value)) return ['bytes', toBase64(value as Uint8Array)];
  if (value instanceof CID) return ['link', value.toString()];
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) =>
      member === undefined ? [] : [[key, pack(member)]],
    ),
  );
}

export function unpack(packed: Json): unknown {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (!Array.isArray(packed)) {
    return Object.fromEntries(Object.entries(packed).map(([key, member]) => [key, unpack(member)]));
  }
  const [tag, content, lengths] = packed;
  if (tag === 'array') return (content as Json[]).map(unpack);
  if (tag === 'bytes') return fromBase64(content as string);
  if (tag === 'byte-list') return cutBytes(fromBase64(content as string), lengths as number[]);
  if (tag === 'link') return CID.parse(content as string);
  if (tag === 'bigint') return BigInt(content as string);
  throw new TypeError('The message holds a value of an unknown kind.');
}

/** A batch of credentials travels as one text, which is several times cheaper than one each. */
function isByteList(value: object): value is Uint8Array[] {
  return (
    Array.isArray(value) && value.length > 1 && value.every((item) => ArrayBuffer.isView(item))
  );
}
