import { asArray, isMap, type JsonObject } from '../../../../base/json.ts';
import { parseDateTime } from '../../../dates.ts';
import { quote } from '../../../malformed.ts';
import { askForConsent } from '../../../online/answers.ts';
import type { Environment } from '../../../online/environment.ts';
import type { Outcome, Problem } from '../../../verdict.ts';
import { badModel } from '../model/model.ts';
import type { Expected } from '../proof/check-signer.ts';
import { type ProofResult, unchecked } from '../proof/proof-result.ts';
import { checkUnderEachVersion } from './context-versions.ts';
import { roleOf } from './selective/role.ts';
import { suiteOf } from './suites.ts';

const MAX_PROOFS = 8;

/** Every proof of a set or chain must hold, and one of them must be the expected party's. */
export async function checkProofs(
  secured: JsonObject,
  expected: Expected,
  environment: Environment,
): Promise<ProofResult> {
  const { proof: written, ...document } = secured;
  const proofs = asArray(written);
  if (!proofs.every((proof) => isMap(proof)))
    return unchecked(badModel('A proof is not an object'));
  if (proofs.length === 0) {
    const message = 'It carries no proof, so anyone could have written it; ask for a signed copy.';
    return unchecked({ reason: 'no-proof', message });
  }
  if (proofs.length > MAX_PROOFS) {
    return unchecked({ reason: 'too-large', message: `It has more than ${MAX_PROOFS} proofs.` });
  }

  const results: ProofResult[] = [];
  for (const [index, proof] of proofs.entries()) {
    // Another kind of proof may mean something else by `previousProof`.
    const names = suiteOf(proof) ? asArray(proof.previousProof) : [];
    const previous = proofs.filter(({ id }) => id !== undefined && names.includes(id));
    const lost = names.find((name) => !previous.some(({ id }) => id === name));
    const input = previous.length > 0 ? { ...document, proof: previous } : document;
    const result =
      lost === undefined
        ? await checkUnderEachVersion(input, proof, expected, environment)
        : brokenChain(lost);
    if (result.stated && Array.isArray(written)) {
      const { unsigned } = result.stated;
      result.stated.unsigned = unsigned.map((path) => path.replace(/^proof\./, `proof.${index}.`));
    }
    results.push(result);
  }
  const combined = combine(results, environment.now);
  // A stranger's base proof beside the issuer's own proof is one more thing that a relay added.
  const isProven = combined.issuer === 'pass' && combined.signed !== undefined;
  const isOriginal = (proof: JsonObject, index: number): boolean =>
    roleOf(proof) === 'base' && !(isProven && results[index]?.issuer === 'fail');
  if (proofs.some(isOriginal)) combined.isSelective = true;
  return combined;
}

function brokenChain(lost: unknown): ProofResult {
  const message = `A proof signs the earlier proof ${quote(lost)}, which is missing; get a whole copy.`;
  return { ...unchecked({ reason: 'bad-signature', message }), signature: 'fail' };
}

const ISSUER_RANK: Outcome[] = ['pass', 'unknown', 'fail'];

/** Anyone can add a proof of their own, so only the expected party's says what was signed. */
function combine(results: ProofResult[], now: Date): ProofResult {
  const lasts = ({ stated }: ProofResult): number =>
    parseDateTime(stated?.options.expires) ?? Number.MAX_SAFE_INTEGER;
  // Of the issuer's proofs, the holder is best served by the one that gives away least.
  const discretion = (result: ProofResult): number => {
    const original = lasts(result) >= now.getTime() && result.signed?.original;
    return !original ? 0 : original.hasFixedSignature ? 1 : 2;
  };
  const [main, ...others] = results.toSorted(
    (a, b) =>
      ISSUER_RANK.indexOf(a.issuer) - ISSUER_RANK.indexOf(b.issuer) ||
      // Of two unconfirmed keys, the one that could not be had may be the real one.
      (a.issuer === 'pass' ? -1 : 1) * (Number(Boolean(a.signed)) - Number(Boolean(b.signed))) ||
      discretion(b) - discretion(a) ||
      lasts(b) - lasts(a),
  ) as [ProofResult, ...ProofResult[]];
  if (others.length === 0) return main;

  const outcomes = results.map(({ signature }) => signature);
  const signature = (['fail', 'unknown'] as const).find((bad) => outcomes.includes(bad)) ?? 'pass';
  const cosigned = others.some(({ signed, issuer }) => signed && issuer !== 'pass');
  const message = 'It also carries a proof by a key that is not known to be its issuer’s.';
  const missingContexts = [...new Set(results.flatMap((result) => result.missingContexts ?? []))];
  return {
    ...main,
    signature,
    ...(signature === 'fail' && { signed: undefined }),
    problems: [...main.problems, ...others.flatMap(problemsBesideMain)],
    warnings: [...main.warnings, ...(cosigned ? [{ code: 'other-signer' as const, message }] : [])],
    withheld: results.find(({ withheld }) => withheld)?.withheld,
    ...(missingContexts.length > 0 && { missingContexts }),
  };
}

/** A further proof has to hold, but need not be the issuer's. */
function problemsBesideMain({ signature, problems, withheld }: ProofResult): Problem[] {
  const own = problems.filter(({ reason }) => !reason.startsWith('issuer-'));
  if (signature !== 'unknown' || own.length > 0) return own;
  const what = 'The key of one of its proofs';
  const message = withheld
    ? askForConsent(what, withheld)
    : `${what} is out of reach; check it online.`;
  return [{ reason: 'issuer-unconfirmed', message }];
}
