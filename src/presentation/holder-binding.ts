import { cidOfIdentifier } from '../base/cid.ts';
import type { Audience, Examination } from '../credential/examination.ts';
import { conclude, type Problem, type Verdict, type Warning } from '../credential/verdict.ts';

export const NOT_HOLDER_BOUND: Warning = {
  code: 'not-holder-bound',
  message:
    'A credential is not about the key that presented it, so it may be somebody else’s; do not take it to describe the holder.',
};

export interface Presented extends Examination {
  /** Its issuer named a key, which has signed for this challenge and domain. */
  isHolderBound: boolean;
}

/**
 * A credential in a presentation that `holder` signed. One that asks for a proof of its own is
 * bound by that alone, and fails with it. Any other is bound by having the holder as a subject.
 */
export async function presentedBy(
  holder: string,
  examination: Examination,
  audience: Audience,
): Promise<Presented> {
  const { verdict } = examination;
  const proof = await examination.holderProof?.(audience);
  if (!proof) return withBinding(examination, verdict.subjects.includes(holder));
  if (proof.status === 'verified' || proof.reason === 'no-proof')
    return withBinding(examination, proof.status === 'verified');
  const problems = [verdict, proof].flatMap(({ reason, message }): Problem[] =>
    reason ? [{ reason, message }] : [],
  );
  return withBinding({ ...examination, verdict: conclude({ ...verdict, problems }) }, false);
}

/** Warns of one that is unbound and speaks of something other than files, such as a person. */
export function withBinding(examination: Examination, isHolderBound: boolean): Presented {
  const { verdict } = examination;
  if (!isHolderBound && verdict.status !== 'malformed' && !isAboutFiles(verdict))
    verdict.warnings.push({ ...NOT_HOLDER_BOUND });
  return Object.assign(examination, { isHolderBound });
}

function isAboutFiles({ subjects, claims }: Verdict): boolean {
  const spokenOf = new Set([...subjects, ...claims.map(({ subject }) => subject)]);
  return spokenOf.size > 0 && [...spokenOf].every(cidOfIdentifier);
}
