import { batchesOf } from '../base/batches.ts';
import type { Answer, Examination, ExamineOptions, VerifyOptions } from './examination.ts';
import { examine } from './examine.ts';
import { formatOf } from './formats/index.ts';
import { TIMESTAMP_WORTH, timestampWorth } from './timestamp/worth.ts';
import { STATUS_ORDER } from './verdict.ts';

const SIDE_BY_SIDE = 250;

/** Copies that differ by less than this differ in form. Beyond it, one of them is padded. */
export const PADDING_BYTES = 64 * 1024;

export interface Examined {
  bytes: Uint8Array;
  examination: Examination;
}

/** What an examination proves, as numbers of which the lower is the better. */
export function rankOf(examination: Examination): number[] {
  const { verdict, details } = examination;
  return [
    STATUS_ORDER.indexOf(verdict.status),
    TIMESTAMP_WORTH.indexOf(timestampWorth(examination)),
    Date.parse(details.timestamp?.existedBy ?? '') || 0,
  ];
}

/** First comes the copy that proves most and pads least. The order of arrival plays no part. */
export function compareCopies(a: Examined, b: Examined): number {
  return compareNumbers(preferenceOf(a), preferenceOf(b)) || compareNumbers(a.bytes, b.bytes);
}

function preferenceOf({ bytes, examination }: Examined): number[] {
  const { unsigned } = examination.verdict;
  return [
    ...rankOf(examination),
    Number(unsigned.length > 0),
    Math.floor(bytes.length / PADDING_BYTES),
    unsigned.length,
    formatOf(examination.verdict)?.rankCopy?.(bytes) ?? 0,
    bytes.length,
  ];
}

/** For two lists of one length. */
function compareNumbers(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a[at] ?? 0) - (b[at] ?? 0);
}

/** Judges the copies of one credential, and gives the preferred one first. */
export async function examineCopies(
  copies: Uint8Array[],
  options: VerifyOptions,
): Promise<[Examined, ...Examined[]]> {
  return (await examineAll(copies, options)).sort(compareCopies) as [Examined, ...Examined[]];
}

/** Side by side, which keeps WebCrypto busy; but not all at once, which would burden the heap. */
export async function examineAll(
  credentials: Uint8Array[],
  options: ExamineOptions,
  answersOf?: Map<Uint8Array, Answer[]>,
): Promise<Examined[]> {
  const examined: Examined[] = [];
  const judge = async (bytes: Uint8Array): Promise<Examined> => ({
    bytes,
    examination: await examine(
      bytes,
      answersOf?.has(bytes) ? { ...options, answers: answersOf.get(bytes) } : options,
    ),
  });
  for (const batch of batchesOf(credentials, SIDE_BY_SIDE))
    examined.push(...(await Promise.all(batch.map(judge))));
  return examined;
}
