import { WalletError } from './errors.ts';
import { markStale } from './index/upkeep.ts';
import type { CollectionName, Collections, Settings } from './model.ts';
import { noteRemovals } from './removals.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** A row for each key, or `null` to delete it. */
export type Changes<Name extends CollectionName> = [string, Collections[Name] | null][];

/** In the order in which the rows were first written. */
export function readCollection<Name extends CollectionName>(
  wallet: Wallet,
  name: Name,
): Promise<Map<string, Collections[Name]>> {
  return transaction(wallet, () => tableOf(wallet, name).all());
}

/** Pass a function to work the changes out from the rows, in the same transaction. */
export function changeCollection<Name extends CollectionName>(
  wallet: Wallet,
  name: Name,
  changes: Changes<Name> | ((rows: Map<string, Collections[Name]>) => Changes<Name>),
): Promise<void> {
  return transaction(wallet, async () => {
    const list = Array.isArray(changes) ? changes : changes(await tableOf(wallet, name).all());
    await writeCollection(wallet, name, list);
  });
}

/** `changeCollection` for a caller that is within a transaction. */
export async function writeCollection<Name extends CollectionName>(
  wallet: Wallet,
  name: Name,
  list: Changes<Name>,
): Promise<void> {
  const table = tableOf(wallet, name);
  if (list.length === 0) return;
  wallet.preferences = undefined;
  const removed = list.flatMap(([key, row]) => (row === null ? [key] : []));
  await noteRemovals(wallet, name, removed);
  await table.delete(removed);
  await table.put(list.flatMap(([key, row]) => (row === null ? [] : [[key, row] as const])));
  if (name === 'keys') await markStale(wallet, 'key');
  if (name === 'contexts') await markStale(wallet, 'contexts');
  if (name === 'trustLists') await markStale(wallet, 'trustLists');
}

/** The name may come from a message, which no type has checked. */
export function tableOf<Name extends CollectionName>(
  wallet: Wallet,
  name: Name,
): Wallet['collections'][Name] {
  if (!Object.hasOwn(wallet.collections, name)) throw new WalletError('no-such-collection');
  return wallet.collections[name];
}

/** A setting that is absent has its default, which belongs to the code that uses it. */
export async function readSettings(wallet: Wallet): Promise<Partial<Settings>> {
  return Object.fromEntries(await readCollection(wallet, 'settings'));
}
