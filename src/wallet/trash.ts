import { putAnnotationBack } from './annotations.ts';
import { WalletError } from './errors.ts';
import { judge, verifyOptions } from './judge.ts';
import { store } from './save.ts';
import { transaction } from './transaction.ts';
import type { Entry, Trashed, Wallet } from './wallet.ts';

export const CREDENTIALS_PER_TRANSACTION = 5000;
/** How long a deletion can be undone. */
export const UNDO_MS = 10 * 60_000;
/** With this row, all else in the trash is to come back, whatever interrupts that and for how long. */
const UNDOING = 'undoing';

export function undoRemoval(wallet: Wallet, token: string): Promise<void> {
  return wallet.inOrderOfRemoving(async () => {
    await transaction(wallet, async () => {
      if ((await lastTrashed(wallet))?.token !== token) throw new WalletError('undo-expired');
      await markUndoing(wallet, token);
    });
    await finishUndoing(wallet);
  });
}

/** Makes the last removal final if its time is up. Gives the milliseconds that it has left. */
export function emptyOldTrash(wallet: Wallet): Promise<number> {
  return wallet.inOrderOfRemoving(async () => {
    await finishUndoing(wallet);
    return transaction(wallet, async () => {
      const last = await lastTrashed(wallet);
      const left = last ? last.at + UNDO_MS - wallet.clock().getTime() : 0;
      if (left > 0) return Math.min(left, UNDO_MS);
      await wallet.trash.clear();
      return 0;
    });
  });
}

/** Makes any other removal final. Gives how many credentials this one took before it was interrupted. */
export async function reserveTrash(wallet: Wallet, token: string): Promise<number> {
  await finishUndoing(wallet);
  return transaction(wallet, async () => {
    if ((await lastTrashed(wallet))?.token !== token) await wallet.trash.clear();
    let count = 0;
    for await (const { row } of wallet.trash.scan()) if (row.entry) count++;
    return count;
  });
}

async function finishUndoing(wallet: Wallet): Promise<void> {
  for (let more = true; more;) more = await transaction(wallet, () => takeSomeBack(wallet));
}

/** Tells whether more remain. */
async function takeSomeBack(wallet: Wallet): Promise<boolean> {
  const undoing = await wallet.trash.get(UNDOING);
  if (!undoing) return false;
  const taken = new Map<string, Trashed>();
  let more = false;
  for await (const { key, row } of wallet.trash.scan({ oldestFirst: true })) {
    if (key === UNDOING) continue;
    more = taken.size === CREDENTIALS_PER_TRANSACTION;
    if (more) break;
    taken.set(key, row);
  }
  if (taken.size === 0) return false;

  const entries = new Map<string, Entry>();
  for (const [key, { entry, link, annotation }] of taken) {
    if (entry) entries.set(key, entry);
    if (link) await wallet.collections.links.put([[key, link]]);
    if (annotation) await putAnnotationBack(wallet, annotation);
  }
  const options = await verifyOptions(wallet);
  await store(wallet, await judge(entries, options), options);
  await wallet.trash.delete([...taken.keys()]);
  // Dated anew, so that a page which repeats its interrupted call is not told that it is too late.
  await markUndoing(wallet, undoing.token);
  return more;
}

function markUndoing(wallet: Wallet, token: string): Promise<void> {
  return wallet.trash.put([[UNDOING, { token, at: wallet.clock().getTime() }]]);
}

async function lastTrashed(wallet: Wallet): Promise<Trashed | undefined> {
  for await (const { row } of wallet.trash.scan()) return row;
  return undefined;
}
