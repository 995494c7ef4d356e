import { randomBytes, toHex, toUtf8 } from '../../base/bytes.ts';
import { WalletError } from '../errors.ts';
import { readChecksummed, withChecksum } from './checksum.ts';
import { FORMAT } from './database.ts';
import { writeError } from './failure.ts';
import { Folder } from './folder.ts';
import type { Header } from './header.ts';
import { type Address, bytesOf, type Sealed } from './record.ts';

/** The state of the store after one commit: its header, and which file holds each record. */
interface Catalog {
  format: number;
  revision: number;
  header: Header;
  /** By address, as JSON. */
  files: Record<string, StoredFile>;
}

interface StoredFile {
  name: string;
  deflated: boolean;
}

/** Files that no catalog names yet, by address as JSON. Nothing, for a record to be dropped. */
export type Staged = Map<string, StoredFile | undefined>;

/**
 * The second copy of a generation: sealed records as files, in a storage engine that fails apart
 * from IndexedDB. No file is ever changed. A commit adds files, then a catalog that names them,
 * and only then removes what is outdated, so an interruption leaves one whole state or the other.
 */
export class Replica {
  readonly #name: string;
  readonly #records: Folder;
  readonly #catalogs: Folder;
  #catalog?: Catalog;
  #catalogFiles: string[] = [];

  private constructor(name: string) {
    this.#name = name;
    this.#records = new Folder(name, 'records');
    this.#catalogs = new Folder(name, 'catalogs');
  }

  static names(): Promise<string[]> {
    return new Folder().names();
  }

  /** One that does not exist, or has no readable catalog, opens without a header or records. */
  static async open(name: string): Promise<Replica> {
    const replica = new Replica(name);
    await replica.#readCatalog();
    return replica;
  }

  get header(): Header | undefined {
    return this.#catalog?.header;
  }

  get revision(): number {
    return this.#catalog?.revision ?? 0;
  }

  addresses(): Address[] {
    return Object.keys(this.#catalog?.files ?? {}).map((key) => JSON.parse(key) as Address);
  }

  async read(address: Address): Promise<Sealed | undefined> {
    const file = this.#catalog?.files[JSON.stringify(address)];
    const bytes = file && (await this.#records.read(file.name));
    return bytes && file.deflated ? { deflated: bytes } : bytes;
  }

  /** Writes records without making them count. If one fails, none is left. */
  async stage(records: [Address, Sealed | undefined][]): Promise<Staged> {
    const staged: Staged = new Map();
    const writes = records.map(async ([address, record]) => {
      const file = record && { name: randomName(), deflated: 'deflated' in record };
      staged.set(JSON.stringify(address), file);
      if (file) await this.#records.create(file.name, bytesOf(record));
    });
    await allOrUndo(writes, () => this.discard(staged));
    return staged;
  }

  /** A file that cannot be removed now goes with the next `sweep`. */
  async discard(staged: Staged): Promise<void> {
    const names = [...staged.values()].flatMap((file) => file?.name ?? []);
    await this.#records.remove(names).catch(() => {});
  }

  /** Makes staged records count, in place of those at the same addresses. */
  async publish(staged: Staged, state: Pick<Catalog, 'revision' | 'header'>): Promise<void> {
    const files = { ...this.#catalog?.files };
    const outdated: Staged = new Map();
    for (const [key, file] of staged) {
      outdated.set(key, files[key]);
      if (file) files[key] = file;
      else delete files[key];
    }
    const catalog = { format: FORMAT, ...state, files };
    const bytes = toUtf8(withChecksum(catalog));

    // Twice, since it holds the key. Numbered, so that the newest is known without reading any.
    const number = Math.max(0, ...this.#catalogFiles.map(numberOf)) + 1;
    const [older, newer] = [this.#catalogFiles, [1, 2].map(() => `${number}-${randomName()}`)];
    this.#catalogFiles = [...older, ...newer];
    await allOrUndo(
      newer.map((name) => this.#catalogs.create(name, bytes)),
      () => this.#catalogs.remove(newer).catch(() => {}),
    );
    this.#catalog = catalog;
    await Promise.all([this.#removeCatalogs(older).catch(() => {}), this.discard(outdated)]);
  }

  /** Removes what interrupted commits left behind. Tells whether both catalog files are whole. */
  async sweep(): Promise<boolean> {
    const named = new Set(Object.values(this.#catalog?.files ?? {}).map(({ name }) => name));
    await this.#records.remove((await this.#records.names()).filter((name) => !named.has(name)));
    this.#catalogFiles = await this.#catalogs.names();
    const catalogs = await Promise.all(this.#catalogFiles.map((name) => this.#parse(name)));
    return catalogs.length === 2 && catalogs.every(Boolean);
  }

  /** Also true where no catalog can be read, which is then the trace of a lost wallet. */
  async hasFiles(): Promise<boolean> {
    return (await this.#records.names()).length > 0;
  }

  /** The catalogs go first: they hold the key, and without them nothing can come back. */
  async destroy(): Promise<void> {
    await this.#removeCatalogs(await this.#catalogs.names());
    await new Folder().remove([this.#name]);
  }

  async #removeCatalogs(names: string[]): Promise<void> {
    await this.#catalogs.remove(names);
    this.#catalogFiles = this.#catalogFiles.filter((name) => !names.includes(name));
  }

  async #readCatalog(): Promise<void> {
    this.#catalogFiles = await this.#catalogs.names();
    for (const name of this.#catalogFiles.toSorted((a, b) => numberOf(b) - numberOf(a))) {
      this.#catalog = await this.#parse(name);
      if (this.#catalog) break;
    }
    if ((this.#catalog?.format ?? 0) > FORMAT) throw new WalletError('newer-version');
  }

  async #parse(name: string): Promise<Catalog | undefined> {
    return readChecksummed(new TextDecoder().decode(await this.#catalogs.read(name)));
  }
}

/** Waits for every write, so that none is still under way when they are undone. */
async function allOrUndo(writes: Promise<void>[], undo: () => Promise<void>): Promise<void> {
  const failure = (await Promise.allSettled(writes)).find((write) => write.status === 'rejected');
  if (!failure) return;
  await undo();
  throw writeError(failure.reason);
}

function numberOf(catalogFile: string): number {
  return Number.parseInt(catalogFile) || 0;
}

function randomName(): string {
  return toHex(randomBytes(8));
}
