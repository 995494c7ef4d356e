import { concatBytes } from '../../../../base/bytes.ts';
import { type Json, type JsonObject } from '../../../../base/json.ts';
import type { ContextVersion } from '../../../contexts/unversioned.ts';
import { parseDateTime } from '../../../dates.ts';
import { verifyJws } from '../../../keys/jws.ts';
import { type PublicKey, verifySignature } from '../../../keys/public-key.ts';
import { quote } from '../../../malformed.ts';
import type { Environment } from '../../../online/environment.ts';
import type { Problem } from '../../../verdict.ts';
import { badModel, idOf } from '../model/model.ts';
import { attempt, CheckFailure } from '../proof/check-failure.ts';
import { checkSigner, type Expected } from '../proof/check-signer.ts';
import type { HashName } from '../proof/hash.ts';
import { type ProofResult, unchecked } from '../proof/proof-result.ts';
import { suiteOf } from './suites.ts';

/** Checks one proof over `document`, which holds the earlier proofs that it signs and no others. */
export async function checkProof(
  document: JsonObject,
  proof: JsonObject,
  expected: Expected,
  environment: Environment,
  version?: ContextVersion,
): Promise<ProofResult> {
  const suite = suiteOf(proof);
  if (!suite) return unsupported(kindOf(proof));
  const keyId = idOf(proof.verificationMethod) ?? relativeKeyId(proof.verificationMethod);
  if (!keyId) return unchecked(badModel('Its proof names no "verificationMethod"'));

  const { options, signature, jws, unsupportedAlgorithm } = suite.readProof(proof);
  if (unsupportedAlgorithm !== undefined)
    return unsupported(`${kindOf(proof)} with ${quote(unsupportedAlgorithm)}`);
  // The signature's length tells the curve, and so the hash, even while the key is out of reach.
  const hash: HashName =
    signature?.length === 96 ? (suite.hashes['P-384'] ?? 'SHA-256') : 'SHA-256';
  const contexts = { added: environment.contexts, version };
  const transformed = await attempt(() => suite.transform(document, options, hash, contexts));

  const holdsUnder =
    transformed instanceof CheckFailure
      ? undefined
      : async (key: PublicKey): Promise<boolean> =>
          signature !== undefined &&
          suite.hashes[key.type] === hash &&
          (jws
            ? verifyJws(
                jws.algorithm,
                key,
                concatBytes(jws.prefix, transformed.hashData),
                signature,
              )
            : verifySignature(key, transformed.hashData, signature));
  const signer = await checkSigner({ keyId, holdsUnder }, expected, environment);

  const covered =
    transformed instanceof CheckFailure ? transformed : await attempt(transformed.covered);
  if (covered instanceof CheckFailure) {
    return {
      ...signer,
      ...(covered.code === 'bad-signature' && { signature: 'fail' }),
      problems: [covered.problem, ...signer.problems],
      missingContexts: covered.missingContexts,
    };
  }

  const wrongPurpose = checkPurpose(covered.options, expected);
  const faults = [wrongPurpose, checkDates(covered.options)].filter((fault) => fault !== undefined);
  signer.problems.unshift(...faults);
  signer.stated = covered;
  if (wrongPurpose) signer.issuer = 'fail';
  if (signer.signature === 'pass') signer.signed = covered;
  return signer;
}

function kindOf({ type, cryptosuite = type, chainedProofType = cryptosuite }: JsonObject): string {
  const isBlockcerts =
    typeof chainedProofType === 'string' && /^merkle-?proof-?20/i.test(chainedProofType);
  return quote(cryptosuite) + (isBlockcerts ? ' (Blockcerts)' : '');
}

function unsupported(kind: string): ProofResult {
  const message = `Its kind of proof, ${kind}, is not supported; check it with another tool.`;
  return unchecked({ reason: 'unsupported-proof', message });
}

function relativeKeyId(method: Json | undefined): string | undefined {
  return typeof method === 'string' && method.startsWith('#') ? method : undefined;
}

/** A signature given to log in somewhere must not pass for an assertion, nor the reverse. */
function checkPurpose({ proofPurpose }: JsonObject, { purpose }: Expected): Problem | undefined {
  if (proofPurpose === purpose) return undefined;
  const message = `Its proof was made for the purpose ${quote(proofPurpose)}, not "${purpose}", so do not rely on it.`;
  return { reason: 'issuer-mismatch', message };
}

function checkDates(options: JsonObject): Problem | undefined {
  const name = ['created', 'expires'].find(
    (member) => member in options && parseDateTime(options[member]) === undefined,
  );
  return name === undefined ? undefined : badModel(`Its proof’s "${name}" is not a date and time`);
}
