import { batchesOf } from '../base/batches.ts';
import { takeUnusedAnnotations } from './annotations.ts';
import { groupByFile, reindex } from './index/indexing.ts';
import { scanTagged } from './index/tagged.ts';
import { tag } from './index/terms.ts';
import { judge, verifyOptions } from './judge.ts';
import { linkedKeys, unusedAmong } from './links.ts';
import type { Selection } from './model.ts';
import { idsOfFiles, idsOfSelection } from './read.ts';
import { transaction } from './transaction.ts';
import { CREDENTIALS_PER_TRANSACTION, reserveTrash, UNDO_MS } from './trash.ts';
import type { Trashed, Wallet } from './wallet.ts';

export interface Removal {
  /** Hand this to `undoRemoval`. Only the latest removal can be undone. */
  token: string;
  count: number;
  /** In milliseconds since the epoch. */
  undoUntil: number;
  /** Given if it was cancelled: how many of the selected credentials stay. */
  spared?: number;
}

interface Watching {
  /** Stops it, and keeps what it has done so far. That can be undone as a whole removal can. */
  signal?: AbortSignal;
  onProgress?: (done: number) => void;
}

/** What a removal would take, so that the user can be told first. */
export interface Reach {
  count: number;
  /** How many of these credentials are about another file or subject too, which would lose them. */
  shared: number;
}

export async function reachOf(wallet: Wallet, { ids = [], keys = [] }: Selection): Promise<Reach> {
  const ofFiles = await idsOfFiles(wallet, keys);
  const doomed = new Set([...ids, ...ofFiles]);
  const several = tag('subjects', 'several');
  return transaction(wallet, async () => {
    const selected = new Set(await linkedKeys(wallet, keys));
    // A credential that was picked by id is expected to leave one file: the first that is met.
    const leavesOne = new Set(ofFiles);
    const shared = new Set<string>();
    for await (const { key, row } of scanTagged(wallet, [several])) {
      if (selected.has(key)) continue;
      for (const id of row.ids)
        if (doomed.has(id)) (leavesOne.has(id) ? shared : leavesOne).add(id);
    }
    return { count: doomed.size, shared: shared.size };
  });
}

/**
 * Removes credentials by id, and whole files by key. The links between a file's CIDs show that the
 * user had its bytes, so they go with the file or with its last credential. A call that repeats
 * the `token` of an interrupted one goes on with it, so that all of it can be undone.
 */
export function remove(
  wallet: Wallet,
  selection: Selection,
  token: string = crypto.randomUUID(),
  { signal, onProgress }: Watching = {},
): Promise<Removal> {
  return wallet.inOrderOfRemoving(async () => {
    let count = await reserveTrash(wallet, token);
    const doomed = await idsOfSelection(wallet, selection);
    const stamp = { token, at: wallet.clock().getTime() };
    const undoUntil = stamp.at + UNDO_MS;
    let left = doomed.length;
    try {
      for (const batch of batchesOf(doomed, CREDENTIALS_PER_TRANSACTION)) {
        count += await transaction(wallet, () => trashCredentials(wallet, batch, stamp, signal));
        left -= batch.length;
        onProgress?.(1 - left / doomed.length);
      }
    } catch (error) {
      if (signal?.aborted && error === signal.reason)
        return { token, count, undoUntil, spared: left };
      throw error;
    }
    await transaction(wallet, () => trashLeftovers(wallet, selection.keys ?? [], stamp));
    return { token, count, undoUntil };
  });
}

async function trashCredentials(
  wallet: Wallet,
  ids: string[],
  stamp: Trashed,
  signal?: AbortSignal,
): Promise<number> {
  signal?.throwIfAborted();
  const entries = await wallet.evidence.getMany(ids);
  const keys = [...groupByFile(await judge(entries, await verifyOptions(wallet))).keys()];
  await wallet.trash.put(Array.from(entries, ([id, entry]) => [id, { ...stamp, entry }]));
  await wallet.evidence.delete(ids);
  await reindex(wallet, keys, { signal });
  await trashLeftovers(wallet, keys, stamp);
  signal?.throwIfAborted();
  return entries.size;
}

/** Those of these files that have no credential under any of their CIDs lose their links, labels and note. */
async function trashLeftovers(wallet: Wallet, keys: string[], stamp: Trashed): Promise<void> {
  const annotations = await takeUnusedAnnotations(wallet, keys);
  await wallet.trash.put(
    annotations.map((annotation) => [`annotation:${annotation[0]}`, { ...stamp, annotation }]),
  );
  const links = await wallet.collections.links.getMany(await linkedKeys(wallet, keys));
  const unused = await unusedAmong(wallet, links);
  await wallet.collections.links.delete(unused.map(([key]) => key));
  await wallet.trash.put(unused.map(([key, link]) => [key, { ...stamp, link }]));
}
