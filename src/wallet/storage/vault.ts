import type { Bytes } from '../../base/bytes.ts';
import { WalletError } from '../errors.ts';
import { type Change, type Database, reading, readRecord, writeDurably } from './database.ts';
import { stageDifferences } from './differences.ts';
import { requireRoom } from './failure.ts';
import type { Generation } from './generations.ts';
import {
  type Header,
  headerChanges,
  HEADERS,
  type Incident,
  readIncident,
  revisionChange,
} from './header.ts';
import { rebuildDatabase } from './rebuild.ts';
import {
  type Address,
  isMirror,
  RECORDS,
  type Sealed,
  sealRecord,
  sizeOf,
  unsealRecord,
} from './record.ts';
import type { Replica, Staged } from './replica.ts';

export interface Write {
  address: Address;
  /** Absent to delete the record. */
  plain?: Bytes;
}

/** Sealed records in a database and its replica. Nothing else reads or writes them once it is open. */
export class Vault {
  incident?: Incident;
  readonly #database: Database;
  readonly #replica: Replica;
  readonly #key: CryptoKey;
  #header: Header;
  #revision: number;
  /** False while the replica lacks a commit. Nothing is read from it then, and nothing is saved. */
  #isLevel: boolean;

  private constructor(generation: Generation, key: CryptoKey) {
    const { database, replica, header, revision, replicaIs } = generation;
    this.#database = database;
    this.#replica = replica;
    this.#key = key;
    this.#header = header;
    this.#revision = replicaIs === 'ahead' ? replica.revision : revision;
    this.#isLevel = replicaIs !== 'behind';
  }

  /** Brings whichever copy is behind up to the other. */
  static async open(generation: Generation, key: CryptoKey): Promise<Vault> {
    if (generation.replicaIs === 'ahead') {
      await rebuildDatabase(generation, key).catch((cause: unknown) => {
        throw new WalletError('cannot-rebuild', { cause });
      });
    }
    const vault = new Vault(generation, key);
    vault.incident = await readIncident(generation.database);
    // A full disk must not keep a whole database shut. The next save tries again.
    await vault.levelReplica().catch(() => {});
    return vault;
  }

  /** Whether it holds anything that could not be derived again. */
  get isUsed(): boolean {
    return this.#replica.addresses().length > 0;
  }

  /** Of one table, or of all. A page that only the replica still has is among them. */
  async addresses(table?: string): Promise<Address[]> {
    const range = table === undefined ? null : IDBKeyRange.bound([table], [table, []]);
    const stored = (await reading(this.#database, RECORDS).getAllKeys(range)) as Address[];
    const known = new Set(stored.filter(isMirror).map(String));
    const replicated = this.#isLevel ? this.#replica.addresses() : [];
    return stored.concat(
      replicated.filter((at) => (table ?? at[0]) === at[0] && !known.has(String(at))),
    );
  }

  async mirrors(): Promise<Address[]> {
    return (await this.addresses()).filter(isMirror);
  }

  /** Gives nothing for a record that is missing or damaged, in the replica too. */
  async read(address: Address): Promise<Bytes | undefined> {
    const stored = await readRecord(this.#database, RECORDS, address);
    const plain = await unsealRecord(this.#key, address, stored);
    if (plain || !this.#isLevel) return plain;
    return unsealRecord(this.#key, address, await this.#replica.read(address));
  }

  /** One part of every page that can be read, in a single request. */
  async readPart(table: string, part: string): Promise<Map<number, Bytes>> {
    const range = IDBKeyRange.bound([table, part], [table, part, []]);
    const store = reading(this.#database, RECORDS);
    const [addresses, records] = await Promise.all([
      store.getAllKeys(range) as Promise<Address[]>,
      store.getAll(range),
    ]).catch((): [Address[], unknown[]] => [[], []]);
    const found = new Map<number, Bytes>();
    await Promise.all(
      addresses.map(async (address, index) => {
        const plain = await unsealRecord(this.#key, address, records[index]);
        if (plain) found.set(address[2], plain);
      }),
    );
    return found;
  }

  /**
   * Resolves once both copies have the change. The replica's files are written first, so that a
   * full disk is met before the database is touched, and count only once the database has committed.
   */
  async commit(writes: Write[], header?: Header): Promise<void> {
    const records = await Promise.all(
      writes.map(async ({ address, plain }): Promise<[Address, Sealed | undefined]> => [
        address,
        plain && (await sealRecord(this.#key, address, plain)),
      ]),
    );
    const changes = records.map(([at, record]): Change => (record ? [at, record] : [at]));
    const mirrors = records.filter(([address]) => isMirror(address));
    await requireRoom(sizeOf([...records, ...mirrors].map(([, record]) => record)));
    if (mirrors.length === 0 && !header)
      return writeDurably(this.#database, { [RECORDS]: changes });

    await this.levelReplica();
    const staged = await this.#replica.stage(mirrors);
    const revision = this.#revision + 1;
    try {
      await writeDurably(this.#database, {
        [RECORDS]: changes,
        [HEADERS]: [revisionChange(revision), ...(header ? headerChanges(header) : [])],
      });
    } catch (error) {
      await this.#replica.discard(staged);
      throw error;
    }
    this.#revision = revision;
    this.#header = header ?? this.#header;
    this.#isLevel = false;
    await this.#publish(staged);
  }

  /** Leaves unreadable records at these addresses, so that their tables still report them. */
  async markDamaged(addresses: Address[]): Promise<void> {
    await writeDurably(this.#database, { [RECORDS]: addresses.map((address) => [address, null]) });
  }

  /** Brings up to date a replica that is new, was lost, or missed a commit. */
  async levelReplica(): Promise<void> {
    if (this.#isLevel) return;
    const all = [...(await this.mirrors()), ...this.#replica.addresses()];
    const mirrors = [...new Map(all.map((address) => [String(address), address])).values()];
    await this.#publish(await this.#stageDifferences(mirrors));
    await this.#replica.sweep().catch(() => {});
  }

  /** Copies again those of these records that the replica has lost or that are damaged there. */
  async mendReplica(mirrors: Address[]): Promise<void> {
    await this.levelReplica();
    const staged = await this.#stageDifferences(mirrors);
    if (staged.size > 0) await this.#publish(staged);
  }

  async sweepReplica(): Promise<void> {
    await this.levelReplica();
    if (!(await this.#replica.sweep())) await this.#publish(new Map());
  }

  close(): void {
    this.#database.close();
  }

  #stageDifferences(mirrors: Address[]): Promise<Staged> {
    const copies = { database: this.#database, replica: this.#replica, key: this.#key };
    return stageDifferences({ ...copies, isLevel: this.#isLevel }, mirrors);
  }

  async #publish(staged: Staged): Promise<void> {
    await this.#replica.publish(staged, { revision: this.#revision, header: this.#header });
    this.#isLevel = true;
  }
}
