import type { Json, JsonObject } from './json.ts';

/** One member of a document, by the very map or list that holds it. */
export interface Member {
  parent: JsonObject;
  key: string;
}

/** The members that each of these dotted paths could mean. */
export function membersAt(document: JsonObject, paths: Set<string>): Map<string, Member[]> {
  const found = new Map<string, Member[]>();
  function search(value: Json, prefix: string): void {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, child] of Object.entries(value)) {
      const [path, member] = [prefix + key, { parent: value as JsonObject, key }];
      if (paths.has(path) && !found.get(path)?.push(member)) found.set(path, [member]);
      search(child, `${path}.`);
    }
  }
  if (paths.size > 0) search(document, '');
  return found;
}

/** A copy of the document that lacks these of its members. */
export function without(document: JsonObject, members: Member[]): JsonObject {
  const gone = new Map<Json, Set<string>>();
  for (const { parent, key } of members) gone.set(parent, (gone.get(parent) ?? new Set()).add(key));
  function copy(value: Json): Json {
    if (typeof value !== 'object' || value === null) return value;
    const kept = Object.entries(value).filter(([key]) => !gone.get(value)?.has(key));
    return Array.isArray(value)
      ? kept.map(([, item]) => copy(item))
      : Object.fromEntries(kept.map(([key, member]) => [key, copy(member)]));
  }
  return copy(document) as JsonObject;
}
