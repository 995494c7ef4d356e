import type { Examination } from '../../credential/examination.ts';
import { type Status, STATUS_ORDER } from '../../credential/verdict.ts';
import { NAMING_ATTRIBUTES } from '../../inspect/attributes.ts';

const MAX_NAME_LENGTH = 200;

export interface NameClaim {
  signer: string;
  text: string;
  /** Its place in `NAMING_ATTRIBUTES`. A credential's own title comes after them all. */
  rank: number;
  time: number;
}

/** What a list shows of one file, kept small however many credentials the file has. */
export interface FileRow {
  /** Absent when the key is spelled the same. */
  label?: string;
  count: number;
  verified: number;
  worstStatus: Status;
  /** Each signer's best name. Trust is applied on reading, so changing it rewrites nothing. */
  names: NameClaim[];
}

export function addToFileRow(row: FileRow, subjects: string[], examination: Examination): void {
  row.count++;
  if (examination.verdict.status === 'verified') row.verified++;
  row.worstStatus = worseStatus(row.worstStatus, examination.verdict.status);
  for (const name of namesIn(examination, subjects)) {
    const known = row.names.find(({ signer }) => signer === name.signer);
    if (!known) row.names.push(name);
    else if (compareNames(name, known) < 0) Object.assign(known, name);
  }
}

export function worseStatus(a: Status, b: Status): Status {
  return STATUS_ORDER.indexOf(a) < STATUS_ORDER.indexOf(b) ? b : a;
}

export function compareNames(a: NameClaim, b: NameClaim): number {
  return a.rank - b.rank || b.time - a.time;
}

function namesIn({ verdict, details }: Examination, subjects: string[]): NameClaim[] {
  const { status, issuer: signer, claims } = verdict;
  if (status !== 'verified' || signer === undefined) return [];
  const candidates = claims
    .filter(({ subject }) => subjects.includes(subject))
    .map(({ attribute, value }) => ({ value, rank: NAMING_ATTRIBUTES.indexOf(attribute) }));
  const title = details.name && (details.name[''] ?? Object.values(details.name)[0]);
  if (title) candidates.push({ value: title, rank: NAMING_ATTRIBUTES.length });

  return candidates.flatMap(({ value, rank }) => {
    if (rank < 0 || typeof value !== 'string' || value.trim() === '') return [];
    const time = Date.parse(details.claimedTime ?? '') || 0;
    return [{ signer, text: value.slice(0, MAX_NAME_LENGTH), rank, time }];
  });
}
