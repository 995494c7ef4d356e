import { sha256 } from '@noble/hashes/sha2.js';
import { randomBytes, toHex, toUtf8 } from '../base/bytes.ts';
import type { Site } from './model.ts';
import {
  type Change,
  type Database,
  openDatabase,
  reading,
  writeDurably,
} from './storage/database.ts';

// A site must be treated alike whether or not the wallet is locked, so what the worker needs to
// know about an origin is kept outside the lock, under a salted hash of the origin.
const STORE = 'origins';

export interface SiteAccess extends Pick<Site, 'connected' | 'watched'> {
  /** An archive replay was seen here, so any archived script may act as this origin. */
  replays?: boolean;
}

export async function accessOf(origin: string): Promise<SiteAccess> {
  return withGate(async (database, keyOf) => {
    const site = (await reading(database, STORE).get(keyOf('site', origin))) as
      SiteAccess | undefined;
    const replays = (await reading(database, STORE).count(keyOf('replays', origin))) > 0;
    return { connected: site?.connected === true, watched: site?.watched === true, replays };
  });
}

/** Makes the gate agree with the wallet's `sites`, which is the record. Every worker does, so it seldom writes. */
export async function mirrorSites(sites: Map<string, Site>): Promise<void> {
  await withGate(async (database, keyOf) => {
    // A site that is neither connected nor watched any longer must not be open to guessing.
    const wanted = [...sites]
      .filter(([, { connected, watched }]) => connected === true || watched === true)
      .map(([origin, { connected, watched }]): Change => [
        keyOf('site', origin),
        { connected, watched },
      ]);
    const range = IDBKeyRange.bound(['site'], ['site', []]);
    const store = reading(database, STORE);
    const [keys, accesses] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
    const stored = keys.map((key, index): Change => [key, accesses[index]]);
    if (asText(stored) !== asText(wanted))
      await writeDurably(database, { [STORE]: [[range], ...wanted] });
  });
}

export async function markReplaying(origin: string): Promise<void> {
  if ((await accessOf(origin)).replays) return;
  await withGate((database, keyOf) =>
    writeDurably(database, { [STORE]: [[keyOf('replays', origin), true]] }),
  );
}

export async function unmarkReplaying(origin: string): Promise<void> {
  await withGate((database, keyOf) =>
    writeDurably(database, { [STORE]: [[keyOf('replays', origin)]] }),
  );
}

async function withGate<T>(
  work: (database: Database, keyOf: (kind: string, origin: string) => string[]) => Promise<T>,
): Promise<T> {
  const database = await openDatabase('site-gate', [STORE]);
  try {
    const salt = await saltOf(database);
    return await work(database, (kind, origin) => [kind, toHex(sha256(toUtf8(salt + origin)))]);
  } finally {
    database.close();
  }
}

async function saltOf(database: Database): Promise<string> {
  const { store, done } = database.transaction(STORE, 'readwrite');
  async function readOrMake(): Promise<string> {
    const known: unknown = await store.get('salt');
    if (typeof known === 'string') return known;
    const salt = toHex(randomBytes(16));
    await store.put(salt, 'salt');
    return salt;
  }
  const [salt] = await Promise.all([readOrMake(), done]);
  return salt;
}

function asText(records: Change[]): string {
  return records
    .map((record) => JSON.stringify(record))
    .sort()
    .join();
}
