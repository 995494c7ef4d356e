import { type Candidates, MAX_CANDIDATES } from './candidates.ts';
import { describeFiles } from './list.ts';
import type { Held } from './model.ts';
import { idsOfFiles, judgePage, toHeld } from './read.ts';
import type { Wallet } from './wallet.ts';

/** What may be shared, and what else the user needs to judge it. Only candidates can leave. */
export interface Offering extends Candidates {
  /** The other credentials about the same files, which may correct or dispute a candidate. */
  others: Held[];
  /** There were more of those than are judged at once. */
  hasUnjudged: boolean;
  /** For each file, every key that it goes by. */
  keysOfFiles: string[][];
}

export async function offeringOf(wallet: Wallet, found: Candidates): Promise<Offering> {
  const keys = [...new Set(found.candidates.map(({ file }) => file.key))];
  const offered = new Set(found.candidates.map(({ id }) => id));
  const ids = (await idsOfFiles(wallet, keys)).filter((id) => !offered.has(id));
  const { items, next } = await judgePage(wallet, ids, { limit: MAX_CANDIDATES });
  return {
    ...found,
    others: items.map(toHeld),
    hasUnjudged: next !== undefined,
    keysOfFiles: (await describeFiles(wallet, keys)).map((file) => file.keys),
  };
}
