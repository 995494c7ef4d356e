import { CID } from 'multiformats/cid';
import { canonicalCid } from '../../src/base/cid.ts';
import { isMap } from '../../src/base/json.ts';
import type { Ingredient } from '../../src/credential/examination.ts';
import type { Value } from '../../src/credential/verdict.ts';
import { attributesOf, type Version } from '../../src/inspect/attributes.ts';
import type { Inspected, Trust } from '../../src/inspect/standing.ts';
import type { FileSummary } from '../../src/wallet/model.ts';

/** One credential's word that two files are related. */
export interface Statement {
  credential: Inspected;
  /** `replaced`: its signer has since given another list. */
  worth: 'counts' | 'replaced' | 'distrusted' | 'unverified';
}

export interface Edge {
  parent: string;
  child: string;
  relation: string;
  statements: Statement[];
  /** Some statement of it counts. */
  fact: boolean;
}

export interface Lineage {
  start: string;
  /** Facts first, and among equals the nearest to the start. */
  edges: Edge[];
  /** The files that the wallet holds credentials about, by key. */
  held: Map<string, FileSummary>;
  /** The nodes that are ingredients, and no files with a CID. */
  ingredients?: Map<string, Ingredient & { credentialId: string }>;
  /** False when files were left unread, which may add relations. */
  complete: boolean;
}

export interface Reader {
  describe: (keys: string[]) => Promise<FileSummary[]>;
  credentials: (key: string) => Promise<Inspected[]>;
  /** Up to `limit` files whose `parents` or `children` name this one. */
  naming: (key: string, limit: number) => Promise<FileSummary[]>;
}

/**
 * Walks out from a file in both directions, reading at most `budget` files. Only facts are
 * followed, so a distrusted signer cannot join two families.
 */
export async function traceLineage(
  file: FileSummary,
  reader: Reader,
  signers: Trust,
  budget: number,
): Promise<Lineage> {
  const graph = new Findings(reader, signers, budget);
  graph.hold([file]);
  const reached = new Set([file.key]);
  for (const key of reached) {
    if (graph.spent) {
      graph.complete = false;
      break;
    }
    await graph.read(key);
    const naming = await reader.naming(key, budget + 1);
    graph.hold(naming);
    for (const other of naming) await graph.read(other.key);
    for (const { parent, child, fact } of graph.edgesAt(key)) {
      if (fact) reached.add(parent).add(child);
    }
  }
  const edges = [...new Set([...reached].flatMap((key) => graph.edgesAt(key)))];
  edges.sort((a, b) => Number(b.fact) - Number(a.fact));
  return { start: file.key, edges, held: graph.held, complete: graph.complete };
}

class Findings {
  readonly held = new Map<string, FileSummary>();
  complete = true;
  /** From each of a held file's CIDs to the one that it goes by. */
  readonly #aliases = new Map<string, string>();
  readonly #edges = new Map<string, Edge>();
  readonly #byFile = new Map<string, Edge[]>();
  readonly #visited = new Set<string>();
  readonly #reader: Reader;
  readonly #signers: Trust;
  readonly #budget: number;

  constructor(reader: Reader, signers: Trust, budget: number) {
    [this.#reader, this.#signers, this.#budget] = [reader, signers, budget];
  }

  get spent(): boolean {
    return this.#visited.size >= this.#budget;
  }

  hold(files: FileSummary[]): void {
    for (const file of files) {
      this.held.set(file.key, file);
      for (const alias of file.keys) this.#aliases.set(alias, file.key);
    }
  }

  edgesAt(key: string): Edge[] {
    return this.#byFile.get(key) ?? [];
  }

  async read(key: string): Promise<void> {
    if (this.#visited.has(key)) return;
    if (this.spent) return void (this.complete = false);
    this.#visited.add(key);
    const file = this.held.get(key);
    if (!file) return;

    const attributes = attributesOf(await this.#reader.credentials(key), file.keys, this.#signers);
    const said = attributes
      .filter(({ name }) => name === 'parents' || name === 'children')
      .flatMap(({ versions }) => versions)
      .flatMap((version) => linksIn(version.value).map((link) => ({ version, ...link })));
    const strangers = new Set(said.map(({ to }) => to).filter((to) => !this.#aliases.has(to)));
    if (strangers.size > 0) this.hold(await this.#reader.describe([...strangers]));
    for (const { version, relation, to } of said) {
      const other = this.#aliases.get(to) ?? to;
      const [parent, child] = version.attribute === 'parents' ? [other, key] : [key, other];
      this.#add({ parent, child, relation }, version);
    }
  }

  #add(ends: Pick<Edge, 'parent' | 'child' | 'relation'>, version: Version): void {
    const id = JSON.stringify(ends);
    let edge = this.#edges.get(id);
    if (!edge) {
      this.#edges.set(id, (edge = { ...ends, statements: [], fact: false }));
      for (const key of new Set([ends.parent, ends.child])) {
        this.#byFile.set(key, this.edgesAt(key));
        this.edgesAt(key).push(edge);
      }
    }
    edge.statements.push({ credential: version.credential, worth: worthOf(version) });
    edge.fact ||= version.latest;
  }
}

function worthOf({ standing, latest }: Version): Statement['worth'] {
  if (standing === 'distrusted' || standing === 'unverified') return standing;
  return latest ? 'counts' : 'replaced';
}

/** A map from relation to links. Whatever else the value holds is no relation. */
function linksIn(value: Value | undefined): { relation: string; to: string }[] {
  if (!isMap(value)) return [];
  return Object.entries(value).flatMap(([relation, links]) =>
    [links]
      .flat()
      .filter((link) => link instanceof CID)
      .map((link) => ({ relation, to: canonicalCid(link) })),
  );
}

/** One statement for each signer: those that count, or if none does, the others. */
export function voicesOf({ statements, fact }: Edge): Statement[] {
  const heard = statements.filter(({ worth }) => !fact || worth === 'counts');
  return [...new Map(heard.map((one) => [one.credential.verdict.issuer, one])).values()];
}
