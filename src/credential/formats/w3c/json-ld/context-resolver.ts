import contextApi, { type ActiveContext } from 'jsonld/lib/context.js';
import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import { BUNDLED_CONTEXTS } from '../../../contexts/bundled.ts';
import { type Contexts, namesVersion, UNVERSIONED_CONTEXT } from '../../../contexts/unversioned.ts';
import { quote } from '../../../malformed.ts';
import { CheckFailure } from '../proof/check-failure.ts';

// jsonld takes its contexts from a resolver. This one has no way to the network, counts the work
// that contexts cause, and lets one credential reuse the contexts processed for the one before.

/** In term definitions copied. An Open Badges credential takes about 30,000 the first time. */
const MAX_CONTEXT_WORK = 3_000_000;
const MAX_CONTEXT_NESTING = 10;
const MAX_CACHED_CONTEXTS = 2000;

interface Processed {
  context: ActiveContext;
}

/** One context object, in the form that jsonld asks for. */
interface Resolved {
  document: JsonObject | null;
  getProcessed(active: ActiveContext): Processed | undefined;
  setProcessed(active: ActiveContext, processed: Processed): void;
}

const copiedFrom = new WeakMap<ActiveContext, ActiveContext>();
const reverted = new WeakMap<ActiveContext, ActiveContext>();

/**
 * The empty context that all others derive from. jsonld's own copies every term definition deeply
 * at every typed node, which is most of its running time, though it never changes one.
 */
export const INITIAL_CONTEXT: ActiveContext = {
  ...contextApi.getInitialContext({ processingMode: 'json-ld-1.1' }),
  clone() {
    // jsonld's copy drops the default direction, and issuers' signatures were made that way.
    const { '@direction': _, ...rest } = this;
    const mappings = new Map(this.mappings);
    const copy = { ...rest, mappings, protected: { ...this.protected }, inverse: null };
    copiedFrom.set(copy, this);
    return copy;
  },
  revertToPreviousContext() {
    const previous = this.previousContext;
    if (!previous) return this;
    const copy = reverted.get(previous) ?? previous.clone();
    reverted.set(previous, copy);
    return copy;
  },
};

let cache = new WeakMap<JsonObject, Resolved>();
let cachedContexts = 0;

function resolvedFor(document: JsonObject | null): Resolved {
  const direct = new WeakMap<ActiveContext, Processed>();
  const typeScoped = new WeakMap<ActiveContext, Processed>();
  // A type's context is applied to a fresh copy of its parent, so the parent has to be the key.
  const slot = (active: ActiveContext): [typeof direct, ActiveContext] => {
    const parent = active.previousContext;
    const isFreshCopy = parent && copiedFrom.get(active) === parent;
    return isFreshCopy ? [typeScoped, parent] : [direct, active];
  };
  return {
    document,
    getProcessed(active) {
      const [results, key] = slot(active);
      return results.get(key);
    },
    setProcessed(active, processed) {
      const [results, key] = slot(active);
      results.set(key, processed);
      if (++cachedContexts > MAX_CACHED_CONTEXTS) [cache, cachedContexts] = [new WeakMap(), 0];
    },
  };
}

/** Serves one document, from the bundled contexts and those that the user added. */
export class ContextResolver {
  /** Every `@vocab` that was met. */
  readonly vocabularies = new Set<string>();
  /** Why it stopped, which jsonld would hide behind an error of its own. */
  refusal: CheckFailure | undefined;
  /** The address of every added context that was read. */
  readonly addedUrls = new Set<string>();
  readonly #added: Record<string, JsonObject>;
  readonly #version: JsonObject | undefined;
  #work = 0;

  constructor({ added = {}, version }: Contexts) {
    this.#added = added;
    this.#version = version?.document;
  }

  knows(url: string): boolean {
    return this.#load(url) !== undefined;
  }

  resolve({ activeCtx, context }: { activeCtx: ActiveContext; context: Json }): Resolved[] {
    try {
      // jsonld expects at least one.
      const documents = this.#flatten([context], 0);
      if (documents.length === 0) documents.push({});
      let terms = activeCtx.mappings.size;
      return documents.map((document) => {
        if (document === null) return resolvedFor(null);
        terms += Object.keys(document).length;
        this.#spend(terms);
        if (typeof document['@vocab'] === 'string') this.vocabularies.add(document['@vocab']);
        const resolved = cache.get(document) ?? resolvedFor(document);
        cache.set(document, resolved);
        return resolved;
      });
    } catch (error) {
      if (error instanceof CheckFailure) this.refusal = error;
      throw error;
    }
  }

  #load(url: string): JsonObject | undefined {
    if (url === UNVERSIONED_CONTEXT && this.#version) return this.#version;
    const bundled = BUNDLED_CONTEXTS.get(url);
    if (bundled || namesVersion(url) || !Object.hasOwn(this.#added, url)) return bundled;
    this.addedUrls.add(url);
    return this.#added[url];
  }

  #spend(work: number): void {
    this.#work += work;
    if (this.#work <= MAX_CONTEXT_WORK) return;
    throw new CheckFailure('too-large', 'Its contexts take more work to read than is allowed.');
  }

  #flatten(contexts: Json[], nesting: number): (JsonObject | null)[] {
    if (nesting > MAX_CONTEXT_NESTING) {
      throw new CheckFailure('too-deep', 'Its contexts include one another without end.');
    }
    this.#spend(contexts.length);
    const missing = contexts.filter(
      (url): url is string => typeof url === 'string' && !this.knows(url),
    );
    if (missing.length > 0) throw unknownContexts(missing);

    const within = (inner: Json = {}): (JsonObject | null)[] =>
      this.#flatten(asArray(inner), nesting + 1);
    return contexts.flatMap((context) => {
      if (context === null) return [null];
      if (Array.isArray(context)) return within(context);
      if (typeof context === 'string') return within(this.#load(context)?.['@context']);
      if (!isMap(context))
        throw new CheckFailure('bad-model', 'One of its contexts is not an object.');
      if ('@context' in context) return within(context['@context']);
      if (!('@import' in context)) return [context];
      // jsonld would file the merged result under the imported context, for others to find.
      const { '@import': url, ...own } = context;
      return [{ ...within(url)[0], ...own }];
    });
  }
}

function unknownContexts(urls: string[]): CheckFailure {
  const message = `It uses the context ${quote(urls[0])}, which is not bundled; add that context to check it.`;
  const refusal = new CheckFailure('unknown-context', message);
  refusal.missingContexts = [...new Set(urls)];
  return refusal;
}
