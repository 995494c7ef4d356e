import { joinBytes } from '../../base/bytes.ts';

/** A view of a byte stream that holds only what has been asked for and not yet passed. */
export class ByteWindow {
  /** From the current position to as far as has been read. */
  bytes: Uint8Array = new Uint8Array();
  private readonly chunks: AsyncIterator<Uint8Array>;
  protected ended = false;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** Reads until `length` bytes are in view. False if the stream ends first. */
  async reach(length: number): Promise<boolean> {
    if (this.bytes.length >= length || this.ended) return this.bytes.length >= length;
    const parts = [this.bytes];
    let total = this.bytes.length;
    // Growing by half at least keeps the copying linear, however small the chunks are.
    for (const goal = Math.max(length, total * 1.5); total < goal;) {
      const next = await this.chunks.next();
      if (next.done) {
        this.ended = true;
        break;
      }
      parts.push(next.value);
      total += next.value.length;
    }
    this.bytes = joinBytes(parts);
    return total >= length;
  }

  /** Brings more into view. False at the end of the stream. */
  more(): Promise<boolean> {
    return this.reach(this.bytes.length + 1);
  }

  pass(length: number): void {
    this.bytes = this.bytes.subarray(length);
  }

  /** Passes bytes and returns a copy of them, which does not keep their neighbours in memory. */
  take(length: number): Uint8Array {
    const taken = this.bytes.slice(0, length);
    this.pass(length);
    return taken;
  }

  /** Passes all that is left, a chunk at a time. */
  async *rest(): AsyncGenerator<Uint8Array> {
    while (await this.reach(1)) {
      const { bytes } = this;
      this.pass(bytes.length);
      yield bytes;
    }
  }

  /** Lets go of a stream that was not read to its end. */
  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

const CHUNK_BYTES = 256 * 1024;

/** Any input as a stream of modest chunks, so that a large array is never copied whole. */
export async function* chunksOf(
  input: Uint8Array | AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of ArrayBuffer.isView(input) ? [input] : input) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES)
      yield chunk.subarray(at, at + CHUNK_BYTES);
  }
}
