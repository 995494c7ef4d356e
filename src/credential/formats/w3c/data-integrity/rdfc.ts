import { canonicalJson } from '../../../../base/canonical-json.ts';
import type { JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import type { CanonicalGraph } from '../json-ld/canonical-graph.ts';
import { loadJsonLd } from '../json-ld/load.ts';
import { hashData, type HashName } from '../proof/hash.ts';
import type { Covered } from '../proof/proof-result.ts';
import { outsideGraph } from './outside-graph.ts';
import type { Transform } from './suite.ts';

const INLINE_CONTEXT = {
  code: 'inline-context' as const,
  message:
    'It defines terms of its own, which no signature covers. They were ignored, so some names appear as full addresses.',
};

/** Signs the graph that the JSON gives under its contexts. */
export const rdfc: Transform = async (written, options, hash, contexts) => {
  const { graph, proofGraph, covered } = await readGraphs(written, options, hash, contexts);
  return { hashData: hashData(proofGraph.text, graph.text, hash), covered };
};

/** The graphs of a document and of its proof's options, and what a signature over them covers. */
export async function readGraphs(
  written: JsonObject,
  options: JsonObject,
  hash: HashName,
  contexts: Contexts,
): Promise<{ graph: CanonicalGraph; proofGraph: CanonicalGraph; covered: () => Promise<Covered> }> {
  const jsonLd = await loadJsonLd();
  // The suites before DataIntegrityProof let a proof bring a context of its own.
  const ownContext = options.type === 'DataIntegrityProof' ? undefined : options['@context'];
  const config = { ...options, '@context': ownContext ?? written['@context'] ?? [] };
  const graph = await jsonLd.canonicalGraph(written, hash, contexts);
  const proofGraph = await jsonLd.canonicalGraph(config, hash, contexts);

  return {
    graph,
    proofGraph,
    async covered() {
      const { proof: _, ...document } = written;
      const signed = await jsonLd.signedDocument(graph.quads, written, contexts);
      const unsigned = outsideGraph(document, signed, graph.indexes);
      const hasInlineContext = unsigned.some((path) => /(^|\.)@context(\.|$)/.test(path));
      return {
        document: signed,
        options: jsonLd.signedProofOptions(proofGraph.quads),
        unsigned: [...unsigned, ...outsideProofGraph(options, config, proofGraph.indexes)],
        warnings: [...graph.warnings, ...(hasInlineContext ? [INLINE_CONTEXT] : [])],
      };
    },
  };
}

/** `config` is the proof as it was hashed, which may be under another context than it states. */
function outsideProofGraph(
  options: JsonObject,
  config: JsonObject,
  indexes: Set<string>,
): string[] {
  const { '@context': stated, ...members } = options;
  const isIgnored =
    stated !== undefined && canonicalJson(stated) !== canonicalJson(config['@context'] ?? null);
  return isIgnored
    ? ['proof.@context', ...outsideGraph({ proof: members }, {}, indexes)]
    : outsideGraph({ proof: options }, {}, indexes);
}
