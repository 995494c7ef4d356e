import { deleteDB } from 'idb';
import { WalletError } from '../errors.ts';
import { type Database, openDatabase } from './database.ts';
import { type Header, HEADERS, readHeader, writeHeader } from './header.ts';
import { RECORDS } from './vault.ts';

// Each data key has a database of its own, because the storage engine lets go of bytes only when
// a whole database is deleted.
const PREFIX = 'attestation-wallet-';

export interface Generation {
  number: number;
  database: Database;
  header: Header;
}

export function openGenerationDatabase(number: number, onClosed?: () => void): Promise<Database> {
  return openDatabase(`${PREFIX}${number}`, [HEADERS, RECORDS], onClosed);
}

/** Newest first. There are two only while the passphrase is being changed. */
export async function openGenerations(onClosed?: () => void): Promise<Generation[]> {
  const numbers = (await indexedDB.databases())
    .flatMap(({ name }) => (name?.startsWith(PREFIX) ? [Number(name.slice(PREFIX.length))] : []))
    .filter(Number.isInteger)
    .sort((a, b) => b - a);

  const generations: Generation[] = [];
  for (const number of numbers) {
    const database = await openGenerationDatabase(number, onClosed);
    const header = await readHeader(database);
    if (header) {
      generations.push({ number, database, header });
    } else if ((await database.count(RECORDS)) === 0) {
      // Its creation was interrupted before it held anything.
      await destroy({ number, database });
    } else {
      database.close();
      throw new WalletError('damaged-header');
    }
  }
  return generations;
}

/**
 * For a generation whose records have all moved on. Its key must not linger on the disk, and in
 * Chromium deleting the database is not enough: LevelDB then compacts only the files that it had
 * already, not its log, and keeps the outdated files until the next flush.
 */
export async function retire(generation: Generation): Promise<void> {
  // A full disk must not prevent the deletion that would free it.
  await writeHeader(generation.database, { dataKey: '' }).catch(() => {});
  await flushEngine().catch(() => {});
  await destroy(generation);
  await flushEngine().catch(() => {});
}

/** Deleting any database makes LevelDB write out its log and remove its outdated files. */
export async function flushEngine(): Promise<void> {
  const name = `${PREFIX}scratch`;
  (await openDatabase(name, [])).close();
  await deleteDB(name);
}

export async function destroy({ number, database }: Omit<Generation, 'header'>): Promise<void> {
  database.close();
  await deleteDB(`${PREFIX}${number}`);
}
