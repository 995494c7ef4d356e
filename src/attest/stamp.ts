import { CodedError } from '../base/errors.ts';
import type { Examination } from '../credential/examination.ts';
import { formatOf, recognise } from '../credential/formats/index.ts';
import { submitDigests, type SubmitOptions } from '../credential/timestamp/submit.ts';
import { timestampWorth } from '../credential/timestamp/worth.ts';

export interface Stamping {
  /** A copy of each attestation with its proof, in their order. Absent if no calendar answered. */
  stamped?: Uint8Array[];
  /** A sentence for each calendar that gave nothing. */
  failures: string[];
}

/** Its signature holds, its format has a place for a proof, and it has none that could prove a time. */
export function needsStamp(examination: Pick<Examination, 'verdict' | 'details'>): boolean {
  const { verdict } = examination;
  return (
    formatOf(verdict)?.stampable !== undefined &&
    (verdict.status === 'verified' || verdict.reason === 'needs-key') &&
    verdict.checks.issuer === 'pass' &&
    ['none', 'idle', 'failed'].includes(timestampWorth(examination))
  );
}

/** Timestamps attestations, anybody's, as one batch. A calendar's failure is reported, not thrown. */
export async function stampAll(pieces: Uint8Array[], options: SubmitOptions): Promise<Stamping> {
  const stampables = pieces.map((bytes) => {
    const { format, evidence } = recognise(bytes);
    if (format.stampable) return format.stampable(evidence);
    throw new CodedError('not-stampable', 'This evidence has no place for a timestamp.');
  });
  const digests = stampables.map(({ digest }) => digest);
  const { proofs, failures } = await submitDigests(digests, options);
  const stamped = proofs?.flatMap((proof, index) => stampables[index]?.withProof(proof) ?? []);
  return { stamped, failures };
}
