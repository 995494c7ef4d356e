import { asArray, isMap, type Json } from '../../../base/json.ts';
import { credentialsIn } from '../find-in-text.ts';
import { parseJson } from '../json.ts';
import type { Wrapper } from './container.ts';

/** The JSON array of credentials that are each given in their own text. */
export function arrayOf(credentials: string[]): string {
  return `[${credentials.map((text) => (text.startsWith('e') ? `"${text}"` : text)).join(',')}]`;
}

/** A faulty credential is judged as what it is, and not by a sound one that it quotes. */
function claimsToBeCredential(document: Json): boolean {
  return (
    isMap(document) &&
    ('credentialSubject' in document || asArray(document.type).includes('VerifiableCredential'))
  );
}

/** Databases keep a credential's JSON as a string, and some servers answer with that. */
function credentialsInStrings(value: Json): string[] {
  if (typeof value === 'string') return credentialsIn(value);
  if (typeof value !== 'object' || value === null || claimsToBeCredential(value)) return [];
  return Object.values(value).flatMap(credentialsInStrings);
}

/** A server's reply, or any other JSON, with credentials or presentations under some members. */
export const reply: Wrapper = {
  unwrap(text) {
    if (!text.startsWith('{')) return undefined;
    let found = credentialsIn(text);
    if (found.length === 0 && text.includes('\\"credentialSubject\\"'))
      found = credentialsInStrings(parseJson(text));
    if (found.length === 0 || found[0] === text) return undefined;
    return claimsToBeCredential(parseJson(text)) ? undefined : arrayOf(found);
  },
};
