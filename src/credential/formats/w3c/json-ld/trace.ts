import type { Quad, Term } from 'rdf-canonize';
import type { Json, JsonObject } from '../../../../base/json.ts';

/** One value of a node in a signed document. */
export interface Part {
  name: string;
  /** Its position, where the member is written as a list. */
  index?: number;
  value: Json;
  /** The quad that gives the node this value, and then all those that are written inside it. */
  quads: [Quad, ...Quad[]];
  /** For a node. A list, an embedded graph and a literal have none. */
  parts?: Part[];
}

/** Notes which quads each value rests on, while a document is written from its graph. */
export class Trace {
  /** No two quads share the object that stands for their value. */
  readonly #quads: Map<Term, Quad>;
  readonly #used: Quad[] = [];
  /** For each node that is being written, where in `#used` each of its values starts. */
  readonly #open: { name: string; start: number }[][] = [];
  readonly #parts = new Map<Json, Part[]>();

  constructor(quads: Quad[]) {
    this.#quads = new Map(quads.map((quad) => [quad.object, quad]));
  }

  use(terms: Term[]): void {
    for (const term of terms) this.#used.push(this.#quads.get(term) as Quad);
  }

  openNode(): void {
    this.#open.push([]);
  }

  openValue(name: string, term: Term): void {
    this.#open.at(-1)?.push({ name, start: this.#used.length });
    this.use([term]);
  }

  /** `members` holds the values of `node` by name, in the order in which they were opened. */
  closeNode(node: JsonObject, members: Map<string, Json[]>): void {
    const counts = new Map<string, number>();
    const parts = (this.#open.pop() ?? []).map(({ name, start }, at, all): Part => {
      const index = counts.get(name) ?? 0;
      counts.set(name, index + 1);
      const value = members.get(name)?.[index] ?? null;
      return {
        name,
        ...(node[name] !== value && { index }),
        value,
        quads: this.#used.slice(start, all[at + 1]?.start) as Part['quads'],
        parts: this.partsOf(value),
      };
    });
    this.#parts.set(node, parts);
  }

  /** Makes each of these nodes a single value. */
  keepWhole(nodes: Json[]): void {
    for (const node of nodes) this.#parts.delete(node);
  }

  partsOf(value: Json): Part[] | undefined {
    return this.#parts.get(value);
  }
}
