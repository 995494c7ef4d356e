import { subjectKey } from '../base/cid.ts';
import type { Examination } from '../credential/examination.ts';
import type { Claim } from '../credential/verdict.ts';
import { attributesOf } from '../inspect/attributes.ts';
import type { Inspected } from '../inspect/standing.ts';
import { valueKey } from '../inspect/value-key.ts';

export interface PresentedClaim extends Claim {
  issuer: string;
  /** When the signer says that it signed. Absent if the credential is undated. */
  time?: string;
  /** False when the same answer holds a later value of this attribute from this signer. */
  current: boolean;
}

/** One claim, standing in for a credential that says nothing else. */
type Statement = Inspected & { claim: PresentedClaim };

/** The claims of verified credentials, each once, in the order in which they were presented. */
export function claimsOf(credentials: Examination[]): PresentedClaim[] {
  const claims = new Map<string, PresentedClaim>();
  const bySubject = new Map<string, Statement[]>();
  for (const { verdict, details, identity } of credentials) {
    const { issuer = '' } = verdict;
    const time = details.claimedTime;
    for (const said of verdict.claims) {
      const subject = subjectKey(said.subject);
      const id = JSON.stringify([issuer, subject, said.attribute, valueKey(said.value), time]);
      if (claims.has(id)) continue;
      const claim = { ...said, issuer, ...(time && { time }), current: false };
      claims.set(id, claim);
      // Two credentials whose subjects have no identifier need not be about the same thing.
      const key = subject || identity;
      const statements = bySubject.get(key) ?? [];
      const alone = { ...verdict, subjects: [], claims: [{ ...said, subject: key }] };
      statements.push({ id, verdict: alone, details, claim });
      bySubject.set(key, statements);
    }
  }

  for (const [key, statements] of bySubject) {
    const versions = attributesOf(statements, [key], new Map()).flatMap(({ versions }) => versions);
    for (const { credential, latest } of versions) credential.claim.current = latest;
  }
  return [...claims.values()];
}
