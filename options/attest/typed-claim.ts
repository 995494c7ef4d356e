import type { Draft } from '../../src/attest/draft.ts';
import { CodedError } from '../../src/base/errors.ts';
import { isMap } from '../../src/base/json.ts';
import { hasRoundedNumber, parseJson } from '../../src/credential/input/json.ts';
import type { Value } from '../../src/credential/verdict.ts';

/** A claim as it stands in a form. */
export interface TypedClaim {
  attribute: string;
  /** The attribute is typed, not picked from the suggestions. */
  hasOwnLabel?: boolean;
  text: string;
  /** The text spells a number, a list or another JSON value. */
  isJson?: boolean;
  seal?: Draft['seal'];
}

export type Said = Omit<Draft, 'subject'>;

/** Nothing while its value is blank. Throws `no-attribute`, `not-json` or `rounded`. */
function readClaim({ attribute, text, isJson, seal }: TypedClaim): Said | undefined {
  if (text.trim() === '') return undefined;
  const name = attribute.trim();
  if (name === '') throw new CodedError('no-attribute', 'Give each value a label.');
  return { attribute: name, value: isJson ? readJson(text) : text.trim(), ...(seal && { seal }) };
}

/** What a form says so far, or why it cannot be signed as it stands. */
export function readClaims(typed: TypedClaim[]): { claims: Said[]; error?: unknown } {
  try {
    return { claims: withoutRepeats(typed.flatMap((one) => readClaim(one) ?? [])) };
  } catch (error) {
    return { claims: [], error };
  }
}

/** Two values of one moment would both stand, and neither be the current one. */
function withoutRepeats(claims: Said[]): Said[] {
  const names = claims.map(({ attribute }) => attribute);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated === undefined) return claims;
  throw new CodedError('repeated', `Two values have the label “${repeated}”. Keep one of them.`);
}

/** A signed value as a start for the user's own. Bytes and links cannot be typed, and give a blank. */
export function asTyped(value: Value): Pick<TypedClaim, 'text' | 'isJson'> {
  if (typeof value === 'string') return { text: value };
  return isJson(value) ? { text: JSON.stringify(value), isJson: true } : { text: '' };
}

function readJson(text: string): Value {
  let value: Value;
  try {
    value = parseJson(text);
  } catch {
    throw new CodedError(
      'not-json',
      'This value is not a number or JSON. Sign it as text instead.',
    );
  }
  if (!hasRoundedNumber(text)) return value;
  throw new CodedError('rounded', 'This number would be rounded. Sign it as text instead.');
}

function isJson(value: Value): boolean {
  if (Array.isArray(value)) return value.every(isJson);
  if (isMap(value)) return Object.values(value).every(isJson);
  return value === null || ['string', 'number', 'boolean'].includes(typeof value);
}
