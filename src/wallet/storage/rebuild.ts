import { batchesOf } from '../../base/batches.ts';
import { type Change, reading, writeDurably } from './database.ts';
import { requireRoom } from './failure.ts';
import type { Generation } from './generations.ts';
import { headerChanges, HEADERS, incidentChange, revisionChange } from './header.ts';
import { decodePage, encodeFingerprints } from './page.ts';
import { type Address, RECORDS, sealRecord, sizeOf, unsealRecord } from './record.ts';

const PAGES_PER_COMMIT = 16;

/**
 * Brings a database that has lost commits, or everything, back to the state of its replica. The
 * revision is written last, so an interrupted rebuild starts again. The index is left to rebuild itself.
 */
export async function rebuildDatabase(generation: Generation, key: CryptoKey): Promise<void> {
  const { database, replica, header } = generation;
  const pageOf = ([table, , page]: Address): string => `${table}/${page}`;
  const kept = new Set(replica.addresses().map(pageOf));
  const outdated = ((await reading(database, RECORDS).getAllKeys()) as Address[]).filter(
    (address) => !kept.has(pageOf(address)),
  );
  await writeDurably(database, { [RECORDS]: outdated.map((address) => [address]) });

  let isWhole = true;
  for (const batch of batchesOf(replica.addresses(), PAGES_PER_COMMIT)) {
    const changes: Change[] = [];
    for (const mirror of batch) {
      const records = await recordsOfPage(mirror, await replica.read(mirror), key);
      if (records) changes.push(...records);
      else isWhole = false;
    }
    await requireRoom(sizeOf(changes.map(([, record]) => record)));
    await writeDurably(database, { [RECORDS]: changes });
  }
  await writeDurably(database, {
    [HEADERS]: [
      ...headerChanges(header),
      revisionChange(replica.revision),
      incidentChange(isWhole ? 'restored' : 'lost'),
    ],
  });
}

/** Gives nothing if the mirror is missing or damaged. */
async function recordsOfPage(
  mirror: Address,
  record: unknown,
  key: CryptoKey,
): Promise<Change[] | undefined> {
  const plain = await unsealRecord(key, mirror, record);
  if (!plain) return undefined;
  const [table, , page] = mirror;
  const rows: Address = [table, 'rows', page];
  const keys: Address = [table, 'keys', page];
  return [
    [mirror, record],
    [rows, await sealRecord(key, rows, plain)],
    [keys, await sealRecord(key, keys, encodeFingerprints(decodePage(plain)))],
  ];
}
