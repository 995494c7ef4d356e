import rdfCanonize, { type Quad, type Term } from 'rdf-canonize';
import { toHex } from '../../../../base/bytes.ts';
import { isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import { quote } from '../../../malformed.ts';
import type { Warning } from '../../../verdict.ts';
import { LANGUAGE_TAG } from '../model/model.ts';
import { CheckFailure } from '../proof/check-failure.ts';
import { type HashName, hashText } from '../proof/hash.ts';
import { Processor } from './processor.ts';
import { addedContextWarnings, looseTermWarnings } from './terms.ts';

/** jsonld merges a property's values in quadratic time. */
export const MAX_GRAPH_VALUES = 10_000;
/** Telling look-alike blank nodes apart can take factorial time. A step is about one hash. */
const MAX_STEPS = 60_000;
const STEPS_PER_PERMUTATION_CHECK = 30;
const MAX_DEEP_ITERATIONS = 4096;

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

export interface CanonicalGraph {
  /** The N-Quads that are hashed. */
  text: string;
  /** The same statements, with the same blank node labels. */
  quads: Quad[];
  /** The index keys of the JSON, which the graph leaves out. */
  indexes: Set<string>;
  warnings: Warning[];
}

/** RDFC-1.0, which hashes with the suite's own hash. */
export async function canonicalGraph(
  document: JsonObject,
  hash: HashName,
  sources: Contexts,
): Promise<CanonicalGraph> {
  if (countValues(document) > MAX_GRAPH_VALUES) {
    const message = `It holds more than ${MAX_GRAPH_VALUES} values, the limit under an RDF proof.`;
    throw new CheckFailure('too-large', message);
  }
  const processor = new Processor(sources);
  const expanded = await processor.expand(document);
  const warnings = [...looseTermWarnings(expanded, processor), ...addedContextWarnings(processor)];
  const indexes = indexesIn(expanded);
  const quads = await processor.toQuads(expanded);
  quads.forEach(checkLanguage);

  const { text, labels } = await canonicalise(quads, hash);
  return {
    text,
    indexes,
    warnings,
    quads: quads.map((quad) => relabelled(quad, (label) => `_:${labels.get(label)}`)),
  };
}

export function relabelled(quad: Quad, rename: (label: string) => string): Quad {
  const relabel = (term: Term): Term =>
    term.termType === 'BlankNode' ? { ...term, value: rename(term.value) } : term;
  return {
    subject: relabel(quad.subject),
    predicate: quad.predicate,
    object: relabel(quad.object),
    graph: relabel(quad.graph),
  };
}

/** A quad as a line of N-Quads. */
export function lineOf(quad: Quad): string {
  return rdfCanonize.NQuads.serializeQuad(relabelled(quad, (label) => label.replace(/^_:/, '')));
}

function indexesIn(expanded: Json, found = new Set<string>()): Set<string> {
  if (typeof expanded !== 'object' || expanded === null) return found;
  for (const [name, member] of Object.entries(expanded)) {
    if (name === '@index' && typeof member === 'string') found.add(member);
    else if (name !== '@value') indexesIn(member, found);
  }
  return found;
}

function countValues(value: Json): number {
  const members = isMap(value) ? Object.values(value) : Array.isArray(value) ? value : [];
  return members.reduce<number>((count, member) => count + countValues(member), 1);
}

/** A language tag goes into N-Quads unescaped, so a crafted one could pass for whole statements. */
function checkLanguage({ object: { datatype, language = '' } }: Quad): void {
  if (datatype?.value === `${RDF}langString` && !LANGUAGE_TAG.test(language)) {
    const message = `A context gives text the false language tag ${quote(language)}; get a fresh copy from its issuer.`;
    throw new CheckFailure('unsafe-context', message);
  }
}

/** `labels` gives each blank node's canonical label, such as `c14n0`. */
export async function canonicalise(
  quads: Quad[],
  hash: HashName,
): Promise<{ text: string; labels: Map<string, string> }> {
  const labels = new Map<string, string>();
  let steps = 0;
  try {
    const text = await rdfCanonize.canonize(quads, {
      algorithm: 'RDFC-1.0',
      canonicalIdMap: labels,
      maxDeepIterations: MAX_DEEP_ITERATIONS,
      signal: {
        get aborted() {
          return (steps += STEPS_PER_PERMUTATION_CHECK) > MAX_STEPS;
        },
      },
      createMessageDigest() {
        if (++steps > MAX_STEPS) throw new RangeError('Too many steps.');
        let input = '';
        return {
          update: (text) => void (input += text),
          digest: () => toHex(hashText(input, hash)),
        };
      },
    });
    return { text, labels };
  } catch (cause) {
    const message = 'Its graph takes more work to put in canonical order than is allowed.';
    throw new CheckFailure('too-large', message, { cause });
  }
}
