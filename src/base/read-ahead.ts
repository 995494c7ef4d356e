import { joinBytes } from './bytes.ts';
import type { ByteStream } from './chunks.ts';

const MAX_HELD_BYTES = 16 * 2 ** 20;

/**
 * Reads a stream as fast as it comes, and gives its failure only after all that came before it.
 * When a connection breaks, a browser discards whatever has arrived and is still unread.
 */
export class ReadAhead {
  readonly #held: Uint8Array[] = [];
  readonly #waiting: (() => void)[] = [];
  #heldBytes = 0;
  #isOver = false;
  #failure?: { error: unknown };

  constructor(source: ByteStream) {
    void this.#fill(source);
  }

  /** Whether the stream has ended well, and all of it was taken. */
  get isSpent(): boolean {
    return this.#isOver && !this.#failure && this.#held.length === 0;
  }

  /** Up to so many of the bytes that have arrived. It is empty only at the end. */
  async take(maxBytes: number): Promise<Uint8Array> {
    while (this.#held.length === 0 && !this.#isOver) await this.#change();
    if (this.#held.length === 0 && this.#failure) throw this.#failure.error;
    const parts: Uint8Array[] = [];
    for (let room = maxBytes; room > 0;) {
      const chunk = this.#held.shift();
      if (!chunk) break;
      if (chunk.length > room) this.#held.unshift(chunk.subarray(room));
      parts.push(chunk.subarray(0, room));
      room -= chunk.length;
    }
    const taken = joinBytes(parts);
    this.#heldBytes -= taken.length;
    this.#announce();
    return taken;
  }

  close(): void {
    this.#isOver = true;
    this.#announce();
  }

  async #fill(source: ByteStream): Promise<void> {
    try {
      for await (const chunk of source) {
        if (chunk.length > 0) this.#held.push(chunk);
        this.#heldBytes += chunk.length;
        this.#announce();
        while (this.#heldBytes >= MAX_HELD_BYTES && !this.#isOver) await this.#change();
        if (this.#isOver) break;
      }
    } catch (error) {
      this.#failure = { error };
    }
    this.close();
  }

  #change(): Promise<void> {
    return new Promise((resume) => this.#waiting.push(resume));
  }

  #announce(): void {
    for (const resume of this.#waiting.splice(0)) resume();
  }
}

const PART_BYTES = 256 * 1024;

/** A download through a `ReadAhead`, for a reader that may be slower than the network. */
export async function* readAhead(
  source: ByteStream,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array, void> {
  const ahead = new ReadAhead(source);
  try {
    while (!ahead.isSpent) {
      const part = await ahead.take(PART_BYTES);
      signal?.throwIfAborted();
      if (part.length > 0) yield part;
    }
  } finally {
    ahead.close();
  }
}
