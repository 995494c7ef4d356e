import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import { quote } from '../../../malformed.ts';
import type { Warning } from '../../../verdict.ts';
import { attempt, CheckFailure } from '../proof/check-failure.ts';
import { iriFor, Processor } from './processor.ts';
import { areBundled, shapeOf } from './shape.ts';

const MAX_NAMED_TERMS = 5;
const MAX_REMEMBERED = 256;
const MAX_REMEMBERED_KEY = 8192;

// An issuer's credentials differ in their values alone, and expanding one costs more than its signature.
const soundShapes = new Map<string, Promise<Warning[]>>();
const knownTypes = new Map<string, Promise<string[]>>();

/** Works a result out once for each key. A refusal is not shared, since it may quote a value. */
async function once<T>(
  results: Map<string, Promise<T[]>>,
  key: string | undefined,
  work: () => Promise<T[]>,
): Promise<T[]> {
  if (key === undefined || key.length > MAX_REMEMBERED_KEY) return work();
  let result = results.get(key)?.catch(work);
  if (!result) {
    if (results.size >= MAX_REMEMBERED) results.clear();
    results.set(key, (result = work()));
  }
  return [...(await result)];
}

/** Refuses a document that redefines a protected term or uses an undefined one. */
export function checkTerms(document: JsonObject, sources: Contexts): Promise<Warning[]> {
  return once(soundShapes, sources.version ? undefined : shapeOf(document), async () => {
    const processor = new Processor(sources);
    return looseTermWarnings(await processor.expand(document), processor);
  });
}

/** Warns of the terms that only a catch-all `@vocab` defines. */
export function looseTermWarnings(expanded: Json[], { resolver }: Processor): Warning[] {
  const loose = new Set<string>();
  const note = (iri: Json): void => {
    for (const vocabulary of resolver.vocabularies) {
      if (typeof iri === 'string' && iri.startsWith(vocabulary)) {
        loose.add(iri.slice(vocabulary.length));
      }
    }
  };
  const visit = (value: Json): void => {
    if (Array.isArray(value)) value.forEach(visit);
    if (!isMap(value) || '@value' in value) return;
    asArray(value['@type']).forEach(note);
    for (const [iri, member] of Object.entries(value)) {
      note(iri);
      visit(member);
    }
  };
  if (resolver.vocabularies.size > 0) visit(expanded);
  if (loose.size === 0) return [];

  const named = [...loose].slice(0, MAX_NAMED_TERMS).map(quote).join(', ');
  const others = loose.size > MAX_NAMED_TERMS ? ' and others' : '';
  const message = `Some terms are only loosely defined, by a catch-all vocabulary: ${named}${others}.`;
  return [{ code: 'loose-terms', message }];
}

/** A signature covers IRIs. The names that stand for them are the word of whoever supplied a context. */
export function addedContextWarnings({ resolver }: Processor): Warning[] {
  return Array.from(resolver.addedUrls, (url) => ({
    code: 'added-context',
    message: `Its names come from an added copy of the context ${quote(url)}, which no signature covers.`,
  }));
}

/** Types as IRIs. One that no context at hand defines stays as it is. */
export function expandTypes(
  types: string[],
  contexts: Json[],
  sources: Contexts,
): Promise<string[]> {
  const key =
    areBundled(contexts) && !sources.version ? JSON.stringify([contexts, types]) : undefined;
  return once(knownTypes, key, () => irisOf(types, contexts, sources));
}

async function irisOf(types: string[], contexts: Json[], sources: Contexts): Promise<string[]> {
  const processor = new Processor(sources);
  const known = contexts.filter((url) => typeof url !== 'string' || processor.resolver.knows(url));
  // A JWT's contexts may well conflict: nothing has made its issuer process them.
  for (const usable of [known, known.slice(0, 1)]) {
    const context = await attempt(() => processor.documentContext(usable));
    if (!(context instanceof CheckFailure)) return types.map((type) => iriFor(context, type));
  }
  return types;
}
