import { deleteDB } from 'idb';
import { WalletError } from '../errors.ts';
import { type Change, type Database, openDatabase, reading, writeDurably } from './database.ts';
import {
  type Header,
  headerChanges,
  HEADERS,
  readHeader,
  readRevision,
  writeHeader,
} from './header.ts';
import { RECORDS } from './record.ts';
import { Replica } from './replica.ts';

// Each data key has a database of its own, because the storage engine lets go of bytes only when
// a whole database is deleted. Its replica has the same name.
const PREFIX = 'attestation-wallet-';

/** The two copies of all that one data key seals. */
export interface Generation {
  number: number;
  database: Database;
  replica: Replica;
  header: Header;
  /** The database's. */
  revision: number;
  /** `ahead` means that the database has lost commits, or all of itself. */
  replicaIs: 'behind' | 'level' | 'ahead';
}

export type Copies = Pick<Generation, 'number' | 'database' | 'replica'>;

export function openGenerationDatabase(number: number, onClosed?: () => void): Promise<Database> {
  return openDatabase(`${PREFIX}${number}`, [HEADERS, RECORDS], onClosed);
}

/**
 * The generations, newest first: there are two only while the passphrase is being changed. The
 * `remnants` have no key, so nothing in them can ever be read.
 */
export async function openGenerations(
  onClosed?: () => void,
): Promise<{ generations: Generation[]; remnants: Copies[] }> {
  const generations: Generation[] = [];
  const remnants: Copies[] = [];
  for (const number of await generationNumbers()) {
    const copies = await openCopies(number, onClosed);
    const generation = await compare(copies);
    if (generation) {
      generations.push(generation);
    } else if ((await reading(copies.database, RECORDS).count()) === 0) {
      remnants.push(copies);
    } else {
      copies.database.close();
      throw new WalletError('damaged-header');
    }
  }
  return { generations, remnants };
}

async function generationNumbers(): Promise<number[]> {
  const listing = Replica.names();
  const databases = await indexedDB.databases().catch(async (error: unknown) => {
    // Firefox cannot list its databases while one is corrupt, and replaces that one when it is opened.
    if ((await listing).length === 0) throw error;
    return [];
  });
  return [...new Set([...databases.map(({ name }) => name), ...(await listing)])]
    .flatMap((name) => (name?.startsWith(PREFIX) ? [Number(name.slice(PREFIX.length))] : []))
    .filter(Number.isInteger)
    .sort((a, b) => b - a);
}

/** Gives the first generation this header, unless it has one after all. */
export async function createGeneration(
  header: Header,
  others: Change[],
  onClosed?: () => void,
): Promise<Generation> {
  const copies = await openCopies(1, onClosed);
  try {
    const found = await compare(copies);
    if (found) return found;
    await writeDurably(copies.database, { [HEADERS]: [...headerChanges(header), ...others] });
    return { ...copies, header, revision: 0, replicaIs: 'behind' };
  } catch (error) {
    copies.database.close();
    throw error;
  }
}

async function openCopies(number: number, onClosed?: () => void): Promise<Copies> {
  const replica = await Replica.open(`${PREFIX}${number}`);
  try {
    return { number, replica, database: await openGenerationDatabase(number, onClosed) };
  } catch (cause) {
    const isCovered = replica.header && !(cause instanceof WalletError);
    throw isCovered ? new WalletError('cannot-rebuild', { cause }) : cause;
  }
}

/** Gives nothing if neither copy has a header. */
async function compare(copies: Copies): Promise<Generation | undefined> {
  const { database, replica } = copies;
  const [header, revision] = await Promise.all([readHeader(database), readRevision(database)]);
  // A replica under another key is another wallet's, whose database was replaced by hand.
  if (!replica.header || (header && header.dataKey !== replica.header.dataKey)) {
    return header && { ...copies, header, revision, replicaIs: 'behind' };
  }
  if (!header || replica.revision > revision) {
    return { ...copies, header: replica.header, revision, replicaIs: 'ahead' };
  }
  const replicaIs = replica.revision === revision ? 'level' : 'behind';
  return { ...copies, header, revision, replicaIs };
}

/**
 * For a generation whose records have all moved on. Its key must not linger on the disk, and in
 * Chromium deleting the database is not enough: LevelDB then compacts only the files that it had
 * already, not its log, and keeps the outdated files until the next flush.
 */
export async function retire(generation: Generation): Promise<void> {
  await generation.replica.destroy();
  // A full disk must not prevent the deletion that would free it.
  await writeHeader(generation.database, { dataKey: '' }).catch(() => {});
  await flushEngine().catch(() => {});
  await destroy(generation);
  await flushEngine().catch(() => {});
}

/**
 * For a generation whose move was called off. Its header leads to the data key that stays in use,
 * perhaps with no passphrase, so it must not linger either. It stays whole until it is deleted,
 * since an interruption would leave it as the newest.
 */
export async function abandon(generation: Generation): Promise<void> {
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

/** The replica goes first, or an interruption would have the database rebuilt from it. */
export async function destroy({ number, database, replica }: Copies): Promise<void> {
  database.close();
  await replica.destroy();
  await deleteDB(`${PREFIX}${number}`);
}
