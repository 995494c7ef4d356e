import type { Examination } from '../../credential/examination.ts';
import { type Status, STATUS_ORDER } from '../../credential/verdict.ts';
import { inLanguage } from '../../inspect/language.ts';
import { narrowestTypeOf } from '../../inspect/description.ts';
import { addToDigest, type Digest, namesInDigest } from '../../inspect/digest.ts';
import {
  carriedTitleOf,
  MAX_NAME_LENGTH,
  type NameClaim,
  unconfirmedTitleOf,
} from '../../inspect/name.ts';
import type { Capture } from '../model.ts';

/** What a list shows of one file. */
export interface FileRow extends Digest {
  /** Absent when the key is spelled the same. */
  label?: string;
  count: number;
  worstStatus: Status;
  /** What a credential that is not verified calls itself. */
  unconfirmedTitle?: string;
  /** The type that a credential gives itself, when nothing proves or refutes that. */
  statedType?: string;
  /** What the file calls itself, in evidence from an unconfirmed signer. */
  carriedTitle?: string;
  /** The name under which the user added a file that carried signed evidence, or a timestamp proof. */
  addedAs?: string;
  /** The round in which it was written, and those of its tags by which a later one can outdate it. */
  round?: number;
  tags?: string[];
  /** How many rows hold its sketches. */
  sketchRows?: number;
}

/** The names that a row gives its file, whichever version of the wallet wrote it. */
export function namesInRow(row: FileRow | { names: NameClaim[] }): NameClaim[] {
  return 'names' in row ? row.names : namesInDigest(row);
}

export function newFileRow(key: string, label = key): FileRow {
  return {
    ...(label !== key && { label }),
    count: 0,
    worstStatus: 'verified',
    signers: {},
    flawed: {},
  };
}

export function addToFileRow(
  row: FileRow,
  key: string,
  examination: Examination,
  captures: Capture[],
): void {
  row.count++;
  row.worstStatus = worseStatus(row.worstStatus, examination.verdict.status);
  addToDigest(row, key, examination);
  const { verdict, details } = examination;
  if (verdict.status === 'unverifiable' && details.attribute === undefined)
    row.statedType ??= narrowestTypeOf(examination)?.slice(0, MAX_NAME_LENGTH);
  if (verdict.signer || details.remoteManifest || verdict.format === 'ots')
    row.addedAs ??= captures.find(({ via }) => via === 'import')?.label?.slice(0, MAX_NAME_LENGTH);
  row.carriedTitle ??= carriedTitleOf(examination);
  row.unconfirmedTitle ??= inLanguage(unconfirmedTitleOf(examination), [])?.slice(
    0,
    MAX_NAME_LENGTH,
  );
}

export function worseStatus(a: Status, b: Status): Status {
  return STATUS_ORDER.indexOf(a) < STATUS_ORDER.indexOf(b) ? b : a;
}
