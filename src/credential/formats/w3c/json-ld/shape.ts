import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import { BUNDLED_CONTEXTS } from '../../../contexts/bundled.ts';

/** As jsonld tells an absolute IRI. */
const ABSOLUTE = /^(?:[A-Za-z][A-Za-z\d+-.]*|_):\S*$/;

let meaningful: Set<string> | undefined;

/** The terms that some bundled context makes stand for a keyword whose value expansion reads. */
function keywordAliases(context: Json, found = new Set<string>()): Set<string> {
  if (typeof context !== 'object' || context === null) return found;
  for (const [term, definition] of Object.entries(context)) {
    const target = isMap(definition) ? definition['@id'] : definition;
    if (typeof target === 'string' && target.startsWith('@') && target !== '@id') found.add(term);
    keywordAliases(definition, found);
  }
  return found;
}

export function areBundled(contexts: Json): boolean {
  return asArray(contexts).every((url) => typeof url === 'string' && BUNDLED_CONTEXTS.has(url));
}

/**
 * All of a document that decides whether it expands, and to which terms: its members, contexts and
 * types, and of other values only their kind. Nothing if any context is not a bundled one, since
 * such a context could give any value a meaning.
 */
export function shapeOf(value: Json, exact = false): string | undefined {
  if (typeof value !== 'object' || value === null) {
    if (exact || value === null || value === '') return JSON.stringify(value);
    if (typeof value !== 'string') return typeof value;
    return value.startsWith('@') ? JSON.stringify(value) : ABSOLUTE.test(value) ? 'iri' : 'text';
  }
  meaningful ??= keywordAliases([...BUNDLED_CONTEXTS.values()]);
  let shape = Array.isArray(value) ? '[' : '{';
  for (const name of Object.keys(value)) {
    const member = (value as JsonObject)[name] ?? null;
    if (name === '@context' && !areBundled(member)) return undefined;
    const inner = shapeOf(member, exact || name.startsWith('@') || meaningful.has(name));
    if (inner === undefined) return undefined;
    shape += `${name.length}:${name}${inner},`;
  }
  return `${shape})`;
}
