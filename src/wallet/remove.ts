import { batchesOf } from '../base/batches.ts';
import { WalletError } from './errors.ts';
import { foldersOf, refile } from './index/filing.ts';
import { judge, verifyOptions } from './judge.ts';
import { linkedKeys } from './links.ts';
import type { Selection } from './model.ts';
import { idsOfFiles } from './read.ts';
import { store } from './save.ts';
import { turn, UNDO_MS } from './turn.ts';
import type { Entry, Trashed, Wallet } from './wallet.ts';

const CREDENTIALS_PER_TURN = 5000;

export interface Removal {
  /** Hand this to `undoRemoval`. Only the latest removal can be undone. */
  token: string;
  count: number;
  /** In milliseconds since the epoch. */
  undoUntil: number;
}

/** Removes credentials by id, and whole files by key, together with the links between their CIDs. */
export async function remove(wallet: Wallet, { ids = [], keys = [] }: Selection): Promise<Removal> {
  const doomed = [...new Set([...ids, ...(await idsOfFiles(wallet, keys))])];
  const stamp = { token: crypto.randomUUID(), at: wallet.clock().getTime() };

  await turn(wallet, async () => {
    await wallet.trash.clear();
    const links = await wallet.collections.links.getMany(await linkedKeys(wallet, keys));
    await wallet.collections.links.delete([...links.keys()]);
    await wallet.trash.put(Array.from(links, ([key, link]) => [key, { ...stamp, link }]));
  });

  let count = 0;
  for (const batch of batchesOf(doomed, CREDENTIALS_PER_TURN)) {
    count += await turn(wallet, async () => {
      const entries = await wallet.evidence.getMany(batch);
      const folders = foldersOf(await judge(entries, await verifyOptions(wallet)));
      await wallet.trash.put(Array.from(entries, ([id, entry]) => [id, { ...stamp, entry }]));
      await wallet.evidence.delete(batch);
      await refile(wallet, [...folders.keys()]);
      return entries.size;
    });
  }
  return { token: stamp.token, count, undoUntil: stamp.at + UNDO_MS };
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
