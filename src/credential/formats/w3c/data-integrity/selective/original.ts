import type { Quad } from 'rdf-canonize';
import type { JsonObject } from '../../../../../base/json.ts';
import type { Contexts } from '../../../../contexts/unversioned.ts';
import { cannotDerive } from '../../../cannot-derive.ts';
import { loadJsonLd } from '../../json-ld/load.ts';
import { attempt, CheckFailure } from '../../proof/check-failure.ts';
import type { Original } from '../../proof/proof-result.ts';
import { Choices } from './choices.ts';
import { encodeProofValue } from './proof-value.ts';
import type { BaseProof, Disclosure, Scheme, Statements } from './scheme.ts';
import { numberIn, type Statement } from './statements.ts';

/** A credential under a base proof, as it was read for checking. */
export interface Issued {
  written: JsonObject;
  /** The proof without its value. */
  options: JsonObject;
  contexts: Contexts;
  /** The canonical graph, with each member's values in the order in which they are written. */
  quads: Quad[];
  /** The label under which each blank node is signed, by its canonical label. */
  labels: Map<string, string>;
  statements: Statement[];
  mandatory: Set<Quad>;
  signed: Statements;
}

export function originalOf(scheme: Scheme, base: BaseProof, issued: Issued): Original {
  const { written, contexts, quads, mandatory } = issued;
  const { '@context': _, ...options } = issued.options;
  const { hasFixedSignature } = scheme;

  async function choices(): Promise<Choices> {
    const { signedParts } = await loadJsonLd();
    const { document, parts } = await signedParts(quads, written, contexts);
    return new Choices(document, parts, mandatory);
  }

  return {
    securing: { type: 'DataIntegrityProof', cryptosuite: options.cryptosuite as string },
    hasFixedSignature,

    async disclosable() {
      const { optional, mandatory, showsIdentifier } = await choices();
      const isLinkable = hasFixedSignature || showsIdentifier || options.id !== undefined;
      return { optional, mandatory, isLinkable };
    },

    async derive(reveal) {
      const chosen = await choices();
      const shown = chosen.quadsFor(reveal);
      if ([...mandatory].some((quad) => !shown.has(quad)))
        throw cannotDerive('Its issuer made something mandatory that cannot be shown to you.');
      const made = await attempt(() => discloseOnly(shown, chosen.root, issued));
      if (made instanceof CheckFailure) throw cannotDerive(made.message);
      const items = await base.derive(issued.signed, made.disclosure);
      const proofValue = encodeProofValue(scheme.header + 1, items);
      return { ...made.document, proof: { ...options, proofValue } };
    },
  };
}

/** vc-di-ecdsa and vc-di-bbs, "createDisclosureData". */
async function discloseOnly(
  shown: Set<Quad>,
  root: string,
  { written, contexts, quads, labels, statements, mandatory }: Issued,
): Promise<{ document: JsonObject; disclosure: Disclosure }> {
  const { canonicalise, excerpt, relabelled } = await loadJsonLd();
  const kept = quads.filter((quad) => shown.has(quad));
  // A verifier labels the blank nodes anew, from the smaller graph.
  const verifiers = await canonicalise(
    kept.map((quad) => relabelled(quad, (label) => label.slice(2))),
    'SHA-256',
  );
  const signedQuads = statements.map(({ quad }) => quad);
  const positions = (among: Quad[], wanted: Set<Quad>): number[] =>
    among.flatMap((quad, index) => (wanted.has(quad) ? index : []));
  const allShown = signedQuads.filter((quad) => shown.has(quad));
  const allOptional = signedQuads.filter((quad) => !mandatory.has(quad));
  return {
    document: await excerpt(kept, root, written, contexts),
    disclosure: {
      labels: new Map(
        [...verifiers.labels].map(([own, theirs]) => [numberIn(theirs), labels.get(own) as string]),
      ),
      mandatoryIndexes: positions(allShown, mandatory),
      selectiveIndexes: positions(allOptional, shown),
    },
  };
}
