import { batchesOf } from '../base/batches.ts';
import type { Examination, ExamineOptions, VerifyOptions } from './examination.ts';
import { examine } from './examine.ts';
import { type Outcome, STATUS_ORDER } from './verdict.ts';

const SIDE_BY_SIDE = 250;
const TIMESTAMP_ORDER: Outcome[] = ['pass', 'unknown', 'none', 'fail'];

export interface Examined {
  bytes: Uint8Array;
  examination: Examination;
}

/** Judges the copies of one credential. First comes the one that proves most and pads least. */
export async function examineCopies(
  copies: Uint8Array[],
  options: VerifyOptions,
): Promise<[Examined, ...Examined[]]> {
  const examined = await examineAll(copies, options);
  return examined.sort(
    ({ examination: { verdict: a } }, { examination: { verdict: b } }) =>
      STATUS_ORDER.indexOf(a.status) - STATUS_ORDER.indexOf(b.status) ||
      TIMESTAMP_ORDER.indexOf(a.checks.timestamp) - TIMESTAMP_ORDER.indexOf(b.checks.timestamp) ||
      a.unsigned.length - b.unsigned.length,
  ) as [Examined, ...Examined[]];
}

/** Side by side, which keeps WebCrypto busy; but not all at once, which would burden the heap. */
export async function examineAll(
  credentials: Uint8Array[],
  options: ExamineOptions,
): Promise<Examined[]> {
  const examined: Examined[] = [];
  const judge = async (bytes: Uint8Array): Promise<Examined> => ({
    bytes,
    examination: await examine(bytes, options),
  });
  for (const batch of batchesOf(credentials, SIDE_BY_SIDE))
    examined.push(...(await Promise.all(batch.map(judge))));
  return examined;
}
