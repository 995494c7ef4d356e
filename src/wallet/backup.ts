import { sha256 } from '@noble/hashes/sha2.js';
import type { Batch, TableName } from '../backup/contents.ts';
import { fitsBackup } from '../backup/format.ts';
import { fromBase64, toBase64Url } from '../base/bytes.ts';
import { mergeAnnotations } from './annotations.ts';
import { type Changes, tableOf, writeCollection } from './collections.ts';
import { bounded } from './entry.ts';
import { addHolderKeys } from './holder-keys.ts';
import { survivingIdentity } from './identity.ts';
import { judge, verifyOptions } from './judge.ts';
import type { CollectionName, Collections, Page } from './model.ts';
import { removedAmong } from './removals.ts';
import { store } from './save.ts';
import { restoreSigningKeys } from './signing-keys.ts';
import { transaction } from './transaction.ts';
import type { Entry, Wallet } from './wallet.ts';

const BATCH_CHARACTERS = 1024 * 1024;

/** Where wallet and backup both have a row. For the other collections the wallet's stays. */
const MERGES: {
  [Name in CollectionName]?: (
    held: Collections[Name],
    restored: Collections[Name],
  ) => Collections[Name];
} = {
  // Only a name is filled in: trust that is absent may have been withdrawn.
  signers: (held, { name }) => (name === undefined ? held : { name, ...held }),
  identities: survivingIdentity,
  annotations: mergeAnnotations,
};

export interface Restored {
  saved: number;
  alreadyHeld: number;
  /** Rows that stay out because the user has removed them from this wallet. */
  leftOut?: number;
}

/** A row that no message could carry is given as `null`, for the backup's writer to report. */
export function backupRows(
  wallet: Wallet,
  table: TableName,
  after?: string,
): Promise<Page<[string, unknown]>> {
  return transaction(wallet, async () => {
    const source =
      table === 'evidence' || table === 'signingKeys' || table === 'holderKeys'
        ? wallet[table]
        : wallet.collections[table];
    const items: [string, unknown][] = [];
    let size = 0;
    for await (const { key, row, cursor } of source.scan({ after, oldestFirst: true })) {
      const fitting = await fitted(wallet, table, row);
      items.push([key, fitting]);
      size += key.length + JSON.stringify(fitting).length;
      if (size >= BATCH_CHARACTERS) return { items, next: cursor };
    }
    return { items };
  });
}

async function fitted(wallet: Wallet, table: TableName, row: unknown): Promise<unknown> {
  if (fitsBackup(JSON.stringify(row))) return row;
  const less = table === 'evidence' && (await bounded(row as Entry, await verifyOptions(wallet)));
  return less && fitsBackup(JSON.stringify(less)) ? less : null;
}

/** Adds what the wallet lacks and drops nothing, whatever a credential's verdict is by now. */
export async function restoreBatch(wallet: Wallet, batch: Batch): Promise<Restored> {
  if (batch.table === 'evidence') return restoreEvidence(wallet, batch.rows);
  if (batch.table === 'signingKeys')
    await restoreSigningKeys(
      wallet,
      batch.rows.map(([, row]) => row),
    );
  else if (batch.table === 'holderKeys')
    await addHolderKeys(
      wallet,
      batch.rows.map(([, row]) => row),
    );
  else return restoreCollection(wallet, batch.table, batch.rows);
  return { saved: 0, alreadyHeld: 0 };
}

function restoreCollection<Name extends CollectionName>(
  wallet: Wallet,
  name: Name,
  rows: [string, Collections[Name]][],
): Promise<Restored> {
  return transaction(wallet, async () => {
    const all = await tableOf(wallet, name).all();
    const lacking = rows.map(([key]) => key).filter((key) => !all.has(key));
    const removed = await removedAmong(wallet, name, lacking);
    const changes = rows.flatMap(([key, restored]): Changes<Name> => {
      const held = all.get(key);
      const merged = held === undefined ? restored : MERGES[name]?.(held, restored);
      return merged === undefined || removed.has(key) ? [] : [[key, merged]];
    });
    await writeCollection(wallet, name, changes);
    if (name === 'sites')
      await wallet.unconfirmedSites.put(changes.map(([origin]) => [origin, true]));
    return { saved: 0, alreadyHeld: 0, leftOut: removed.size };
  });
}

async function restoreEvidence(wallet: Wallet, rows: [string, Entry][]): Promise<Restored> {
  const options = await transaction(wallet, () => verifyOptions(wallet));
  // The backup's ids are not believed: one credential could pose as a copy of another.
  const copies = rows.flatMap(([, entry]) =>
    entry.copies.map((copy): [string, Entry] => [copy, { ...entry, copies: [copy] }]),
  );
  const credentials = (await judge(copies, options)).map(({ id: copy, entry, examination }) => ({
    id: examination.identity || toBase64Url(sha256(fromBase64(copy))),
    entry,
    examination,
  }));
  const saved = await transaction(wallet, () => store(wallet, credentials, options));
  return { saved, alreadyHeld: new Set(credentials.map(({ id }) => id)).size - saved };
}
