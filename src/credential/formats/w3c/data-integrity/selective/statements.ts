import type { Quad } from 'rdf-canonize';
import { toUtf8 } from '../../../../../base/bytes.ts';
import { loadJsonLd } from '../../json-ld/load.ts';
import { hashText } from '../../proof/hash.ts';
import type { Statements } from './scheme.ts';

/** A quad of the canonical graph, and the line of N-Quads as which it is signed. */
export interface Statement {
  quad: Quad;
  line: string;
}

/** The canonical labels of a graph's blank nodes, without the `_:`. */
export function blankNodesOf(quads: Quad[]): string[] {
  const terms = quads.flatMap(({ subject, object, graph }) => [subject, object, graph]);
  const blanks = terms.filter(({ termType }) => termType === 'BlankNode');
  return [...new Set(blanks.map(({ value }) => value.slice(2)))];
}

export function numberIn(canonicalLabel: string): number {
  return Number(canonicalLabel.slice('c14n'.length));
}

/** In the order in which they are signed. `labels` replaces each canonical label. */
export async function statementsOf(
  quads: Quad[],
  labels: Map<string, string | undefined>,
): Promise<Statement[]> {
  const { lineOf, relabelled } = await loadJsonLd();
  const rename = (label: string): string => labels.get(label.slice(2)) ?? label;
  return quads
    .map((quad) => ({ quad, line: lineOf(relabelled(quad, rename)) }))
    .sort((a, b) => (a.line < b.line ? -1 : Number(a.line > b.line)));
}

export function grouped(
  statements: Statement[],
  isMandatory: (statement: Statement, index: number) => boolean,
  proofText: string,
): Statements {
  const mandatory = statements.filter(isMandatory).map(({ line }) => line);
  return {
    proofHash: hashText(proofText, 'SHA-256'),
    mandatoryHash: hashText(mandatory.join(''), 'SHA-256'),
    optional: statements.filter((one, at) => !isMandatory(one, at)).map(({ line }) => toUtf8(line)),
  };
}
