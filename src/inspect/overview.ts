import type { Attribute } from './attributes.ts';
import { counts, type Inspected, standingOf, type Trust } from './standing.ts';

/** What to know before relying on a file. */
export interface Overview {
  /** Signers whose word counts. */
  trustedSigners: number;
  unknownSigners: number;
  /** Credentials that do not count, by cause. */
  invalid: number;
  unchecked: number;
  distrusted: number;
  /** The attributes on which signers disagree. */
  disputed: string[];
  /** The earliest time that a block service has confirmed for a credential that counts. */
  existedBy?: string;
}

export function overviewOf(
  credentials: Inspected[],
  attributes: Attribute[],
  signers: Trust,
): Overview {
  const judged = credentials.map((credential) => ({
    ...credential,
    standing: standingOf(credential, signers),
  }));
  const signersWho = (wanted: string): number =>
    new Set(judged.filter(({ standing }) => standing === wanted).map((one) => one.verdict.issuer))
      .size;
  const unverified = judged.filter(({ standing }) => standing === 'unverified');
  const unchecked = unverified.filter(({ verdict }) => verdict.status === 'unverifiable').length;
  const provenTimes = judged.flatMap(({ standing, details: { timestamp } }) =>
    counts(standing) && timestamp?.heightFrom && timestamp.existedBy ? [timestamp.existedBy] : [],
  );
  return {
    trustedSigners: signersWho('trusted'),
    unknownSigners: signersWho('unknown'),
    invalid: unverified.length - unchecked,
    unchecked,
    distrusted: judged.filter(({ standing }) => standing === 'distrusted').length,
    disputed: attributes
      .filter(({ agreement }) => agreement === 'disagree')
      .map(({ name }) => name),
    existedBy: provenTimes.sort()[0],
  };
}
