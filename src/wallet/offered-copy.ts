import type { Examination, ExamineOptions } from '../credential/examination.ts';
import { examine } from '../credential/examine.ts';
import { copyForSite, type CopyForSite } from './batch.ts';
import type { Judged } from './judge.ts';

/** Stands for the site when a presentation is saved as a file. All files get one copy of a batch. */
export const AS_FILE = '';

/** The copy of a held credential that one site would be shown. */
export interface OfferedCopy {
  id: string;
  bytes: Uint8Array;
  examination: Examination;
  /** Given if the credential came as a batch. */
  batch?: Omit<CopyForSite, 'bytes'>;
}

/** A request is matched against this copy alone, or a site could ask about another site's. */
export async function copyOfferedTo(
  site: string,
  { id, entry, copies, examination, answers }: Judged,
  options: ExamineOptions,
): Promise<OfferedCopy> {
  const own = copyForSite(entry, site);
  if (!own) return { id, bytes: copies[0] as Uint8Array, examination };
  const { bytes, ...batch } = own;
  const known = { ...options, answers: entry.answers ?? answers };
  return { id, bytes, batch, examination: await examine(bytes, known) };
}
