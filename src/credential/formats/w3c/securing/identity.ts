import { toHex } from '../../../../base/bytes.ts';
import { canonicalJson } from '../../../../base/canonical-json.ts';
import { asArray, isMap, type JsonObject } from '../../../../base/json.ts';
import { Malformed } from '../../../malformed.ts';
import { hashText } from '../proof/hash.ts';

/** The same for a lone proof, whether it is written as a value or as a list of one. */
export function identityOf(input: JsonObject | string): string {
  if (typeof input === 'string') return hashOf(input);
  const proof = loneProofOf(input);
  return hashOf(proof ? { ...input, proof } : input);
}

/** Some wallets hold the form with a list under the hash of that form. */
export function formerIdentityOf(input: JsonObject | string): string | undefined {
  if (typeof input === 'string') return undefined;
  const proof = loneProofOf(input);
  return proof && hashOf({ ...input, proof: [proof] });
}

function loneProofOf(credential: JsonObject): JsonObject | undefined {
  const [proof, ...others] = asArray(credential.proof);
  return isMap(proof) && others.length === 0 ? proof : undefined;
}

function hashOf(input: JsonObject | string): string {
  try {
    return toHex(hashText(canonicalJson(input), 'SHA-256'));
  } catch (cause) {
    const message = 'It holds half a character or an infinite number; get a fresh copy.';
    throw new Malformed('damaged-text', message, { cause });
  }
}
