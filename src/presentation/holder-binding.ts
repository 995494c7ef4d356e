import { cidOfIdentifier } from '../base/cid.ts';
import type { Verdict, Warning } from '../credential/verdict.ts';

export const NOT_HOLDER_BOUND: Warning = {
  code: 'not-holder-bound',
  message:
    'A credential is not about the key that presented it, so it may be somebody else’s; do not take it to describe the holder.',
};

/** Its issuer made the presenting key its subject. */
export function isBoundTo(holder: string | undefined, { subjects }: Verdict): boolean {
  return holder !== undefined && subjects.includes(holder);
}

/** It speaks of something that is neither a file nor the holder, such as another person. */
export function mayBeAnothers(holder: string, verdict: Verdict): boolean {
  const spokenOf = [...verdict.subjects, ...verdict.claims.map(({ subject }) => subject)];
  const isAboutFiles = spokenOf.length > 0 && [...new Set(spokenOf)].every(cidOfIdentifier);
  return verdict.status !== 'malformed' && !isAboutFiles && !isBoundTo(holder, verdict);
}
