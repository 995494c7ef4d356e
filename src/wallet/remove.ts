import { batchesOf } from '../base/batches.ts';
import { WalletError } from './errors.ts';
import { foldersOf, refile } from './index/filing.ts';
import { scanTagged } from './index/tagged.ts';
import { tag } from './index/terms.ts';
import { judge, verifyOptions } from './judge.ts';
import { linkedKeys } from './links.ts';
import type { Selection } from './model.ts';
import { idsOfFiles, idsOfSelection } from './read.ts';
import { store } from './save.ts';
import { turn } from './turn.ts';
import type { Entry, Trashed, Wallet } from './wallet.ts';

const CREDENTIALS_PER_TURN = 5000;
/** How long a deletion can be undone. */
const UNDO_MS = 10 * 60_000;

export interface Removal {
  /** Hand this to `undoRemoval`. Only the latest removal can be undone. */
  token: string;
  count: number;
  /** In milliseconds since the epoch. */
  undoUntil: number;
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
  return turn(wallet, async () => {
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
 * user had its bytes, so they go with the file or with its last credential.
 */
export async function remove(wallet: Wallet, selection: Selection): Promise<Removal> {
  const doomed = await idsOfSelection(wallet, selection);
  const stamp = { token: crypto.randomUUID(), at: wallet.clock().getTime() };

  await turn(wallet, async () => {
    await wallet.trash.clear();
    await trashUnusedLinks(wallet, selection.keys ?? [], stamp);
  });

  let count = 0;
  for (const batch of batchesOf(doomed, CREDENTIALS_PER_TURN)) {
    count += await turn(wallet, async () => {
      const entries = await wallet.evidence.getMany(batch);
      const folders = foldersOf(await judge(entries, await verifyOptions(wallet)));
      await wallet.trash.put(Array.from(entries, ([id, entry]) => [id, { ...stamp, entry }]));
      await wallet.evidence.delete(batch);
      await refile(wallet, [...folders.keys()]);
      await trashUnusedLinks(wallet, [...folders.keys()], stamp);
      return entries.size;
    });
  }
  return { token: stamp.token, count, undoUntil: stamp.at + UNDO_MS };
}

/** Those of these files that have no credential under any of their CIDs lose their links. */
async function trashUnusedLinks(wallet: Wallet, keys: string[], stamp: Trashed): Promise<void> {
  const links = await wallet.collections.links.getMany(await linkedKeys(wallet, keys));
  const held = await wallet.files.getMany([...links.keys()]);
  const unused = [...links].filter(([, link]) => !link.keys.some((key) => held.has(key)));
  await wallet.collections.links.delete(unused.map(([key]) => key));
  await wallet.trash.put(unused.map(([key, link]) => [key, { ...stamp, link }]));
}

export async function undoRemoval(wallet: Wallet, token: string): Promise<void> {
  const takeBack = async (): Promise<number> => {
    const trashed = new Map<string, Trashed>();
    for await (const { key, row } of wallet.trash.scan({ oldestFirst: true })) {
      if (row.token !== token || trashed.set(key, row).size === CREDENTIALS_PER_TURN) break;
    }
    const entries = new Map<string, Entry>();
    for (const [key, { entry, link }] of trashed) {
      if (entry) entries.set(key, entry);
      if (link) await wallet.collections.links.put([[key, link]]);
    }
    const options = await verifyOptions(wallet);
    await store(wallet, await judge(entries, options), options);
    await wallet.trash.delete([...trashed.keys()]);
    return trashed.size;
  };
  let taken = await turn(wallet, takeBack);
  if (taken === 0) throw new WalletError('undo-expired');
  while (taken === CREDENTIALS_PER_TURN) taken = await turn(wallet, takeBack);
}

/** Makes the last removal final if its time is up. Gives the milliseconds that it has left. */
export function emptyOldTrash(wallet: Wallet): Promise<number> {
  return turn(wallet, async () => {
    for await (const { row } of wallet.trash.scan()) {
      const left = row.at + UNDO_MS - wallet.clock().getTime();
      if (left > 0) return Math.min(left, UNDO_MS);
      await wallet.trash.clear();
      break;
    }
    return 0;
  });
}
