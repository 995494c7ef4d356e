import { equalBytes } from '../../base/bytes.ts';
import { type Database, reading, readRecord } from './database.ts';
import { requireRoom } from './failure.ts';
import {
  type Address,
  bytesOf,
  RECORDS,
  type Sealed,
  sealRecord,
  sizeOf,
  unsealRecord,
} from './record.ts';
import type { Replica, Staged } from './replica.ts';

interface Comparison {
  database: Database;
  replica: Replica;
  key: CryptoKey;
  /** Whether the replica has had every commit. */
  isLevel: boolean;
}

/** Stages what the replica needs in order to agree with the database at these addresses. */
export async function stageDifferences(
  comparison: Comparison,
  mirrors: Address[],
): Promise<Staged> {
  const { replica } = comparison;
  const staged: Staged = new Map();
  try {
    for (const mirror of mirrors) {
      const correction = await correctionAt(mirror, comparison);
      if (correction === 'none') continue;
      const record = correction === 'drop' ? undefined : correction;
      await requireRoom(sizeOf([record]));
      for (const [address, file] of await replica.stage([[mirror, record]])) {
        staged.set(address, file);
      }
    }
    return staged;
  } catch (error) {
    await replica.discard(staged);
    throw error;
  }
}

/** A damaged record in the database never takes the place of the replica's. */
async function correctionAt(
  mirror: Address,
  { database, replica, key, isLevel }: Comparison,
): Promise<Sealed | 'drop' | 'none'> {
  const [stored, replicated] = await Promise.all([
    readRecord(database, RECORDS, mirror),
    replica.read(mirror),
  ]);
  const bytes = bytesOf(stored);
  if (bytes && replicated && equalBytes(bytes, bytesOf(replicated))) return 'none';
  if (await unsealRecord(key, mirror, stored)) return stored as Sealed;

  const [table, , page] = mirror;
  const rows: Address = [table, 'rows', page];
  const plain = await unsealRecord(key, rows, await readRecord(database, RECORDS, rows));
  if (plain) return sealRecord(key, mirror, plain);
  // A page that is gone was deleted by the commit that the replica missed, if it missed one.
  return !isLevel && (await reading(database, RECORDS).count(mirror)) === 0 ? 'drop' : 'none';
}
