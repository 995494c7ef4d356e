// A derived credential is written from the quads that it shows, never cut out of the original's
// JSON. Nothing that was withheld, and nothing that was not signed, can then be left in it.
import type { Quad, Term } from 'rdf-canonize';
import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import { RDF } from './canonical-graph.ts';
import { expandedLiteral } from './literal.ts';
import { Processor } from './processor.ts';

/** The node `root` with these of `written`'s quads, in the terms and the shape that `written` has. */
export async function excerpt(
  quads: Quad[],
  root: string,
  written: JsonObject,
  sources: Contexts,
): Promise<JsonObject> {
  const processor = new Processor(sources);
  const literals = await literalsIn(await processor.expand(written), processor);
  const tree = treeOf(quads, root, literals);
  const compact = await processor.compact(tree, written['@context'] ?? []);
  return shapedLike([written], compact) as JsonObject;
}

function literalKey(predicate: string, { value, datatype, language }: Term): string {
  return JSON.stringify([predicate, value, datatype?.value, language]);
}

/** Each literal as it was written. The graph does not tell the number 5 from the integer "5". */
async function literalsIn(expanded: Json[], processor: Processor): Promise<Map<string, Json>> {
  const found: [predicate: string, literal: JsonObject][] = [];
  function visit(value: Json, predicate: string): void {
    if (Array.isArray(value)) return value.forEach((item) => visit(item, predicate));
    if (!isMap(value)) return;
    const { '@index': _, ...members } = value;
    if ('@value' in value) return void found.push([predicate, members]);
    for (const [name, member] of Object.entries(members))
      visit(member, name === '@list' ? predicate : name);
  }
  visit(expanded, '');

  const byId = new Map(found.map((entry, index) => [`urn:literal:${index}`, entry]));
  const quads = await processor.toQuads(
    [...byId].map(([id, [predicate, literal]]) => ({ '@id': id, [predicate]: [literal] })),
  );
  return new Map(
    quads.map(({ subject, predicate, object }) => [
      literalKey(predicate.value, object),
      byId.get(subject.value)?.[1] ?? null,
    ]),
  );
}

/** The expanded form, in which each node is described at its first mention, nearest to the root. */
function treeOf(quads: Quad[], root: string, literals: Map<string, Json>): JsonObject {
  const graphs = new Map<string, Map<string, Quad[]>>();
  for (const quad of quads) {
    const nodes = graphs.get(quad.graph.value) ?? new Map<string, Quad[]>();
    if (!nodes.get(quad.subject.value)?.push(quad)) nodes.set(quad.subject.value, [quad]);
    graphs.set(quad.graph.value, nodes);
  }
  const about = (id: string, graph: string): Quad[] => graphs.get(graph)?.get(id) ?? [];
  const met = new Map<string, { id: string; graph: string; node: JsonObject }>();
  let labels = 0;

  function mention(id: string, graph: string): JsonObject {
    const first = met.get(`${graph} ${id}`)?.node;
    // The graph's own labels follow from what is withheld, so a blank node gets a new one.
    if (first) return { '@id': (first['@id'] ??= `_:b${labels++}`) };
    const node: JsonObject = id.startsWith('_:') ? {} : { '@id': id };
    met.set(`${graph} ${id}`, { id, graph, node });
    return node;
  }

  function itemsOf(head: string, graph: string): Term[] | undefined {
    const items: Term[] = [];
    for (let id = head; id !== `${RDF}nil`;) {
      const cell = new Map(about(id, graph).map((quad) => [quad.predicate.value, quad.object]));
      const [item, rest] = [cell.get(`${RDF}first`), cell.get(`${RDF}rest`)];
      if (!item || !rest || items.length > quads.length) return undefined;
      items.push(item);
      id = rest.value;
    }
    return items;
  }

  function valueOf(term: Term, predicate: string, graph: string): Json {
    if (term.termType === 'Literal')
      return literals.get(literalKey(predicate, term)) ?? expandedLiteral(term);
    const items = itemsOf(term.value, graph);
    if (!items) return mention(term.value, graph);
    return { '@list': items.map((item) => valueOf(item, predicate, graph)) };
  }

  function topsOf(graph: string): Json[] {
    const nodes = graphs.get(graph) ?? new Map<string, Quad[]>();
    const pointedAt = new Set([...nodes.values()].flat().map(({ object }) => object.value));
    return [...nodes.keys()].filter((id) => !pointedAt.has(id)).map((id) => mention(id, graph));
  }

  const tree = mention(root, '');
  for (const { id, graph, node } of met.values()) {
    if (graphs.has(id)) node['@graph'] = topsOf(id);
    for (const { predicate, object } of about(id, graph)) {
      const isType = predicate.value === `${RDF}type` && object.termType === 'NamedNode';
      const values = (node[isType ? '@type' : predicate.value] ??= []) as Json[];
      values.push(isType ? object.value : valueOf(object, predicate.value, graph));
    }
  }
  return tree;
}

/**
 * Compaction writes a list of one as its item, and a node with only an id as that id. Whoever reads
 * the JSON expects the issuer's shape. `models` are the issuer's values at the same place.
 */
function shapedLike(models: Json[], value: Json): Json {
  if (!Array.isArray(value) && models.length > 0 && models.every((model) => Array.isArray(model)))
    return shapedLike(models, [value]);
  const nodes = models.flatMap((model) => asArray(model)).filter((model) => isMap(model));
  if (Array.isArray(value)) return value.map((item) => shapedLike(nodes, item));
  if (!isMap(value)) return nodes.some(({ id }) => id === value) ? { id: value } : value;
  const modelsOf = (name: string): Json[] =>
    nodes.flatMap((node) => (Object.hasOwn(node, name) ? [node[name] ?? null] : []));
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [
      name,
      name === '@context' ? member : shapedLike(modelsOf(name), member),
    ]),
  );
}
