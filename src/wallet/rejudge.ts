import { isFileCheck } from '../credential/binding/file-checks.ts';
import type { VerifyOptions } from '../credential/examination.ts';
import { groupByFile, type Indexable } from './index/indexing.ts';
import { judge } from './judge.ts';
import type { Entry } from './wallet.ts';

/**
 * Evidence that a file carries is indexed by all of its file checks together, so merging can move it.
 * Gives it as it is to be indexed, and the keys that it stood under, whose rows are then outdated.
 */
export async function rejudgeMerged(
  merged: Indexable,
  held: Entry | undefined,
  options: VerifyOptions,
): Promise<{ indexable: Indexable; formerKeys: string[] }> {
  const { id, entry } = merged;
  if (!entry.answers?.some(isFileCheck)) return { indexable: merged, formerKeys: [] };
  const [indexable = merged] = await judge([[id, entry]], options);
  const former = held ? await judge([[id, held]], options) : [];
  return { indexable, formerKeys: [...groupByFile(former).keys()] };
}
