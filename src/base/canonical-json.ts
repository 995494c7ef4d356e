import type { Json } from './json.ts';

/** Text that JSON writes as it stands: no quote, backslash, control character or surrogate. */
const PLAIN = /^[ !#-[\]-\ud7ff\ue000-\uffff]*$/;

/**
 * RFC 8785 (JCS): JSON as ECMAScript writes it, with members in the order of their UTF-16 code
 * units. Throws on half a surrogate pair and on a number that is not finite.
 *
 * The canonicalize package, which the tests compare it with, is slower, and every standard
 * credential passes through here at least once.
 */
export function canonicalJson(value: Json): string {
  if (typeof value === 'string' && PLAIN.test(value)) return `"${value}"`;
  if (typeof value !== 'object' || value === null) {
    const isBroken =
      typeof value === 'string' ? !value.isWellFormed() : !Number.isFinite(Number(value));
    if (isBroken) throw new RangeError('This value has no canonical form.');
    return JSON.stringify(value);
  }
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  let members = '';
  for (const name of sorted(Object.keys(value))) {
    const member = value[name];
    if (member !== undefined)
      members += `${members && ','}${canonicalJson(name)}:${canonicalJson(member)}`;
  }
  return `{${members}}`;
}

/** By insertion where there are few: `sort` allocates a kilobyte however short the list is. */
function sorted(names: string[]): string[] {
  if (names.length > 16) return names.sort();
  names.forEach((name, end) => {
    let at = end;
    for (; at > 0 && (names[at - 1] as string) > name; at--) names[at] = names[at - 1] as string;
    names[at] = name;
  });
  return names;
}
