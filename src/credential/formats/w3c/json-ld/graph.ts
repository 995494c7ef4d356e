import type { Quad, Term } from 'rdf-canonize';
import { RDF } from './canonical-graph.ts';

/** A node's values, by predicate. */
export type Node = Map<string, Term[]>;

/** One graph's nodes, by IRI or blank node label. */
export type Graph = Map<string, Node>;

/** Graphs by name. The default graph's is empty. Every order in it follows from the quads alone. */
export function indexGraphs(quads: Quad[]): Map<string, Graph> {
  const graphs = new Map<string, Graph>();
  for (const { graph, subject, predicate, object } of quads.toSorted(compareQuads)) {
    const nodes = entryOf(graphs, graph.value, (): Graph => new Map());
    const node = entryOf(nodes, subject.value, (): Node => new Map());
    entryOf(node, predicate.value, () => []).push(object);
  }
  return graphs;
}

export function valuesOf(node: Node | undefined, predicate: string): string[] {
  return (node?.get(predicate) ?? []).map(({ value }) => value);
}

export function hasType(node: Node, type: string): boolean {
  return valuesOf(node, `${RDF}type`).includes(type);
}

/** The nodes of the graph that `node` points at. */
export function linksOf(node: Node | undefined, graph: Graph): string[] {
  return [...(node?.values() ?? [])]
    .flat()
    .filter(({ termType, value }) => termType !== 'Literal' && graph.has(value))
    .map(({ value }) => value);
}

export function reachesAll(start: string, graph: Graph): boolean {
  const reached = new Set([start]);
  for (const id of reached) for (const next of linksOf(graph.get(id), graph)) reached.add(next);
  return reached.size === graph.size;
}

function entryOf<T>(map: Map<string, T>, key: string, create: () => T): T {
  const entry = map.get(key) ?? create();
  map.set(key, entry);
  return entry;
}

function compareQuads(a: Quad, b: Quad): number {
  return (
    compare(a.subject.value, b.subject.value) ||
    compare(a.predicate.value, b.predicate.value) ||
    compare(a.object.value, b.object.value) ||
    compare(a.object.datatype?.value, b.object.datatype?.value) ||
    compare(a.object.language, b.object.language)
  );
}

function compare(a = '', b = ''): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
