import type { JsonObject } from '../../../../base/json.ts';
import { listsUnversionedContext, UNVERSIONED_CONTEXT } from '../../../contexts/unversioned.ts';
import { quote } from '../../../malformed.ts';
import type { Environment } from '../../../online/environment.ts';
import type { Reason, Warning } from '../../../verdict.ts';
import { loadJsonLd } from '../json-ld/load.ts';
import type { Expected } from '../proof/check-signer.ts';
import type { ProofResult } from '../proof/proof-result.ts';
import { checkProof } from './check-proof.ts';
import { roleOf } from './selective/role.ts';
import { signsGraph, suiteOf } from './suites.ts';

/** What reading an honest credential under the wrong text of a context can lead to. */
const MISREADINGS: Reason[] = ['bad-signature', 'undefined-term', 'protected-term', 'bad-model'];

const EARLIER_CONTEXT: Warning = {
  code: 'earlier-context',
  message: `It is read under an earlier version of the context ${quote(UNVERSIONED_CONTEXT)}.`,
};
const ADDED_VERSION: Warning = {
  code: 'added-context',
  message: `Its names come from an added version of the context ${quote(UNVERSIONED_CONTEXT)}, which no signature covers.`,
};

/**
 * Checks a proof as `checkProof` does. An RDF proof holds only under the text that its contexts
 * had at signing, so where one of them has had several, a mismatch is no evidence of forgery.
 */
export async function checkUnderEachVersion(
  document: JsonObject,
  proof: JsonObject,
  expected: Expected,
  environment: Environment,
): Promise<ProofResult> {
  const bundled = await checkProof(document, proof, expected, environment);
  if (!mayBeMisread(bundled) || !dependsOnVersion(document, proof)) return bundled;

  const { otherVersions } = await loadJsonLd();
  let unsafe: ProofResult | undefined;
  for (const version of otherVersions(environment.contexts)) {
    const result = await checkProof(document, proof, expected, environment, version);
    if (result.signature === 'pass' && !result.signed) unsafe ??= result;
    if (!result.stated || result.signature === 'fail') continue;
    // While the key is out of reach, nothing speaks for a version that the user added.
    if (version.isAdded && !result.signed) continue;
    const warnings = [...result.warnings, version.isAdded ? ADDED_VERSION : EARLIER_CONTEXT];
    return { ...result, warnings, contextVersion: version };
  }
  return unsafe ?? noVersionFits(bundled);
}

function mayBeMisread({ signature, stated, problems }: ProofResult): boolean {
  const failed = signature === 'fail' || (signature === 'unknown' && !stated);
  return failed && problems.some(({ reason }) => MISREADINGS.includes(reason));
}

/** No version mends a proof that names no key, or whose signature cannot be decoded. */
function dependsOnVersion(document: JsonObject, proof: JsonObject): boolean {
  const suite = suiteOf(proof);
  const decoded = suite && 'readProof' in suite ? suite.readProof(proof).signature : roleOf(proof);
  return (
    signsGraph(proof) &&
    proof.verificationMethod !== undefined &&
    decoded !== undefined &&
    listsUnversionedContext([document, proof])
  );
}

function noVersionFits(bundled: ProofResult): ProofResult {
  const message = `Its context ${quote(UNVERSIONED_CONTEXT)} may have changed since it was signed, or else it was altered; add the version that it was signed under to check it.`;
  return {
    ...bundled,
    signature: 'unknown',
    stated: undefined,
    problems: [
      { reason: 'unknown-context', message },
      ...bundled.problems.filter(({ reason }) => !MISREADINGS.includes(reason)),
    ],
    missingContexts: [UNVERSIONED_CONTEXT],
  };
}
