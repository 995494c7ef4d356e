import type { Bytes } from './bytes.ts';

const MAX_BYTES = 32 * 1024 * 1024;
const MAX_ENTRIES = 10_000;
/** A check that runs for hours, as on a stream, must still hear of a revocation. */
export const MAX_AGE_MS = 5 * 60_000;

interface Entry {
  body: Promise<Bytes>;
  askedAt: number;
  size: number;
}

/** The downloads of one check, finished or under way. A failure is shared as a body is. */
export class DownloadCache {
  /** The one that was used longest ago comes first. */
  readonly #entries = new Map<string, Entry>();
  #size = 0;

  get(key: string, download: () => Promise<Bytes>): Promise<Bytes> {
    const known = this.#entries.get(key);
    const isFresh = known && performance.now() - known.askedAt < MAX_AGE_MS;
    this.#delete(key);
    const entry = isFresh ? known : this.#start(key, download);
    this.#entries.set(key, entry);
    this.#size += entry.size;
    this.#trim();
    return entry.body;
  }

  clear(): void {
    this.#entries.clear();
    this.#size = 0;
  }

  #start(key: string, download: () => Promise<Bytes>): Entry {
    const body = download().then((bytes) => {
      if (this.#entries.get(key) === entry) {
        this.#size += entry.size = bytes.length;
        this.#trim();
      }
      return bytes;
    });
    const entry: Entry = { body, askedAt: performance.now(), size: 0 };
    return entry;
  }

  #trim(): void {
    for (const key of this.#entries.keys()) {
      if (this.#size <= MAX_BYTES && this.#entries.size <= MAX_ENTRIES) return;
      this.#delete(key);
    }
  }

  #delete(key: string): void {
    this.#size -= this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }
}
