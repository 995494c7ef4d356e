import { batchesOf } from '../../base/batches.ts';
import { type Bytes, fromBase64, randomBytes, toBase64 } from '../../base/bytes.ts';
import { importSealKey, seal, unseal } from '../../base/seal.ts';
import { WalletError } from '../errors.ts';
import { writeDurably } from './database.ts';
import {
  abandon,
  type Copies,
  createGeneration,
  destroy,
  type Generation,
  openGenerationDatabase,
  openGenerations,
  retire,
} from './generations.ts';
import { dataKeyOf, headerChanges, headerFor, HEADERS, incidentChange } from './header.ts';
import { Vault } from './vault.ts';

const RECORDS_PER_MOVE = 32;

/** What opens the wallet again without its passphrase. Keep it in memory only. */
export interface Ticket {
  generation: number;
  dataKey: string;
}

export interface Opening {
  passphrase?: string;
  ticket?: Ticket;
  /** Called as records move to a new data key, with the share that is done. */
  onProgress?: (done: number) => void;
  /** Calls that move off, unless every record has moved. */
  signal?: AbortSignal;
  /** Called when the browser closes the database. */
  onClosed?: () => void;
  /** Asked when no wallet is found: whether anything else shows that there was one. */
  findTrace?: () => Promise<boolean>;
}

export interface Opened {
  vault: Vault;
  ticket: Ticket;
  hasPassphrase: boolean;
}

/** Opens the wallet, creating it on first use and finishing an interrupted passphrase change. */
export async function openVault(opening: Opening = {}): Promise<Opened> {
  const { generations, remnants } = await openGenerations(opening.onClosed);
  for (const { database } of remnants) database.close();
  const [newest = await create(remnants, opening), previous] = generations;
  try {
    for (const remnant of remnants) if (remnant.number !== newest.number) await destroy(remnant);
    const dataKey = await findDataKey(newest, opening);
    if (dataKey) return await adopt(newest, dataKey, previous, opening);

    // The old passphrase calls an unfinished change off: its database is still whole.
    if (previous?.header.stretching && newest.header.previousKey) {
      const previousKey = await dataKeyOf(previous.header, opening.passphrase);
      if (previousKey) {
        await abandon(newest);
        return await opened(previous, previousKey);
      }
    }
    throw new WalletError(opening.passphrase === undefined ? 'locked' : 'wrong-passphrase');
  } catch (error) {
    newest.database.close();
    previous?.database.close();
    throw error;
  }
}

/**
 * Moves every record under a fresh data key and destroys the old one. Once the new header is
 * written the change resumes by itself. The new key is never stored under the old.
 */
export async function changePassphrase(
  current: string | undefined,
  next: string | undefined,
  opening: Omit<Opening, 'passphrase' | 'ticket'> = {},
): Promise<Opened> {
  const { vault, ticket } = await openVault({ passphrase: current ?? '' });
  vault.close();

  const dataKey = randomBytes(32);
  const sealer = await importSealKey(dataKey);
  const previousKey = toBase64(await seal(sealer, 'previous key', fromBase64(ticket.dataKey)));
  const header = { ...(await headerFor(dataKey, next)), previousKey };
  opening.signal?.throwIfAborted();
  const generation = ticket.generation + 1;
  const database = await openGenerationDatabase(generation);
  const incident = vault.incident
    ? [incidentChange(vault.incident.outcome, vault.incident.at)]
    : [];
  await writeDurably(database, { [HEADERS]: [...headerChanges(header), ...incident] }).finally(
    () => {
      database.close();
    },
  );
  return openVault({ ...opening, ticket: { generation, dataKey: toBase64(dataKey) } });
}

/** A wallet that takes the place of a lost one must not pass for a first one. */
async function create(remnants: Copies[], { findTrace, onClosed }: Opening): Promise<Generation> {
  const traces = remnants.map(({ replica }) => replica.hasFiles());
  if (findTrace) traces.push(findTrace().catch(() => false));
  const incident = (await Promise.all(traces)).includes(true) ? [incidentChange('wiped')] : [];
  return createGeneration(await headerFor(randomBytes(32)), incident, onClosed);
}

async function findDataKey(
  { number, header }: Generation,
  { ticket, passphrase }: Opening,
): Promise<Bytes | undefined> {
  return ticket?.generation === number ? fromBase64(ticket.dataKey) : dataKeyOf(header, passphrase);
}

async function adopt(
  newest: Generation,
  dataKey: Bytes,
  previous: Generation | undefined,
  opening: Opening,
): Promise<Opened> {
  const { previousKey, ...finished } = newest.header;
  // Records were still to come from a generation that is gone.
  if (previousKey && !previous) {
    await writeDurably(newest.database, { [HEADERS]: [incidentChange('lost')] });
  }
  const result = await opened(newest, dataKey);
  if (previous && previousKey) {
    try {
      const sealer = await importSealKey(dataKey);
      const oldKey = await unseal(sealer, 'previous key', fromBase64(previousKey));
      if (!oldKey) throw new WalletError('damaged-header');
      await moveRecords((await opened(previous, oldKey)).vault, result.vault, opening);
    } catch (error) {
      // Cancelled, or the disk is full. The wallet stays as it was, under its old passphrase.
      await abandon(newest);
      throw error;
    }
  }
  if (previousKey) await result.vault.commit([], finished);
  // Until both copies say that the move is over, it may have to be made again.
  if (previous) await result.vault.levelReplica().then(() => retire(previous));
  return result;
}

async function moveRecords(from: Vault, to: Vault, { onProgress, signal }: Opening): Promise<void> {
  const all = await from.addresses();
  const moved = new Set((await to.addresses()).map(String));
  const left = all.filter((address) => !moved.has(String(address)));
  let done = moved.size;
  for (const addresses of batchesOf(left, RECORDS_PER_MOVE)) {
    const records = await Promise.all(
      addresses.map(async (address) => ({ address, plain: await from.read(address) })),
    );
    await to.commit(records.filter(({ plain }) => plain));
    const damaged = records.flatMap(({ address, plain }) => (plain ? [] : [address]));
    if (damaged.length > 0) await to.markDamaged(damaged);
    done += addresses.length;
    onProgress?.(done / all.length);
    signal?.throwIfAborted();
  }
}

async function opened(generation: Generation, dataKey: Bytes): Promise<Opened> {
  return {
    vault: await Vault.open(generation, await importSealKey(dataKey)),
    ticket: { generation: generation.number, dataKey: toBase64(dataKey) },
    hasPassphrase: generation.header.stretching !== undefined,
  };
}
