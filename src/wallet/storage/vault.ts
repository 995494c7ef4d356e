import type { Bytes } from '../../base/bytes.ts';
import { seal, unseal } from '../../base/seal.ts';
import { type Change, type Database, readRecord, writeDurably } from './database.ts';
import { deflate, inflate } from './deflate.ts';

export const RECORDS = 'records';
/** Credentials shrink to a fifth, and deflating a byte costs less than storing it. */
const DEFLATE_FROM_BYTES = 2048;

/** Sealed bytes as they are, or deflated first. Format 1 has only the former. */
type Sealed = Bytes | { deflated: Bytes };

/** All that a record's key says is which table, which part of a page, and which page. */
export type Address = [table: string, part: string, page: number];

export interface Write {
  address: Address;
  /** Absent to delete the record. */
  plain?: Bytes;
}

/** A database of sealed records. Nothing else reads or writes them. */
export class Vault {
  readonly #database: Database;
  readonly #key: CryptoKey;

  constructor(database: Database, key: CryptoKey) {
    this.#database = database;
    this.#key = key;
  }

  /** In ascending order; of one table, or of all. */
  async addresses(table?: string): Promise<Address[]> {
    const range = table === undefined ? null : IDBKeyRange.bound([table], [table, []]);
    return (await this.#database.getAllKeys(RECORDS, range)) as Address[];
  }

  /** Gives nothing for a record that is missing or damaged. */
  async read(address: Address): Promise<Bytes | undefined> {
    return this.#unseal(address, await readRecord(this.#database, RECORDS, address));
  }

  /** One part of every page that can be read, in a single request. */
  async readPart(table: string, part: string): Promise<Map<number, Bytes>> {
    const range = IDBKeyRange.bound([table, part], [table, part, []]);
    const { store } = this.#database.transaction(RECORDS);
    const [addresses, records] = await Promise.all([
      store.getAllKeys(range) as Promise<Address[]>,
      store.getAll(range),
    ]).catch((): [Address[], unknown[]] => [[], []]);
    const found = new Map<number, Bytes>();
    await Promise.all(
      addresses.map(async (address, index) => {
        const plain = await this.#unseal(address, records[index]);
        if (plain) found.set(address[2], plain);
      }),
    );
    return found;
  }

  async commit(writes: Write[]): Promise<void> {
    // A page and its mirror are deflated once.
    const deflations = new Map<Bytes, Promise<Bytes>>();
    const sealRecord = async (place: string, plain: Bytes): Promise<Sealed> => {
      if (plain.length < DEFLATE_FROM_BYTES) return seal(this.#key, place, plain);
      const deflation = deflations.get(plain) ?? deflate(plain);
      deflations.set(plain, deflation);
      return { deflated: await seal(this.#key, `${place}/deflated`, await deflation) };
    };
    const changes = writes.map(async ({ address, plain }): Promise<Change> =>
      plain ? [address, await sealRecord(address.join('/'), plain)] : [address],
    );
    await writeDurably(this.#database, RECORDS, await Promise.all(changes));
  }

  /** Leaves unreadable records at these addresses, so that their tables still report them. */
  async markDamaged(addresses: Address[]): Promise<void> {
    await writeDurably(
      this.#database,
      RECORDS,
      addresses.map((address) => [address, null]),
    );
  }

  close(): void {
    this.#database.close();
  }

  async #unseal(address: Address, record: unknown): Promise<Bytes | undefined> {
    const place = address.join('/');
    if (record instanceof Uint8Array) return unseal(this.#key, place, record as Bytes);
    const { deflated } = (record ?? {}) as { deflated?: unknown };
    if (!(deflated instanceof Uint8Array)) return undefined;
    const opened = await unseal(this.#key, `${place}/deflated`, deflated as Bytes);
    return opened && inflate(opened);
  }
}
