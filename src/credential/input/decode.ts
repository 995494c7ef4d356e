import { type Bytes, fromBase64, fromHex } from '../../base/bytes.ts';
import { isMap, type Json, type JsonObject } from '../../base/json.ts';
import { parseJson } from './json.ts';
import { decodeText } from './text.ts';

// Each of these gives nothing for a value that is absent, is not text or does not decode.

/** Base 58 decodes in quadratic time, and no key or signature in it is longer. */
const MAX_BASE58_LENGTH = 200;
const BASE58_DIGITS = Int8Array.from({ length: 128 }, (_, code) =>
  '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'.indexOf(String.fromCharCode(code)),
);

function decoder<T>(decode: (text: string) => T): (value: Json | undefined) => T | undefined {
  return (value) => {
    try {
      return typeof value === 'string' ? decode(value) : undefined;
    } catch {
      return undefined;
    }
  };
}

/**
 * With multibase's `z` in front. Every Data Integrity signature is decoded here: through a BigInt,
 * at several times the speed of multiformats, which the tests compare it with.
 */
export const decodeBase58 = decoder((text): Bytes | undefined => {
  if (text.length > MAX_BASE58_LENGTH || !text.startsWith('z')) return undefined;
  let number = 0n;
  // Nine digits at a time, which a double holds exactly.
  for (let start = 1; start < text.length; start += 9) {
    let [part, scale] = [0, 1];
    for (let at = start; at < Math.min(start + 9, text.length); at++) {
      const digit = BASE58_DIGITS[text.charCodeAt(at)] ?? -1;
      if (digit < 0) return undefined;
      part = part * 58 + digit;
      scale *= 58;
    }
    number = number * BigInt(scale) + BigInt(part);
  }
  const hex = number === 0n ? '' : number.toString(16);
  const zeroBytes = text.slice(1).search(/[^1]|$/);
  return fromHex('00'.repeat(zeroBytes) + (hex.length % 2 === 0 ? hex : `0${hex}`));
});

export const decodeBase64 = decoder(fromBase64);

export const decodeBase64Text = decoder((text) => decodeText(fromBase64(text)));

/** JSON in base64, read as strictly as a credential is. */
export const decodeJsonObject = decoder((text): JsonObject | undefined => {
  const value = parseJson(decodeText(fromBase64(text)));
  return isMap(value) ? value : undefined;
});
