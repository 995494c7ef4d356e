/*
 * Puts an SD-JWT's disclosures back into its payload (RFC 9901, section 7.1, steps 3 to 5).
 *
 * @sd-jwt/core, which the tests compare this with, is not used. It reads a repeated member of a
 * disclosure as its last value, refuses a claim that is named like a member of `Object.prototype`,
 * sets no bound on depth, and gives an item's place among the digests instead of in the result,
 * by which a holder would reveal the wrong one. The tests show each gap.
 */
import { isMap, type Json, type JsonObject } from '../../../base/json.ts';
import type { ClaimPath } from '../../examination.ts';
import { decodeBase64Text } from '../../input/decode.ts';
import { parseJson } from '../../input/json.ts';
import { LIMITS } from '../../limits.ts';
import { quote, tooDeep, tooManyValues } from '../../malformed.ts';
import type { Parts } from './parts.ts';

const RESERVED_NAMES = ['_sd', '...'];

export interface Disclosure {
  /** As it is written in the token. */
  text: string;
  /** Where its value lies in the restored payload. */
  path: ClaimPath;
  /** The disclosure that holds its digest, unless the payload does. */
  parent?: Disclosure;
}

export interface Restored {
  payload: JsonObject;
  /** Each stands after its parent. */
  disclosures: Disclosure[];
  /** The first way in which the disclosures do not fit what was signed. It voids the whole token. */
  fault?: string;
}

/** Throws `Malformed` for a signed disclosure that cannot be read, or that is past the limits. */
export function restore({ token, disclosures: texts, digestOf }: Parts): Restored {
  const unplaced = new Map(digestOf && texts.map((text) => [digestOf(text), text]));
  const seen = new Set<string>();
  const disclosures: Disclosure[] = [];
  let fault = digestOf && unplaced.size < texts.length ? 'A disclosure is given twice' : undefined;
  let values = 0;

  /** The disclosure for a digest, and its members after the salt. A decoy or a withheld one has none. */
  function open(digest: Json | undefined, length: number): [string, ...Json[]] | undefined {
    if (typeof digest !== 'string') return void (fault ??= 'A digest in it is not text');
    if (seen.has(digest)) return void (fault ??= 'A digest stands in it twice');
    seen.add(digest);
    const text = unplaced.get(digest);
    if (text === undefined) return undefined;
    unplaced.delete(digest);
    const members = parseJson(decodeBase64Text(text) ?? '');
    if (Array.isArray(members) && members.length === length && typeof members[0] === 'string')
      return [text, ...members.slice(1)];
    return void (fault ??= 'A disclosure does not have the form that its place calls for');
  }

  function place(text: string, value: Json, path: ClaimPath, parent?: Disclosure): Json {
    const disclosure = { text, path, parent };
    disclosures.push(disclosure);
    return inValue(value, path, disclosure);
  }

  function inValue(value: Json, path: ClaimPath, parent?: Disclosure): Json {
    if (++values > LIMITS.values) throw tooManyValues();
    if (typeof value !== 'object' || value === null) return value;
    if (path.length >= LIMITS.depth) throw tooDeep();
    return Array.isArray(value) ? inArray(value, path, parent) : inObject(value, path, parent);
  }

  function inArray(items: Json[], path: ClaimPath, parent?: Disclosure): Json[] {
    const restored: Json[] = [];
    for (const item of items) {
      const itemPath = [...path, restored.length];
      if (isMap(item) && '...' in item && Object.keys(item).length === 1) {
        const [text, value = null] = open(item['...'], 2) ?? [];
        if (text !== undefined) restored.push(place(text, value, itemPath, parent));
      } else restored.push(inValue(item, itemPath, parent));
    }
    return restored;
  }

  function inObject(object: JsonObject, path: ClaimPath, parent?: Disclosure): JsonObject {
    const { _sd: digests = [], ...plain } = object;
    const members = new Map<string, Json>();
    for (const [name, value] of Object.entries(plain))
      members.set(name, inValue(value, [...path, name], parent));
    if ('...' in plain) fault ??= 'A digest stands where no item can be disclosed';
    if (!Array.isArray(digests)) fault ??= 'Its "_sd" is not a list of digests';

    for (const digest of Array.isArray(digests) ? digests : []) {
      const [text, name, value = null] = open(digest, 3) ?? [];
      if (text === undefined) continue;
      if (typeof name !== 'string' || RESERVED_NAMES.includes(name))
        fault ??= `A disclosure has the forbidden name ${quote(name)}`;
      else if (members.has(name)) fault ??= `It gives the claim ${quote(name)} twice`;
      else members.set(name, place(text, value, [...path, name], parent));
    }
    return Object.fromEntries(members);
  }

  const { _sd_alg: _, ...payload } = inObject(token.payload, []);
  if (unplaced.size > 0) fault = 'It holds a disclosure that its issuer did not sign';
  return { payload, disclosures, fault };
}
