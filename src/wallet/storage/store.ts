import { batchesOf } from '../../base/batches.ts';
import { createQueue } from '../../base/queue.ts';
import { WalletError } from '../errors.ts';
import { Table, type TableOptions } from './table.ts';
import type { Vault } from './vault.ts';

const RECORDS_PER_AUDIT = 16;

/** Tables that change together. Their transactions run one at a time. */
export class Store {
  readonly #vault: Vault;
  readonly #tables: Pick<Table<unknown>, 'takeWrites' | 'forget'>[] = [];
  readonly #onCommit: (isQuiet: boolean) => void;
  readonly #inOrder = createQueue();
  readonly #awaited = new Set<Promise<unknown>>();
  #closing = false;
  #closed = false;

  constructor(vault: Vault, onCommit: (isQuiet: boolean) => void) {
    this.#vault = vault;
    this.#onCommit = onCommit;
  }

  table<Row>(name: string, options: TableOptions<Row>): Table<Row> {
    const table = new Table(this.#vault, name, options);
    this.#tables.push(table);
    return table;
  }

  /** Resolves once the changes are on disk. If anything fails, none since the last commit is kept. */
  transaction<T>(work: () => Promise<T>, isQuiet = false): Promise<T> {
    return this.#inOrder(async () => {
      if (this.#closed) throw new WalletError('locked');
      try {
        const value = await work();
        await this.#commit(isQuiet);
        return value;
      } catch (error) {
        for (const table of this.#tables) table.forget();
        throw error;
      }
    });
  }

  /** Long work calls this within its transaction, where it can stop and later go on. The lock stops it here. */
  async checkpoint(): Promise<void> {
    await this.#commit();
    if (this.#closing) throw new WalletError('locked');
  }

  /** For work that gets from a server what cannot be had twice: the lock waits until it is committed. */
  async keepOpenFor<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) throw new WalletError('locked');
    const working = work();
    this.#awaited.add(working);
    try {
      return await working;
    } finally {
      this.#awaited.delete(working);
    }
  }

  /** Reads the whole replica and mends it, a few records at a time so that other work can go on. */
  async auditReplica(): Promise<void> {
    const vault = this.#vault;
    for (const batch of batchesOf(
      await this.transaction(() => vault.mirrors()),
      RECORDS_PER_AUDIT,
    )) {
      await this.transaction(() => vault.mendReplica(batch));
    }
    await this.transaction(() => vault.sweepReplica());
  }

  /** Lets the transactions already asked for finish or reach a checkpoint, and refuses later ones. */
  async close(): Promise<void> {
    this.#closing = true;
    if (this.#awaited.size > 0) await Promise.allSettled(this.#awaited);
    return this.#inOrder(() => {
      this.#closed = true;
      this.#vault.close();
    });
  }

  async #commit(isQuiet = false): Promise<void> {
    const writes = this.#tables.flatMap((table) => table.takeWrites());
    if (writes.length === 0) return;
    await this.#vault.commit(writes);
    this.#onCommit(isQuiet);
  }
}
