import { bounded, sizeOf } from '../entry.ts';
import { judge, verifyOptions } from '../judge.ts';
import type { Entry, Wallet } from '../wallet.ts';
import { addToIndex, readUpkeep, reindex, updateUpkeep } from './indexing.ts';
import { scanTagged } from './tagged.ts';
import { tag } from './terms.ts';

/** Raise this when the verifier or the index's rows change: every wallet then indexes anew. */
const INDEX_VERSION = 12;
const CREDENTIALS_PER_COMMIT = 1000;
const CHARACTERS_PER_COMMIT = 16 * 1024 * 1024;

/** Marks files to be judged again, in the same transaction as the change that outdates them. */
export async function markStale(
  wallet: Wallet,
  need: 'key' | 'contexts' | 'trustLists' | 'clock',
): Promise<void> {
  const { staleTags = [] } = await readUpkeep(wallet);
  await updateUpkeep(wallet, { staleTags: [...new Set([...staleTags, tag('needs', need)])] });
}

export async function discardIndex(wallet: Wallet): Promise<void> {
  await Promise.all([wallet.files.clear(), wallet.terms.clear(), wallet.upkeep.clear()]);
  await wallet.store.checkpoint();
}

/** Brings the index up to date. Interrupted, it goes on from its last commit. */
export async function updateIndex(wallet: Wallet): Promise<void> {
  const { version, rebuild, nextDue = Infinity } = await readUpkeep(wallet);
  if (version !== INDEX_VERSION) {
    await discardIndex(wallet);
    await updateUpkeep(wallet, { version: INDEX_VERSION, rebuild: {} });
    await reportingEnd(wallet, indexEvidence(wallet));
  } else if (rebuild) {
    await reportingEnd(wallet, indexEvidence(wallet, rebuild.after));
  }
  if (nextDue < wallet.clock().getTime()) {
    await markStale(wallet, 'clock');
    await updateUpkeep(wallet, { nextDue: undefined });
  }
  const { staleTags } = await readUpkeep(wallet);
  if (staleTags) await reportingEnd(wallet, reindexTagged(wallet, staleTags));
}

/** Long work reports after each commit. However it ends, the pages must hear that it has. */
function reportingEnd(wallet: Wallet, work: Promise<void>): Promise<void> {
  return work.finally(() => wallet.onIndexing(1));
}

/** Every entry passes here, so this is also where one that is past its bounds is mended. */
async function indexEvidence(wallet: Wallet, after?: string): Promise<void> {
  const options = await verifyOptions(wallet);
  const entries = new Map<string, Entry>();
  let size = 0;
  for await (const { key, row, cursor } of wallet.evidence.scan({ after, oldestFirst: true })) {
    const entry = await bounded(row, options);
    if (entry !== row) await wallet.evidence.put([[key, entry]]);
    entries.set(key, entry);
    size += sizeOf(row);
    if (entries.size < CREDENTIALS_PER_COMMIT && size < CHARACTERS_PER_COMMIT) continue;
    await addToIndex(wallet, await judge(entries, options));
    await updateUpkeep(wallet, { rebuild: { after: cursor } });
    await wallet.store.checkpoint();
    entries.clear();
    size = 0;
    wallet.onIndexing(await wallet.evidence.shareBefore(cursor));
  }
  await addToIndex(wallet, await judge(entries, options));
  await updateUpkeep(wallet, { rebuild: undefined });
}

async function reindexTagged(wallet: Wallet, tags: string[]): Promise<void> {
  const batches = [{ keys: [] as string[], size: 0 }];
  for await (const { key, row } of scanTagged(wallet, tags)) {
    let batch = batches.at(-1);
    if (!batch || batch.size >= CREDENTIALS_PER_COMMIT)
      batches.push((batch = { keys: [], size: 0 }));
    batch.keys.push(key);
    batch.size += row.ids.length;
  }
  for (const [index, { keys }] of batches.entries()) {
    if (index > 0) wallet.onIndexing(index / batches.length);
    await reindex(wallet, keys);
    await wallet.store.checkpoint();
  }
  await updateUpkeep(wallet, { staleTags: undefined });
}
