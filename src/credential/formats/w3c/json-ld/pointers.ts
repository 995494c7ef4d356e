// Which quads a base proof's mandatory pointers select: vc-di-ecdsa, "canonicalizeAndGroup".
// @digitalbazaar/di-sd-primitives does this through jsonld's entry point, which `Processor` avoids.
import type { Quad, Term } from 'rdf-canonize';
import { randomBytes, toHex } from '../../../../base/bytes.ts';
import { isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import { quote } from '../../../malformed.ts';
import { CheckFailure } from '../proof/check-failure.ts';
import { canonicalise, lineOf, relabelled } from './canonical-graph.ts';
import { Processor } from './processor.ts';

/** The lines of the document's canonical graph that lie at these JSON pointers, or lead to them. */
export async function linesAt(
  written: JsonObject,
  pointers: string[],
  sources: Contexts,
): Promise<Set<string>> {
  if (pointers.length === 0) return new Set();
  const processor = new Processor(sources);
  const context = written['@context'] ?? [];
  // With an IRI, a blank node is the same node in the selection as in the whole.
  const prefix = `urn:bnid:${toHex(randomBytes(16))}:`;
  const expanded = skolemised(await processor.expand(written), prefix);
  const compact = await processor.compact(expanded, context);
  const selection = {
    ...(select(compact, pointers.map(stepsOf)) as JsonObject),
    '@context': context,
  };
  const selected = await processor.toQuads(await processor.expand(selection));
  const all = await processor.toQuads(expanded);

  const blank = (term: Term): Term =>
    term.termType === 'NamedNode' && term.value.startsWith(prefix)
      ? { termType: 'BlankNode', value: term.value }
      : term;
  const restored = ({ subject, predicate, object, graph }: Quad): Quad => ({
    subject: blank(subject),
    predicate,
    object: blank(object),
    graph: blank(graph),
  });
  const { labels } = await canonicalise(all.map(restored), 'SHA-256');
  return new Set(
    matching(all, selected).map((quad) =>
      lineOf(relabelled(restored(quad), (label) => labels.get(label) ?? label)),
    ),
  );
}

function skolemised(expanded: Json[], prefix: string): Json[] {
  let count = 0;
  function visit(value: Json, isNode = true): Json {
    if (Array.isArray(value)) return value.map((item) => visit(item));
    if (!isMap(value) || '@value' in value) return value;
    const copy = Object.fromEntries(
      Object.entries(value).map(([name, member]) => [name, visit(member, name !== '@reverse')]),
    );
    if (!isNode || '@list' in value) return copy;
    const id = typeof value['@id'] === 'string' ? value['@id'] : undefined;
    if (id === undefined || id.startsWith('_:')) copy['@id'] = prefix + (id ?? count++);
    return copy;
  }
  return expanded.map((node) => visit(node));
}

/** RFC 6901. */
function stepsOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** What lies at these paths from `depth` on, with the id and the type of each node on the way. */
function select(value: Json, paths: string[][], depth = 0): Json {
  if (paths.some(({ length }) => length === depth)) return value;
  const byStep = new Map<string, string[][]>();
  for (const path of paths) {
    const step = path[depth] as string;
    if (!byStep.get(step)?.push(path)) byStep.set(step, [path]);
  }
  const members = new Map(typeof value === 'object' && value ? Object.entries(value) : []);
  const lost = [...byStep.keys()].find((step) => !members.has(step));
  // Compaction writes a list of one as its item.
  if (lost === '0' && byStep.size === 1 && !Array.isArray(value) && paths[0]?.[depth - 1] !== '0')
    return select(value, paths, depth + 1);
  if (lost !== undefined) {
    const message = `It lacks ${quote(lost)}, which its proof makes mandatory; get a fresh copy from its issuer.`;
    throw new CheckFailure('bad-signature', message);
  }

  const kept = [...members].flatMap(([name, member]): [string, Json][] => {
    if (name === 'id' || name === 'type') return [[name, member]];
    const inner = byStep.get(name);
    return inner ? [[name, select(member, inner, depth + 1)]] : [];
  });
  return Array.isArray(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}

/** A list's cells are the only nodes left without an IRI, so a list is matched by where it hangs. */
function matching(all: Quad[], selected: Quad[]): Quad[] {
  const isCell = ({ termType }: Term): boolean => termType === 'BlankNode';
  const keyOf = (quad: Quad): string => lineOf(relabelled(quad, () => 'cell'));
  const keys = new Set(selected.filter(({ subject }) => !isCell(subject)).map(keyOf));
  const cells = new Map<string, Quad[]>();
  for (const quad of all.filter(({ subject }) => isCell(subject))) {
    if (!cells.get(quad.subject.value)?.push(quad)) cells.set(quad.subject.value, [quad]);
  }
  const found = new Set(all.filter((quad) => keys.has(keyOf(quad))));
  for (const { object } of found) {
    if (isCell(object)) for (const quad of cells.get(object.value) ?? []) found.add(quad);
  }
  return [...found];
}
