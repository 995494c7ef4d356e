// One signature covers a list of statements, and a holder proves that they know it without showing
// it: https://www.w3.org/TR/vc-di-bbs/#bbs-2023-functions
import { deriveProof, verifyProof, verifySignature } from '@digitalbazaar/bbs-signatures';
import * as v from 'valibot';
import { concatBytes, equalBytes, toBase64Url } from '../../../../../base/bytes.ts';
import { checkSparingly } from './bbs-work.ts';
import { bytes, index, indexes } from './proof-value.ts';
import type { Scheme, Statements } from './scheme.ts';

const ciphersuite = 'BLS12-381-SHA-256';
const SCALAR_BYTES = 32;
/** Three points and four scalars. A proof has one more scalar for each statement that it hides. */
const LEAST_PROOF_BYTES = 3 * 48 + 4 * SCALAR_BYTES;

const BASE = v.strictTuple([bytes(80), bytes(64), bytes(96), bytes(), v.array(v.string())]);
const DERIVED = v.strictTuple([bytes(), v.map(index, index), indexes, indexes, bytes()]);

export const bbs: Scheme = {
  header: 0x02,
  hasFixedSignature: false,
  unsupportedFeature: (header) => (header > 0x03 ? 'with holder binding or pseudonyms' : undefined),

  readBase(items) {
    if (!v.is(BASE, items)) return undefined;
    const [signature, header, publicKey, hmacKey, mandatoryPointers] = items;
    const signed = { ciphersuite, publicKey, signature, header } as const;
    return {
      hmacKey,
      mandatoryPointers,
      labelsFor(digests) {
        const texts = digests.map(toBase64Url);
        const ranks = new Map(texts.toSorted().map((text, rank) => [text, rank]));
        return texts.map((text) => `b${ranks.get(text)}`);
      },
      async holds(key, statements, environment) {
        if (!equalBytes(key.bytes, publicKey) || key.type !== 'Bls12381G2') return false;
        if (!equalBytes(header, headerOf(statements))) return false;
        const input = { ...signed, messages: statements.optional };
        return checkSparingly(verifySignature, input, input.messages.length, environment);
      },
      async derive({ optional }, { labels, mandatoryIndexes, selectiveIndexes }) {
        const presentationHeader = new Uint8Array();
        const proof = await deriveProof({
          ...signed,
          messages: optional,
          presentationHeader,
          disclosedMessageIndexes: selectiveIndexes,
        });
        const ranks = new Map([...labels].map(([number, label]) => [number, +label.slice(1)]));
        return [proof, ranks, mandatoryIndexes, selectiveIndexes, presentationHeader];
      },
    };
  },

  readDerived(items) {
    if (!v.is(DERIVED, items)) return undefined;
    const [proof, ranks, mandatoryIndexes, selectiveIndexes, presentationHeader] = items;
    const hidden = (proof.length - LEAST_PROOF_BYTES) / SCALAR_BYTES;
    if (!Number.isInteger(hidden) || hidden < 0) return undefined;
    return {
      labels: new Map([...ranks].map(([number, rank]) => [number, `b${rank}`])),
      mandatoryIndexes,
      async holds(key, statements, environment) {
        const shown = statements.optional.length;
        if (key.type !== 'Bls12381G2' || shown !== selectiveIndexes.length) return false;
        const input = {
          ciphersuite,
          publicKey: key.bytes,
          proof,
          header: headerOf(statements),
          presentationHeader,
          disclosedMessages: statements.optional,
          disclosedMessageIndexes: selectiveIndexes,
        } as const;
        return checkSparingly(verifyProof, input, shown + hidden, environment);
      },
    };
  },
};

function headerOf({ proofHash, mandatoryHash }: Statements): Uint8Array {
  return concatBytes(proofHash, mandatoryHash);
}
