import { type Bytes, toBase64Url, toUtf8 } from '../../../../base/bytes.ts';
import { isMap, type JsonObject } from '../../../../base/json.ts';
import { decodeBase64, decodeBase64Text } from '../../../input/decode.ts';
import { parseJson } from '../../../input/json.ts';
import { JWS_ALGORITHMS, verifyJws } from '../../../keys/jws.ts';
import { keyFromJwk, type PublicKey } from '../../../keys/public-key.ts';
import { brokenToken, notACredential, quote } from '../../../malformed.ts';
import type { Environment } from '../../../online/environment.ts';
import type { Problem } from '../../../verdict.ts';
import { checkSigner, type Expected } from '../proof/check-signer.ts';
import { type ProofResult, unchecked } from '../proof/proof-result.ts';

// jose, which the tests compare this with, is not used: it has no ES256K, reads a repeated member
// as its last value, and leaves it to each engine which Ed25519 signatures count.

/** A compact JWS, decoded. Nothing in it has been verified. */
export interface Token {
  header: JsonObject;
  payload: JsonObject;
  signingInput: string;
  /** Absent when it is not in its one correct spelling. */
  signature?: Bytes;
  hasDisclosures: boolean;
}

/** Throws `Malformed`. */
export function readToken(text: string): Token {
  const [jws = '', disclosures] = text.split('~', 2);
  const parts = jws.split('.', 4);
  if (parts.length < 3) throw brokenToken();
  const [header, payload] = parts
    .slice(0, 2)
    .map((part) => parseJson(decodeBase64Text(part) ?? ''));
  if (parts.length > 3 || !isMap(header) || !isMap(payload)) {
    throw notACredential('This is not a signed token');
  }
  const signature = decodeBase64(parts[2]);
  return {
    header,
    payload,
    signingInput: `${parts[0]}.${parts[1]}`,
    ...(signature && toBase64Url(signature) === parts[2] && { signature }),
    hasDisclosures: disclosures !== undefined,
  };
}

/** How to try a key on the token's signature, or why none can be tried. */
export function signatureOf({
  header: { alg, crit },
  signingInput,
  signature,
}: Token): { holdsUnder: (key: PublicKey) => Promise<boolean> } | Problem {
  const algorithm = JWS_ALGORITHMS.get(alg);
  if (!algorithm) return unsupported(`the algorithm ${quote(alg)}`);
  if (crit !== undefined) return unsupported(`the extension ${quote(crit)}`);
  const message = toUtf8(signingInput);
  return {
    holdsUnder: async (key) =>
      signature !== undefined && verifyJws(algorithm, key, message, signature),
  };
}

export async function checkToken(
  token: Token,
  expected: Expected,
  environment: Environment,
): Promise<ProofResult> {
  // An SD-JWT has a format of its own, and comes here only as a W3C status list.
  if (token.hasDisclosures) return unchecked(unsupported('selective disclosure'));
  const signature = signatureOf(token);
  if ('reason' in signature) return unchecked(signature);
  const { kid, jwk } = token.header;
  const keyId = typeof kid === 'string' ? kid : undefined;
  const { holdsUnder } = signature;
  return checkSigner({ keyId, key: keyFromJwk(jwk), holdsUnder }, expected, environment);
}

function unsupported(what: string): Problem {
  const message = `Its token uses ${what}, which is not supported; check it with another tool.`;
  return { reason: 'unsupported-proof', message };
}
