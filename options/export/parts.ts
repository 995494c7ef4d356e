import { batchesOf } from '../../src/base/batches.ts';
import type { Selection } from '../../src/wallet/model.ts';

const PART_SIZE = 200;

/** The worker resolves a selection anew for each page, so a large one is asked for in parts. */
export function* partsOf({ ids = [], keys = [] }: Selection): Generator<Selection> {
  for (const part of batchesOf(ids, PART_SIZE)) yield { ids: part };
  for (const part of batchesOf(keys, PART_SIZE)) yield { keys: part };
}
