// A proof's value is multibase text of a three-byte CBOR tag, and then an array.
import { decode, encode, type TagDecodeControl } from 'cborg';
import * as v from 'valibot';
import { type Bytes, concatBytes, toBase64Url } from '../../../../../base/bytes.ts';
import type { JsonObject } from '../../../../../base/json.ts';
import { decodeBase64 } from '../../../../input/decode.ts';
import { roleOf } from './role.ts';

/** Some issuers mark their byte strings as typed arrays (RFC 8746). */
const UINT8_ARRAY_TAG = 64;
const TAGS = { [UINT8_ARRAY_TAG]: (content: TagDecodeControl): unknown => content() };

export const bytes = (length?: number): v.GenericSchema<Bytes> =>
  v.custom<Bytes>(
    (value) => value instanceof Uint8Array && value.length === (length ?? value.length),
  );

export const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const indexes = v.pipe(
  v.array(index),
  v.check((all) => all.every((one, at) => one > (all[at - 1] ?? -1))),
);

/** Nothing if it cannot be decoded. */
export function decodeProofValue(
  proof: JsonObject,
): { header: number; items: unknown } | undefined {
  const value = roleOf(proof) && decodeBase64((proof.proofValue as string).slice(1));
  if (!value) return undefined;
  try {
    const options = { useMaps: true, rejectDuplicateMapKeys: true, tags: TAGS };
    return { header: value[2] as number, items: decode(value.subarray(3), options) };
  } catch {
    return undefined;
  }
}

export function encodeProofValue(header: number, items: unknown[]): string {
  return `u${toBase64Url(concatBytes(Uint8Array.of(0xd9, 0x5d, header), encode(items)))}`;
}
