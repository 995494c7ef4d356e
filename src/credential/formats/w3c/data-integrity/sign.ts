import { base58btc } from 'multiformats/bases/base58';
import type { Bytes } from '../../../../base/bytes.ts';
import { canonicalJson } from '../../../../base/canonical-json.ts';
import type { JsonObject } from '../../../../base/json.ts';
import { hashData } from '../proof/hash.ts';

/** Adds a proof to a document that has none. `options` holds its method, purpose and the like. */
export async function addProof(
  document: JsonObject,
  options: JsonObject,
  sign: (message: Bytes) => Promise<Uint8Array> | Uint8Array,
): Promise<JsonObject> {
  const context = document['@context'];
  const proof = {
    type: 'DataIntegrityProof',
    cryptosuite: 'eddsa-jcs-2022',
    ...options,
    ...(context !== undefined && { '@context': context }),
  };
  const signature = await sign(hashData(canonicalJson(proof), canonicalJson(document), 'SHA-256'));
  return { ...document, proof: { ...proof, proofValue: base58btc.encode(signature) } };
}
