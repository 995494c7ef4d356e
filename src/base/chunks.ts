import type { Bytes } from './bytes.ts';

export type ByteStream = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Cuts a stream into chunks of one size; the last may be shorter, and an empty stream gives one empty
 * chunk. Each is a view of the same buffer, valid until the next is asked for.
 */
export async function* chunksOf(input: ByteStream, chunkSize: number): AsyncGenerator<Bytes> {
  const chunk = new Uint8Array(chunkSize);
  let filled = 0;
  for await (const part of input) {
    for (let offset = 0; offset < part.length;) {
      if (filled === chunkSize) {
        yield chunk;
        filled = 0;
      }
      const taken = part.subarray(offset, offset + chunkSize - filled);
      chunk.set(taken, filled);
      filled += taken.length;
      offset += taken.length;
    }
  }
  yield chunk.subarray(0, filled);
}
