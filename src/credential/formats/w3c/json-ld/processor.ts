// jsonld's algorithms are imported one by one. Its entry point would bring its network loaders
// along, and offers no way to bound the work that contexts cause or to name a single IRI. These
// modules are not its documented interface, so its version is pinned, and a test holds the graphs
// made here against those of that interface.
import compactApi from 'jsonld/lib/compact.js';
import contextApi, { type ActiveContext } from 'jsonld/lib/context.js';
import eventsApi, { type ProcessorEvent } from 'jsonld/lib/events.js';
import expandApi from 'jsonld/lib/expand.js';
import rdfApi from 'jsonld/lib/toRdf.js';
import type { Quad } from 'rdf-canonize';
import { messageOf } from '../../../../base/errors.ts';
import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import { quote } from '../../../malformed.ts';
import { CheckFailure } from '../proof/check-failure.ts';
import { ContextResolver, INITIAL_CONTEXT } from './context-resolver.ts';

/** JSON-LD's algorithms in safe mode: whatever would drop out of the graph is a refusal. */
export class Processor {
  readonly resolver: ContextResolver;
  readonly #options: object;

  constructor(sources: Contexts) {
    this.resolver = new ContextResolver(sources);
    this.#options = {
      base: null,
      processingMode: 'json-ld-1.1',
      rdfDirection: 'i18n-datatype',
      contextResolver: this.resolver,
      eventHandler: [eventsApi.safeEventHandler],
    };
  }

  async expand(element: JsonObject): Promise<Json[]> {
    const input = { activeCtx: INITIAL_CONTEXT, element, options: this.#options };
    return asArray((await this.#explained(() => expandApi.expand(input))) ?? []);
  }

  /** Consumes `expanded`: jsonld takes lists apart in place. */
  async toQuads(expanded: Json[]): Promise<Quad[]> {
    refuseRelativeIds(expanded);
    return this.#explained(() => rdfApi.toRDF(expanded, this.#options));
  }

  /** One expanded node, in the terms of `context`. */
  async compact(element: Json, context: Json): Promise<JsonObject> {
    const activeCtx = await this.documentContext(asArray(context));
    const input = { activeCtx, element, options: { ...this.#options, compactArrays: true } };
    return { '@context': context, ...(await this.#explained(() => compactApi.compact(input))) };
  }

  documentContext(contexts: Json[]): Promise<ActiveContext> {
    return this.#apply(INITIAL_CONTEXT, contexts, {});
  }

  /** The context inside a node that has these types. */
  async typeContext(outer: ActiveContext, types: string[]): Promise<ActiveContext> {
    let active = outer;
    for (const type of types.toSorted()) {
      const scoped = outer.mappings.get(type)?.['@context'];
      if (scoped !== undefined) active = await this.#apply(active, scoped, { propagate: false });
    }
    return active;
  }

  /** The context inside a node that is the value of `term`. */
  async propertyContext(outer: ActiveContext, term: string): Promise<ActiveContext> {
    const scoped = outer.mappings.get(term)?.['@context'];
    const active = outer.revertToPreviousContext();
    return scoped === undefined ? active : this.#apply(active, scoped, { overrideProtected: true });
  }

  #apply(activeCtx: ActiveContext, localCtx: Json, how: object): Promise<ActiveContext> {
    const input = { activeCtx, localCtx, options: this.#options, ...how };
    return this.#explained(() => contextApi.process(input));
  }

  async #explained<T>(step: () => Promise<T> | T): Promise<T> {
    try {
      return await step();
    } catch (error) {
      throw this.resolver.refusal ?? explain(error);
    }
  }
}

/**
 * jsonld refuses these too, but only after filing each node in a plain object under its id, where
 * `__proto__` or `constructor` would have written to what every object inherits.
 */
function refuseRelativeIds(value: Json): void {
  if (Array.isArray(value)) return value.forEach(refuseRelativeIds);
  if (!isMap(value) || '@value' in value) return;
  const id = value['@id'];
  if (typeof id === 'string' && !id.includes(':')) {
    const message = `It has ${quote(id)} where a full URL belongs; ask its issuer for a corrected credential.`;
    throw new CheckFailure('bad-model', message);
  }
  Object.values(value).forEach(refuseRelativeIds);
}

/** The term that a context gives to an IRI when its value is like `value`, or else the IRI. */
export function termFor(activeCtx: ActiveContext, iri: string, value?: Json): string {
  try {
    const term = compactApi.compactIri({ activeCtx, iri, value, relativeTo: { vocab: true } });
    const mayNameClass = isMap(value) && '@id' in value && /^[A-Z]/.test(term);
    return (mayNameClass && propertyTermFor(activeCtx, iri)) || term;
  } catch {
    // The IRI's scheme is also a prefix of the context.
    return iri;
  }
}

/** Early Open Badges contexts give one IRI to a class and a property: `Achievement`, `achievement`. */
function propertyTermFor({ mappings }: ActiveContext, iri: string): string | undefined {
  return [...mappings]
    .filter(
      ([term, definition]) =>
        definition?.['@id'] === iri && !definition.reverse && /^[a-z]/.test(term),
    )
    .map(([term]) => term)
    .sort()[0];
}

export function iriFor(context: ActiveContext, term: string): string {
  return contextApi.expandIri(context, term, { vocab: true }) ?? term;
}

interface ProcessorError {
  details?: { code?: string; term?: string; event?: ProcessorEvent };
}

function explain(error: unknown): CheckFailure {
  const { code, term, event } = (error as ProcessorError).details ?? {};
  const { property, type, expandedProperty } = event?.details ?? {};
  const ask = 'ask its issuer for a corrected credential';
  if (code === 'protected term redefinition') {
    return new CheckFailure(
      'protected-term',
      `It redefines the protected term ${quote(term)}; ${ask}.`,
    );
  }
  if (code === 'invalid context nullification') {
    return new CheckFailure(
      'protected-term',
      `It clears a context that has protected terms; ${ask}.`,
    );
  }
  if (expandedProperty === null && !String(property).startsWith('@')) {
    const message = `A context hides ${quote(property)} from the signature; get a fresh copy from its issuer.`;
    return new CheckFailure('unsafe-context', message);
  }
  if (event?.code === 'invalid property' || event?.code === 'relative @type reference') {
    const message = `None of its contexts defines the term ${quote(property ?? type)}; ${ask}.`;
    return new CheckFailure('undefined-term', message);
  }
  const cause = quote(event?.message ?? messageOf(error));
  return new CheckFailure('bad-model', `It is not sound JSON-LD (${cause}); ${ask}.`);
}
