import { concatBytes } from '../../../../base/bytes.ts';
import { type Json, type JsonObject } from '../../../../base/json.ts';
import { once } from '../../../../base/once.ts';
import type { Contexts, ContextVersion } from '../../../contexts/unversioned.ts';
import { parseDateTime } from '../../../dates.ts';
import { verifyJws } from '../../../keys/jws.ts';
import { verifySignature } from '../../../keys/public-key.ts';
import { quote } from '../../../malformed.ts';
import type { Environment } from '../../../online/environment.ts';
import type { Problem } from '../../../verdict.ts';
import { badModel, idOf } from '../model/model.ts';
import { attempt, CheckFailure } from '../proof/check-failure.ts';
import { checkSigner, type Expected } from '../proof/check-signer.ts';
import type { HashName } from '../proof/hash.ts';
import { type ProofResult, unchecked } from '../proof/proof-result.ts';
import type { Reading, WholeSuite } from './suite.ts';
import { suiteOf } from './suites.ts';
import { unsupported } from './unsupported.ts';

const loadSelective = once(() => import('./selective/read.ts'));

/** Checks one proof over `document`, which holds the earlier proofs that it signs and no others. */
export async function checkProof(
  document: JsonObject,
  proof: JsonObject,
  expected: Expected,
  environment: Environment,
  version?: ContextVersion,
): Promise<ProofResult> {
  const suite = suiteOf(proof);
  if (!suite) return unchecked(unsupported(proof).problem);
  const keyId = idOf(proof.verificationMethod) ?? relativeKeyId(proof.verificationMethod);
  if (!keyId) return unchecked(badModel('Its proof names no "verificationMethod"'));

  const contexts = { added: environment.contexts, version };
  const reading = await attempt(async () => {
    if (!('loadScheme' in suite)) return readWhole(suite, document, proof, contexts);
    // Whoever holds a base proof can derive from it, so it authenticates nobody.
    if (expected.purpose !== 'assertionMethod') throw unsupported(proof, 'for authentication');
    const { readSelective } = await loadSelective();
    return readSelective(await suite.loadScheme(), document, proof, contexts, environment);
  });
  const isRead = !(reading instanceof CheckFailure);
  if (!isRead && reading.code === 'unsupported-proof') return unchecked(reading.problem);

  const holdsUnder = isRead ? reading.holdsUnder : undefined;
  const signer = await attempt(() => checkSigner({ keyId, holdsUnder }, expected, environment));
  if (signer instanceof CheckFailure) return unchecked(signer.problem);

  const covered = isRead ? await attempt(reading.covered) : reading;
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

async function readWhole(
  suite: WholeSuite,
  document: JsonObject,
  proof: JsonObject,
  contexts: Contexts,
): Promise<Reading> {
  const { options, signature, jws, unsupportedAlgorithm } = suite.readProof(proof);
  if (unsupportedAlgorithm !== undefined)
    throw unsupported(proof, `with ${quote(unsupportedAlgorithm)}`);
  // The signature's length tells the curve, and so the hash, even while the key is out of reach.
  const hash: HashName =
    signature?.length === 96 ? (suite.hashes['P-384'] ?? 'SHA-256') : 'SHA-256';
  const { hashData, covered } = await suite.transform(document, options, hash, contexts);
  return {
    covered,
    holdsUnder: async (key) =>
      signature !== undefined &&
      suite.hashes[key.type] === hash &&
      (jws
        ? verifyJws(jws.algorithm, key, concatBytes(jws.prefix, hashData), signature)
        : verifySignature(key, hashData, signature)),
  };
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
