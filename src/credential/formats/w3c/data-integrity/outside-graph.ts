import { isMap, type Json, type JsonObject } from '../../../../base/json.ts';

type Path = (string | number)[];

/** Something that the graph leaves out, unless it stands in a JSON literal or a list. */
interface Suspect {
  kind: 'null' | 'empty' | 'repeat' | 'index' | 'label' | 'keyword' | 'context';
  path: Path;
}

/** The keywords that can leave a trace in the graph. JSON-LD accepts the others, and drops them. */
const NODE_KEYWORDS = /^@(context|id|type|graph|included|list|nest|reverse|set)$/;
const VALUE_KEYWORDS = /^@(context|value|type|language|direction)$/;

/**
 * The dotted paths of what the JSON holds and its graph does not, so that anyone could have put it
 * there. `signed` is the same document written anew from the graph, and `indexes` are the index
 * keys that expansion found, under whatever name.
 */
export function outsideGraph(
  written: JsonObject,
  signed: JsonObject,
  indexes: Set<string>,
): string[] {
  const found = [...suspects(written, [], indexes)];
  if (found.length === 0) return [];
  // What was signed after all comes back from the graph, though perhaps in another order.
  const surviving = new Set(Array.from(suspects(signed, [], indexes), withoutOrder));
  return found
    .filter((suspect) => !surviving.has(withoutOrder(suspect)))
    .map(({ path }) => path.join('.'));
}

function withoutOrder({ kind, path }: Suspect): string {
  const names = path.filter((step) => typeof step === 'string' && !/^@(list|value)$/.test(step));
  return JSON.stringify([kind, names]);
}

function* suspects(value: Json, path: Path, indexes: Set<string>): Generator<Suspect> {
  const kind = kindOf(value, path, indexes);
  if (kind) {
    yield { kind, path };
  } else if (Array.isArray(value)) {
    const seen = new Set<Json>();
    for (const [index, item] of value.entries()) {
      if (seen.has(item)) yield { kind: 'repeat', path: [...path, index] };
      else yield* suspects(item, [...path, index], indexes);
      seen.add(item);
    }
  } else if (isMap(value)) {
    const keywords = '@value' in value ? VALUE_KEYWORDS : NODE_KEYWORDS;
    for (const [name, member] of Object.entries(value)) {
      const inner = [...path, name];
      if (name.startsWith('@') && !keywords.test(name)) {
        yield { kind: 'keyword', path: inner };
        continue;
      }
      if (indexes.has(name)) yield { kind: 'index', path: inner };
      yield* suspects(member, inner, indexes);
    }
  }
}

function kindOf(value: Json, path: Path, indexes: Set<string>): Suspect['kind'] | undefined {
  if (value === null) return 'null';
  if (Array.isArray(value)) return value.length === 0 ? 'empty' : undefined;
  if (typeof value === 'string') {
    return value.startsWith('_:') ? 'label' : indexes.has(value) ? 'index' : undefined;
  }
  if (!isMap(value)) return undefined;
  const name = path.findLast((step) => typeof step === 'string');
  if (name === '@context') return 'context';
  const isWrapper = name === '@nest' || name === '@reverse';
  return isWrapper && Object.keys(value).length === 0 ? 'empty' : undefined;
}
