import { type IDBPDatabase, type IDBPObjectStore, openDB, unwrap } from 'idb';
import { WalletError } from '../errors.ts';
import { isNamed, writeError } from './failure.ts';

/**
 * The stored format's version. Raising it needs a fixture in `test/migration`. Format 2 adds
 * deflated records, which an older wallet would take for damage. Format 3 adds the replica, which
 * an older wallet would leave out of date. Records of earlier formats stay as they are.
 */
export const FORMAT = 3;

export type Database = IDBPDatabase;

export async function openDatabase(
  name: string,
  stores: string[],
  onClosed?: () => void,
): Promise<Database> {
  try {
    const database = await openDB(name, FORMAT, {
      upgrade(opening, versionBefore) {
        if (versionBefore === 0) for (const store of stores) opening.createObjectStore(store);
      },
      blocking() {
        database.close();
        onClosed?.();
      },
      terminated: onClosed,
    });
    return database;
  } catch (cause) {
    throw isNamed(cause, 'VersionError') ? new WalletError('newer-version', { cause }) : cause;
  }
}

/** A record to store under a key; without a value, the records to delete. */
export type Change = [key: IDBValidKey, value: unknown] | [keys: IDBValidKey | IDBKeyRange];

/** The changes to each object store: all or nothing, and flushed to disk before it resolves. */
export async function writeDurably(
  database: Database,
  changes: Record<string, Change[]>,
): Promise<void> {
  const names = Object.keys(changes);
  const transaction = database.transaction(names, 'readwrite', { durability: 'strict' });
  try {
    for (const [name, list] of Object.entries(changes)) {
      // Plain requests: when one fails they all do, and only the transaction's error explains.
      const store = unwrap(transaction.objectStore(name));
      for (const change of list) {
        if (change.length === 2) store.put(change[1], change[0]);
        else store.delete(change[0]);
      }
    }
  } catch (cause) {
    transaction.abort();
    await transaction.done.catch(() => {});
    throw writeError(cause);
  }
  await transaction.done.catch((cause: unknown) => {
    throw writeError(transaction.error ?? cause);
  });
}

/** An object store to read from. A failure is reported by the request that meets it. */
export function reading(
  database: Database,
  name: string,
): IDBPObjectStore<unknown, [string], string> {
  const { store, done } = database.transaction(name);
  // It fails too when the browser drops the database, and idb's shortcuts leave that unhandled.
  done.catch(() => {});
  return store;
}

/** A record that the storage engine cannot read counts as missing; other failures are thrown. */
export async function readRecord(
  database: Database,
  store: string,
  key: IDBValidKey,
): Promise<unknown> {
  try {
    return await reading(database, store).get(key);
  } catch (error) {
    if (isNamed(error, 'NotReadableError', 'DataError', 'UnknownError')) return undefined;
    throw error;
  }
}
