import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { toUtf8 } from '../../../../../base/bytes.ts';
import type { JsonObject } from '../../../../../base/json.ts';
import type { Contexts } from '../../../../contexts/unversioned.ts';
import type { Environment } from '../../../../online/environment.ts';
import { loadJsonLd } from '../../json-ld/load.ts';
import { readGraphs } from '../rdfc.ts';
import type { Reading } from '../suite.ts';
import { unsupported } from '../unsupported.ts';
import { originalOf } from './original.ts';
import { decodeProofValue } from './proof-value.ts';
import type { Scheme } from './scheme.ts';
import { blankNodesOf, grouped, numberIn, statementsOf } from './statements.ts';
import { withheldWarnings } from './withheld.ts';

/** Either kind of proof holds only if it covers every quad of the document, as an RDF proof does. */
export async function readSelective(
  scheme: Scheme,
  written: JsonObject,
  proof: JsonObject,
  contexts: Contexts,
  environment: Environment,
): Promise<Reading> {
  const { header = -1, items } = decodeProofValue(proof) ?? {};
  const feature = scheme.unsupportedFeature(header, items);
  if (feature) throw unsupported(proof, feature);
  const { proofValue: _, ...options } = proof;
  const { graph, proofGraph, covered } = await readGraphs(written, options, 'SHA-256', contexts);
  const { quads } = graph;
  const blankNodes = blankNodesOf(quads);

  const base = header === scheme.header && scheme.readBase(items);
  if (base) {
    const { lineOf, linesAt } = await loadJsonLd();
    const digests = blankNodes.map((label) => hmac(sha256, base.hmacKey, toUtf8(label)));
    const labels = new Map(base.labelsFor(digests).map((to, at) => [blankNodes[at] as string, to]));
    const lines = await linesAt(written, base.mandatoryPointers, contexts);
    const mandatory = new Set(quads.filter((quad) => lines.has(lineOf(quad))));
    const statements = await statementsOf(quads, labels);
    const signed = grouped(statements, ({ quad }) => mandatory.has(quad), proofGraph.text);
    const issued = { written, options, contexts, quads, labels, statements, mandatory, signed };
    return {
      holdsUnder: (key) => base.holds(key, signed, environment),
      covered: async () => ({ ...(await covered()), original: originalOf(scheme, base, issued) }),
    };
  }

  const derived = header === scheme.header + 1 ? scheme.readDerived(items) : undefined;
  const labels = new Map(blankNodes.map((label) => [label, derived?.labels.get(numberIn(label))]));
  // Two nodes under one label would let a holder show one signed node as two.
  const distinct = new Set(labels.values());
  if (!derived || distinct.has(undefined) || distinct.size < labels.size)
    return { holdsUnder: () => Promise.resolve(false), covered };
  const mandatory = new Set(derived.mandatoryIndexes);
  const statements = await statementsOf(quads, labels);
  const signed = grouped(statements, (_, index) => mandatory.has(index), proofGraph.text);
  return {
    holdsUnder: (key) => derived.holds(key, signed, environment),
    covered: async () => {
      const shown = await covered();
      return { ...shown, warnings: [...shown.warnings, ...withheldWarnings(shown.document)] };
    },
  };
}
