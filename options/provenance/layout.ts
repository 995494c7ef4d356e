import { Graph, layout } from '@dagrejs/dagre';
import type { Edge, Lineage } from './lineage.ts';

/** Layout takes more than linear time, and a larger picture says less than the list does. */
const MAX_NODES = 24;
const MAX_ARROWS = 40;
const NODE = { width: 208, height: 58 };
const LABEL = { width: 168, height: 38 };

interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Drawing {
  width: number;
  height: number;
  nodes: { key: string; box: Box }[];
  arrows: { edge: Edge; path: string; label: Box }[];
}

/** Lays out the first of the edges, as many as fit. Parents are on the left. */
export function draw({ start, edges }: Pick<Lineage, 'start' | 'edges'>): Drawing {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 14, ranksep: 32, marginx: 8, marginy: 16 });
  // By number, because the library files nodes in plain objects.
  const numbers = new Map([[start, '0']]);
  const numberOf = (key: string): string =>
    numbers.get(key) ?? (numbers.set(key, String(numbers.size)).get(key) as string);

  const drawn: { edge: Edge; placed: typeof LABEL & Partial<Point> & { points?: Point[] } }[] = [];
  for (const edge of edges) {
    const added = [edge.parent, edge.child].filter((key) => !numbers.has(key)).length;
    if (drawn.length === MAX_ARROWS) break;
    if (added === 2 || numbers.size + added > MAX_NODES) continue;
    const placed = { ...LABEL, labelpos: 'c' as const };
    graph.setEdge(numberOf(edge.parent), numberOf(edge.child), placed, String(drawn.length));
    drawn.push({ edge, placed });
  }
  const nodes = Array.from(numbers, ([key, number]) => {
    const placed = { ...NODE };
    graph.setNode(number, placed);
    return { key, placed };
  });
  layout(graph);

  const { width = 0, height = 0 } = graph.graph() as Partial<Box>;
  return {
    width,
    height,
    nodes: nodes.map(({ key, placed }) => ({ key, box: boxOf(placed) })),
    arrows: drawn.map(({ edge, placed }) => ({
      edge,
      path: pathThrough(placed.points ?? []),
      label: boxOf(placed),
    })),
  };
}

function boxOf({ x = 0, y = 0, width, height }: Partial<Point> & typeof NODE): Box {
  return { left: x - width / 2, top: y - height / 2, width, height };
}

function pathThrough(points: Point[]): string {
  return points.map(({ x, y }, index) => `${index === 0 ? 'M' : 'L'}${x} ${y}`).join('');
}
