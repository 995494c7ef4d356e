import type { ActiveContext } from 'jsonld/lib/context.js';
import type { Quad, Term } from 'rdf-canonize';
import { asArray, type Json, type JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import { quote } from '../../../malformed.ts';
import { idOf, typesOf } from '../model/model.ts';
import { CheckFailure } from '../proof/check-failure.ts';
import { MAX_GRAPH_VALUES, RDF } from './canonical-graph.ts';
import { type Graph, hasType, indexGraphs, linksOf, reachesAll, valuesOf } from './graph.ts';
import { expandedLiteral, plainLiteral } from './literal.ts';
import { Processor, termFor } from './processor.ts';
import { type Part, Trace } from './trace.ts';
import { isRenamed } from './versions.ts';

// An RDF proof signs a graph, and many JSON documents give the same graph: anyone can rename, swap,
// move or add things on the way. So the document that is shown is written anew, from the graph.

const CREDENTIALS = 'https://www.w3.org/2018/credentials#';
const SECURITY = 'https://w3id.org/security#';
/** What a verdict depends on keeps its usual name, whichever contexts the document lists. */
const FIXED_NAME =
  /^(?:https:\/\/(?:www\.w3\.org\/(?:2018\/credentials|ns\/credentials\/status)|w3id\.org\/vc\/status-list)#(\w+)|https?:\/\/schema\.org\/(name|description))$/;

/** A node is written out wherever it is pointed at, which can make a small graph very large. */
const MAX_WRITTEN_VALUES = 5 * MAX_GRAPH_VALUES;
const MAX_WRITTEN_DEPTH = 64;

/** The credential or presentation that a graph states, in the terms of trusted contexts alone. */
export async function signedDocument(
  quads: Quad[],
  written: JsonObject,
  sources: Contexts,
): Promise<JsonObject> {
  const { trusted, document } = await write(quads, written, sources);
  return { '@context': trusted, ...document };
}

/** What `signedDocument` gives, value by value, with the quads that each rests on. */
export async function signedParts(
  quads: Quad[],
  written: JsonObject,
  sources: Contexts,
): Promise<{ document: JsonObject; parts: Part[] }> {
  const trace = new Trace(quads);
  const { document } = await write(quads, written, sources, trace);
  return { document, parts: trace.partsOf(document) ?? [] };
}

async function write(
  quads: Quad[],
  written: JsonObject,
  sources: Contexts,
  trace?: Trace,
): Promise<{ trusted: string[]; document: JsonObject }> {
  const graphs = indexGraphs(quads);
  const graph: Graph = graphs.get('') ?? new Map<string, never>();
  const root = findRoot(graph, written);
  // The proofs that a chained proof signs along with the document are not part of it.
  graph.get(root)?.delete(`${SECURITY}proof`);

  const trusted = asArray(written['@context']).filter((context) => typeof context === 'string');
  const processor = new Processor(sources);
  const writer = new Writer(graphs, root, processor, trace);
  const context = await processor.documentContext(trusted);
  const document = await writer.node(root, { graph, context, path: [] });
  if (sources.version?.isAdded) refuseRenaming(writer.names);
  return { trusted, document };
}

/** Under a version that swaps two terms, a badge with their values swapped gives the signed graph. */
function refuseRenaming(names: Writer['names']): void {
  const [iri, name] = names.find((pair) => isRenamed(...pair)) ?? [];
  if (iri === undefined) return;
  const message = `An added version of its context gives ${quote(iri)} the false name ${quote(name)}; remove that version.`;
  throw new CheckFailure('unsafe-context', message);
}

/** The proof options that a graph states, under their usual names. */
export function signedProofOptions(quads: Quad[]): JsonObject {
  const all = (iri: string): string[] =>
    quads.filter(({ predicate }) => predicate.value === iri).map(({ object }) => object.value);
  const options = {
    proofPurpose: all(`${SECURITY}proofPurpose`).map((iri) =>
      iri === `${SECURITY}authenticationMethod` ? 'authentication' : iri.replace(SECURITY, ''),
    ),
    created: all('http://purl.org/dc/terms/created'),
    expires: all(`${SECURITY}expiration`),
    challenge: all(`${SECURITY}challenge`),
    domain: all(`${SECURITY}domain`),
  };
  return Object.fromEntries(
    Object.entries(options).flatMap(([name, values]) =>
      values.length === 0 ? [] : [[name, oneOrMany(values)]],
    ),
  );
}

/**
 * The graph does not say which node the JSON began with. Were that taken on trust, a credential
 * that another one merely quotes could be lifted to the top and wear the other's signature.
 */
function findRoot(graph: Graph, written: JsonObject): string {
  const [type, party] = typesOf(written).includes('VerifiableCredential')
    ? (['VerifiableCredential', 'issuer'] as const)
    : (['VerifiablePresentation', 'holder'] as const);
  const [root, ...rivals] = [...graph]
    .filter(([, node]) => hasType(node, CREDENTIALS + type))
    .filter(
      ([, node]) => valuesOf(node, CREDENTIALS + party).join(' ') === (idOf(written[party]) ?? ''),
    )
    .map(([id]) => id)
    .filter((id) => reachesAll(id, graph));
  if (root !== undefined && rivals.length === 0) return root;
  throw new CheckFailure(
    'unsafe-context',
    'What its signature covers is not the one credential that it shows; get a fresh copy from its issuer.',
  );
}

interface Place {
  graph: Graph;
  context: ActiveContext;
  /** The nodes that are being written, outermost first. */
  path: string[];
}

class Writer {
  /** Each name that a context supplied. */
  readonly names: [iri: string, name: string][] = [];
  readonly #graphs: Map<string, Graph>;
  readonly #root: string;
  readonly #subjects: Set<string>;
  readonly #processor: Processor;
  readonly #trace: Trace | undefined;
  #written = 0;

  constructor(graphs: Map<string, Graph>, root: string, processor: Processor, trace?: Trace) {
    this.#graphs = graphs;
    this.#root = root;
    this.#subjects = new Set(
      valuesOf(graphs.get('')?.get(root), `${CREDENTIALS}credentialSubject`),
    );
    this.#processor = processor;
    this.#trace = trace;
  }

  async node(id: string, { graph, context: outer, path }: Place): Promise<JsonObject> {
    const node = graph.get(id) ?? new Map<string, Term[]>();
    // A credential that is its own subject shares one node with it.
    const isOwnSubject = path.length === 1 && id === this.#root;
    const belongs = (iri: string): boolean => !(isOwnSubject && iri.startsWith(CREDENTIALS));
    const classes = (node.get(`${RDF}type`) ?? []).filter(({ value }) => belongs(value));
    const types = classes.map(({ value }) => this.#nameOf(value, outer));
    const context = await this.#processor.typeContext(outer, types);
    const place = { graph, context, path: [...path, id] };

    const members = new Map<string, Json[]>(isBlank(id) ? [] : [['id', [id]]]);
    if (types.length > 0) members.set('type', types);
    this.#trace?.openNode();
    for (const term of classes) this.#trace?.openValue('type', term);
    for (const [predicate, terms] of node) {
      if (predicate === `${RDF}type` || !belongs(predicate)) continue;
      for (const term of terms) {
        const name = this.#nameOf(predicate, context, this.#sample(term, graph));
        const values = members.get(name) ?? [];
        this.#trace?.openValue(name, term);
        values.push(await this.#value(term, name, place));
        members.set(name, values);
      }
    }

    const isSet = (name: string): boolean | undefined =>
      (name === 'type' && path.length === 0) ||
      context.mappings.get(name)?.['@container']?.includes('@set');
    const written = Object.fromEntries(
      [...members].map(([name, values]) => [name, isSet(name) ? values : oneOrMany(values)]),
    );
    this.#trace?.closeNode(written, members);
    return written;
  }

  async #value(term: Term, name: string, place: Place): Promise<Json> {
    const { graph, context, path } = place;
    this.#spend(path.length);
    const coercion = context.mappings.get(name)?.['@type'];
    if (term.termType === 'Literal') {
      const isFixed = name === 'encodedList' || name === 'name' || name === 'description';
      return plainLiteral(term, isFixed ? term.datatype?.value : coercion);
    }

    const id = term.value;
    const items = this.#listItems(id, graph, this.#trace);
    if (items) {
      const list: Json[] = [];
      for (const item of items) {
        list.push(await this.#value(item, name, { ...place, path: [...path, id] }));
      }
      return list;
    }

    const inner = { ...place, context: await this.#processor.propertyContext(context, name) };
    const named = isBlank(id) && !path.includes(id) && this.#graphs.get(id);
    if (named) return this.#namedGraph({ ...inner, graph: named, path: [...path, id] });

    const isSubject = path.length === 1 && name === 'credentialSubject';
    // A subject's claims are given once, under that subject.
    const isGivenElsewhere = path.includes(id) || (this.#subjects.has(id) && !isBlank(id));
    if (isSubject || (graph.has(id) && !isGivenElsewhere)) return this.node(id, inner);
    if (isBlank(id)) return {};
    if (coercion === '@vocab') return this.#nameOf(id, inner.context);
    return coercion === '@id' ? id : { id };
  }

  /** An embedded credential or proof has a graph of its own. */
  async #namedGraph(place: Place): Promise<Json> {
    const { graph } = place;
    const pointedAt = new Set([...graph.values()].flatMap((node) => linksOf(node, graph)));
    const tops = [...graph.keys()].filter((id) => !pointedAt.has(id));
    const nodes: Json[] = [];
    for (const id of tops.length > 0 ? tops : graph.keys()) nodes.push(await this.node(id, place));
    this.#trace?.keepWhole(nodes);
    return oneOrMany(nodes);
  }

  #listItems(head: string, graph: Graph, trace?: Trace): Term[] | undefined {
    const items: Term[] = [];
    const links: Term[] = [];
    for (let id = head; id !== `${RDF}nil`; this.#spend(0)) {
      const cell = graph.get(id);
      const [item, ...moreItems] = cell?.get(`${RDF}first`) ?? [];
      const [rest, ...moreRests] = cell?.get(`${RDF}rest`) ?? [];
      if (!item || !rest || cell?.size !== 2 || moreItems.length + moreRests.length > 0) return;
      items.push(item);
      links.push(rest);
      id = rest.value;
    }
    trace?.use([...items, ...links]);
    return items;
  }

  /** Enough of a value for a context to choose the term that fits it. */
  #sample(term: Term, graph: Graph): Json {
    const shallow = (item: Term): Json =>
      item.termType === 'Literal' ? expandedLiteral(item) : { '@id': item.value };
    if (term.termType === 'Literal') return shallow(term);
    const items = this.#listItems(term.value, graph);
    if (items) return { '@list': items.map(shallow) };
    return isBlank(term.value) && this.#graphs.has(term.value) ? { '@graph': [] } : shallow(term);
  }

  #nameOf(iri: string, context: ActiveContext, sample?: Json): string {
    const [, standard, schema] = FIXED_NAME.exec(iri) ?? [];
    const term = standard ?? schema ?? termFor(context, iri, sample);
    // A catch-all vocabulary must not be able to supply a node's identifier or type.
    if (term === 'id' || term === 'type' || term.startsWith('@')) return iri;
    if (!standard && !schema) this.names.push([iri, term]);
    return term;
  }

  #spend(depth: number): void {
    if (++this.#written > MAX_WRITTEN_VALUES) {
      throw new CheckFailure('too-large', 'Its graph is too entangled to be written out.');
    }
    if (depth > MAX_WRITTEN_DEPTH) {
      throw new CheckFailure(
        'too-deep',
        `Its graph is nested more than ${MAX_WRITTEN_DEPTH} deep.`,
      );
    }
  }
}

function isBlank(id: string): boolean {
  return id.startsWith('_:');
}

function oneOrMany(values: Json[]): Json {
  return values.length === 1 ? (values[0] as Json) : values;
}
