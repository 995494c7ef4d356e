import { type Bytes, fromUtf8, toUtf8 } from '../../base/bytes.ts';
import {
  decodeFingerprints,
  decodePage,
  encodeFingerprints,
  encodePage,
  fingerprint,
  holdsAny,
  type Page,
} from './page.ts';
import type { Address } from './record.ts';
import type { Vault, Write } from './vault.ts';

const PAGE_ROWS = 256;
const PAGE_CHARACTERS = 256 * 1024;
/** This many new rows start a page of their own, which spares opening and rewriting the last. */
const ROWS_WORTH_A_PAGE = 32;

export interface TableOptions<Row> {
  /** Keeps every page twice, and in the replica. For what cannot be derived again. */
  mirrored?: boolean;
  /** A short text per page, by which a scan decides whether to open it. */
  outline?: (rows: Row[]) => string;
  /** Told of each page that was mended from its mirror, or could not be read at all. */
  onDamage: (page: string, mended: boolean) => void;
}

/** The page that new rows go to, and how many characters it holds. */
interface Tail {
  page: Page;
  size: number;
}

export interface Scanned<Row> {
  key: string;
  row: Row;
  /** Resumes a scan after this row. A deletion meanwhile may repeat rows, but skips none. */
  cursor: string;
}

export interface ScanOptions {
  after?: string;
  oldestFirst?: boolean;
  mayMatch?: (outline: string) => boolean;
}

/**
 * A map from text to JSON, in order of insertion, packed many rows to a sealed record. IndexedDB
 * charges by the record, and its own indexes would be stored in clear.
 *
 * Changes wait in memory until `takeWrites`. One caller at a time: see `Store`.
 */
export class Table<Row> {
  readonly #vault: Vault;
  readonly #name: string;
  readonly #options: TableOptions<Row>;

  #numbers?: number[];
  #fingerprints?: Map<number, Bytes>;
  #outlines?: Map<number, string>;
  /** Pages opened since the last commit, and which of them changed. */
  readonly #open = new Map<number, Page>();
  readonly #changed = new Set<number>();

  constructor(vault: Vault, name: string, options: TableOptions<Row>) {
    this.#vault = vault;
    this.#name = name;
    this.#options = options;
  }

  async get(key: string): Promise<Row | undefined> {
    return (await this.getMany([key])).get(key);
  }

  /** The rows that exist, in the order asked. */
  async getMany(keys: string[]): Promise<Map<string, Row>> {
    const homes = await this.#locate(keys);
    const rows = new Map<string, Row>();
    for (const key of keys) {
      const text = homes.get(key)?.page.get(key);
      if (text !== undefined) rows.set(key, JSON.parse(text) as Row);
    }
    return rows;
  }

  /** Those of these keys that may have a committed row, found without opening a page. */
  async mayHold(keys: string[]): Promise<string[]> {
    if (keys.length === 0) return [];
    const held = new Set(
      [...(await this.#pageFingerprints()).values()].flatMap(decodeFingerprints),
    );
    return keys.filter((key) => held.has(fingerprint(key)));
  }

  async all(): Promise<Map<string, Row>> {
    const rows = new Map<string, Row>();
    for await (const { key, row } of this.scan({ oldestFirst: true })) rows.set(key, row);
    return rows;
  }

  /** Newest first, unless told otherwise. Holds one page in memory at a time. */
  async *scan({ after, oldestFirst, mayMatch }: ScanOptions = {}): AsyncGenerator<Scanned<Row>> {
    const step = oldestFirst ? 1 : -1;
    const [lastPage = -step * Infinity, lastIndex = 0] = after?.split(':', 2).map(Number) ?? [];
    const outlines = mayMatch && (await this.outlines());
    const numbers = (await this.#pageNumbers())
      .filter((number) => (number - lastPage) * step >= 0)
      .sort((a, b) => (a - b) * step);

    for (const number of numbers) {
      if (!this.#changed.has(number) && mayMatch?.(outlines?.get(number) ?? '') === false) continue;
      let rows = [...(this.#open.get(number) ?? (await this.#read(number)) ?? [])].map(
        ([key, text], index) => ({ key, text, cursor: `${number}:${index}:${key}` }),
      );
      if (number === lastPage) {
        // A deletion moves later rows down. If the cursor's row has moved, its page is read again.
        if (!oldestFirst) rows = rows.slice(0, lastIndex);
        else if (rows[lastIndex]?.cursor === after) rows = rows.slice(lastIndex + 1);
      }
      for (const { key, text, cursor } of oldestFirst ? rows : rows.reverse()) {
        yield { key, row: JSON.parse(text) as Row, cursor };
      }
    }
  }

  /** The share of the rows that are older than a scan's cursor, from 0 to below 1, taking all pages as equally large. */
  async shareBefore(cursor: string): Promise<number> {
    const [number = 0, index = 0] = cursor.split(':', 2).map(Number);
    const numbers = await this.#pageNumbers();
    const rows = (await this.#pageFingerprints()).get(number);
    const within = rows ? index / Math.max(index + 1, decodeFingerprints(rows).length) : 0;
    return (numbers.filter((other) => other < number).length + within) / (numbers.length || 1);
  }

  /** The outline of each committed page. */
  async outlines(): Promise<Map<number, string>> {
    if (this.#outlines) return this.#outlines;
    const stored = await this.#loadPart('outline', (page) => toUtf8(this.#outlineOf(page)));
    return (this.#outlines = new Map(
      [...stored].map(([number, text]) => [number, fromUtf8(text)]),
    ));
  }

  /** Replaces a row where it stands, and appends a new one. */
  async put(rows: Iterable<readonly [string, Row]>): Promise<void> {
    const texts = new Map(Array.from(rows, ([key, row]) => [key, JSON.stringify(row)]));
    const homes = await this.#locate([...texts.keys()]);
    const isBulk = texts.size - homes.size >= ROWS_WORTH_A_PAGE;
    let tail: Tail | undefined;
    for (const [key, text] of texts) {
      const home = homes.get(key);
      if (!home) {
        if (!tail && !isBulk) tail = await this.#lastPage(text.length);
        if (!tail || !hasRoom(tail.page, tail.size + text.length)) tail = await this.#newPage();
        tail.page.set(key, text);
        tail.size += text.length;
      } else if (home.page.get(key) !== text) {
        home.page.set(key, text);
        this.#changed.add(home.number);
      }
    }
  }

  async delete(keys: string[]): Promise<void> {
    for (const [key, { number, page }] of await this.#locate(keys)) {
      page.delete(key);
      this.#changed.add(number);
    }
  }

  async clear(): Promise<void> {
    for (const number of await this.#pageNumbers()) {
      this.#open.set(number, new Map());
      this.#changed.add(number);
    }
  }

  /** Hands over the changes. If they are not then committed, call `forget`. */
  takeWrites(): Write[] {
    const writes = [...this.#changed].flatMap((number) => this.#writesFor(number));
    this.#changed.clear();
    this.#open.clear();
    return writes;
  }

  /** Drops every change and all that is cached. */
  forget(): void {
    this.#numbers = this.#fingerprints = this.#outlines = undefined;
    this.#changed.clear();
    this.#open.clear();
  }

  #writesFor(number: number): Write[] {
    const { mirrored, outline } = this.#options;
    const page = this.#open.get(number);
    const parts: Record<string, Bytes> = {};
    if (page?.size) {
      parts.rows = encodePage(page);
      parts.keys = encodeFingerprints(page);
      this.#fingerprints?.set(number, parts.keys);
      if (mirrored) parts.mirror = parts.rows;
      if (outline) {
        const text = this.#outlineOf(page);
        parts.outline = toUtf8(text);
        this.#outlines?.set(number, text);
      }
    } else {
      this.#numbers = this.#numbers?.filter((other) => other !== number);
      this.#fingerprints?.delete(number);
      this.#outlines?.delete(number);
    }
    return ['rows', 'keys', ...(mirrored ? ['mirror'] : []), ...(outline ? ['outline'] : [])].map(
      (part) => ({ address: this.#address(part, number), plain: parts[part] }),
    );
  }

  async #locate(keys: string[]): Promise<Map<string, { number: number; page: Page }>> {
    const homes = new Map<string, { number: number; page: Page }>();
    if (keys.length === 0) return homes;
    const wanted = new Set(keys.map(fingerprint));
    await Promise.all(
      [...(await this.#pageFingerprints())]
        .filter(([, fingerprints]) => holdsAny(fingerprints, wanted))
        .map(([number]) => this.#openPage(number)),
    );
    const asked = new Set(keys);
    for (const [number, page] of this.#open) {
      for (const key of page.keys()) if (asked.has(key)) homes.set(key, { number, page });
    }
    return homes;
  }

  /** Only if it has room. A damaged page is never written over. */
  async #lastPage(needed: number): Promise<Tail | undefined> {
    const last = (await this.#pageNumbers()).at(-1) ?? 0;
    const page = last > 0 ? await this.#openPage(last) : undefined;
    const size = [...(page?.values() ?? [])].reduce((sum, text) => sum + text.length, 0);
    if (!page || !hasRoom(page, size + needed)) return undefined;
    this.#changed.add(last);
    return { page, size };
  }

  async #newPage(): Promise<Tail> {
    const numbers = await this.#pageNumbers();
    const number = (numbers.at(-1) ?? 0) + 1;
    const page: Page = new Map();
    numbers.push(number);
    this.#open.set(number, page);
    this.#changed.add(number);
    return { page, size: 0 };
  }

  async #openPage(number: number): Promise<Page | undefined> {
    const page = this.#open.get(number) ?? (await this.#read(number));
    if (page) this.#open.set(number, page);
    return page;
  }

  async #read(number: number): Promise<Page | undefined> {
    const rows = await this.#vault.read(this.#address('rows', number));
    if (rows) return decodePage(rows);

    const mirror = await this.#vault.read(this.#address('mirror', number));
    this.#options.onDamage(`${this.#name}/${number}`, mirror !== undefined);
    if (!mirror) return undefined;
    const page = decodePage(mirror);
    this.#open.set(number, page);
    this.#changed.add(number);
    return page;
  }

  /** A small part of every page, worked out from the rows again where it is damaged. */
  async #loadPart(part: string, derive: (page: Page) => Bytes): Promise<Map<number, Bytes>> {
    const numbers = await this.#pageNumbers();
    if (numbers.length === 0) return new Map();
    const found = await this.#vault.readPart(this.#name, part);
    for (const number of numbers.filter((number) => !found.has(number))) {
      const page = this.#open.get(number) ?? (await this.#read(number));
      if (page) found.set(number, derive(page));
    }
    return found;
  }

  async #pageFingerprints(): Promise<Map<number, Bytes>> {
    return (this.#fingerprints ??= await this.#loadPart('keys', encodeFingerprints));
  }

  async #pageNumbers(): Promise<number[]> {
    if (this.#numbers) return this.#numbers;
    const addresses = await this.#vault.addresses(this.#name);
    return (this.#numbers = [...new Set(addresses.map(([, , page]) => page))].sort(
      (a, b) => a - b,
    ));
  }

  #outlineOf(page: Page): string {
    return (
      this.#options.outline?.(Array.from(page.values(), (text) => JSON.parse(text) as Row)) ?? ''
    );
  }

  #address(part: string, page: number): Address {
    return [this.#name, part, page];
  }
}

function hasRoom(page: Page, characters: number): boolean {
  return page.size === 0 || (page.size < PAGE_ROWS && characters <= PAGE_CHARACTERS);
}
