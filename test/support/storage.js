// The wallet's storage in Node.js, on an in-memory IndexedDB and file system.
import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { openDB } from 'idb';
import { MemoryFolder } from './memory-folder.js';

export function emptyStorage() {
  loseDatabases();
  loseFiles();
}

export function loseDatabases() {
  globalThis.indexedDB = new IDBFactory();
}

export function loseFiles() {
  const root = new MemoryFolder();
  const storage = { getDirectory: async () => root, estimate: async () => ({}) };
  Object.defineProperty(globalThis, 'navigator', { value: { storage }, configurable: true });
}

/** The replica's `records` or `catalogs`: a map from each name to `{ bytes }`, to damage or delete. */
export async function replicaFiles(kind) {
  const root = await navigator.storage.getDirectory();
  return [...root.children.values()].at(-1).children.get(kind).children;
}

export async function databaseNames() {
  return (await indexedDB.databases()).map(({ name }) => name).sort();
}

/** Works on the newest wallet database directly, as a fault would. */
export async function withRawDatabase(work) {
  const database = await openDB((await databaseNames()).findLast((name) => /wallet/.test(name)));
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

export function damageRecord(store, key) {
  return withRawDatabase(async (database) => {
    const record = await database.get(store, key);
    const bytes = record.deflated ?? record;
    if (typeof record !== 'string') bytes[bytes.length >> 1] ^= 1;
    await database.put(
      store,
      typeof record === 'string' ? record.replace('":"', '":"A') : record,
      key,
    );
  });
}

/** Lets `allowed` records be written, then fails as a full disk does. Returns the undoing. */
export function fillDiskAfter(allowed) {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (...all) {
    if (allowed-- <= 0) throw new DOMException('No room', 'QuotaExceededError');
    return put.apply(this, all);
  };
  return () => (IDBObjectStore.prototype.put = put);
}
