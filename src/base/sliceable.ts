/** As much of a `Blob` as reading by position takes. */
export interface Sliceable {
  size: number;
  slice(start: number, end: number): Slice;
}

export interface Slice {
  arrayBuffer(): Promise<ArrayBuffer>;
  stream(): AsyncIterable<Uint8Array, void>;
}

/**
 * Each read of a file crosses to another process, so few large ones are far quicker. But Chromium
 * maps fresh memory for every buffer of a megabyte, which costs more than encrypting it.
 */
export const CHUNK_BYTES = 512 * 1024;

export function partOf(file: Sliceable, offset: number, size: number): Sliceable {
  return { size, slice: (start, end) => file.slice(offset + start, offset + Math.min(end, size)) };
}

/** Reads in order and leaves no garbage, so each chunk is valid only until the next is asked for. */
export async function* readThrough(slice: Slice): AsyncGenerator<Uint8Array> {
  const stream = slice.stream();
  if (!(stream instanceof ReadableStream)) return yield* stream;
  const reader = stream.getReader({ mode: 'byob' });
  try {
    for (let buffer = new ArrayBuffer(CHUNK_BYTES); ;) {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return;
      yield value;
      buffer = value.buffer;
    }
  } finally {
    // A stream that has failed says so again.
    await reader.cancel().catch(() => undefined);
  }
}
