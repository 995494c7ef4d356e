import { bounded, sizeOf } from '../entry.ts';
import { judge, verifyOptions } from '../judge.ts';
import type { Entry, Wallet } from '../wallet.ts';
import { addToIndex, readUpkeep, reindex, updateUpkeep } from './indexing.ts';
import { EVERY_FILE, type Recheck, scanOutdated } from './rounds.ts';
import { tag } from './terms.ts';

/** Raise this when the verifier or the index's rows change: every wallet then rechecks all its rows. */
const INDEX_VERSION = 14;
/** Rows from this version on can be listed, as outdated, and say which credentials a file has. */
const OLDEST_LISTABLE_VERSION = 4;
/** So few are rechecked sooner than anyone could read that they are outdated. */
const RECHECKED_AT_ONCE = 200;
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
  wallet.indexIsIncomplete = false;
  await Promise.all([
    wallet.files.clear(),
    wallet.terms.clear(),
    wallet.sketches.clear(),
    wallet.upkeep.clear(),
  ]);
  await wallet.store.checkpoint();
}

/**
 * Builds an index that is missing, and goes on from its last commit if that was interrupted. In one
 * that is there, it only notes which rows are outdated: `recheck.ts` does the rest.
 */
export async function updateIndex(wallet: Wallet): Promise<void> {
  const { version = 0, rebuild, nextDue = Infinity } = await readUpkeep(wallet);
  wallet.indexIsIncomplete = rebuild?.isPaused === true && version === INDEX_VERSION;
  if (wallet.indexIsIncomplete) return;
  const isListable = !rebuild && version >= OLDEST_LISTABLE_VERSION && version < INDEX_VERSION;
  if (isListable) {
    await wallet.sketches.clear();
    await updateUpkeep(wallet, { version: INDEX_VERSION, staleTags: [EVERY_FILE] });
  } else if (version !== INDEX_VERSION) {
    await discardIndex(wallet);
    await updateUpkeep(wallet, { version: INDEX_VERSION, rebuild: {} });
    await reportingEnd(wallet, indexEvidence(wallet));
  } else if (rebuild) {
    await reportingEnd(wallet, indexEvidence(wallet, rebuild.after));
  }
  if (wallet.indexIsIncomplete) return;
  if (nextDue < wallet.clock().getTime()) {
    await markStale(wallet, 'clock');
    await updateUpkeep(wallet, { nextDue: undefined });
  }
  await beginRoundIfStale(wallet);
  const { recheck } = await readUpkeep(wallet);
  if (recheck && !recheck.isPaused) wallet.onRecheckDue();
}

/** Long work reports after each commit. However it ends, the pages must hear that it has. */
function reportingEnd(wallet: Wallet, work: Promise<void>): Promise<void> {
  return work.finally(() => wallet.onIndexing(1));
}

/** An entry that is past its bounds is mended on the way. */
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
    const isPaused = wallet.rebuildIsToPause;
    await updateUpkeep(wallet, { rebuild: { after: cursor, isPaused } });
    await wallet.store.checkpoint();
    wallet.indexIsIncomplete = isPaused;
    if (isPaused) return;
    entries.clear();
    size = 0;
    wallet.onIndexing(await wallet.evidence.shareBefore(cursor));
  }
  await addToIndex(wallet, await judge(entries, options));
  await updateUpkeep(wallet, { rebuild: undefined });
}

async function beginRoundIfStale(wallet: Wallet): Promise<void> {
  const { staleTags, round: last = 0, recheck: unfinished } = await readUpkeep(wallet);
  if (!staleTags) return;
  const round = last + 1;
  const news = Object.fromEntries(staleTags.map((stale) => [stale, round]));
  const recheck: Recheck = {
    since: { ...unfinished?.since, ...news },
    mayHaveUnfiled: staleTags.includes(EVERY_FILE) || unfinished?.mayHaveUnfiled,
  };
  await updateUpkeep(wallet, { round, recheck, staleTags: undefined });

  const keys: string[] = [];
  let count = 0;
  for await (const { key, row } of scanOutdated(wallet, recheck)) {
    keys.push(key);
    count += row.ids.length;
    // The round must stand even if the work that follows in this transaction fails.
    if (count > RECHECKED_AT_ONCE) return wallet.store.checkpoint();
  }
  await reindex(wallet, keys);
  await updateUpkeep(wallet, { recheck: undefined });
  await wallet.store.checkpoint();
}
