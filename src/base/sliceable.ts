import type { Bytes } from './bytes.ts';

/** As much of a `Blob` as reading by position takes. */
export interface Sliceable {
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** Each read of a file crosses to another process, so few large ones are far quicker. */
const CHUNK_BYTES = 1024 * 1024;

export function partOf(file: Sliceable, offset: number, size: number): Sliceable {
  return { size, slice: (start, end) => file.slice(offset + start, offset + Math.min(end, size)) };
}

/** The whole file, in order. The next chunk is read while the caller works on this one. */
export async function* readAhead(file: Sliceable): AsyncGenerator<Bytes> {
  function read(start: number): Promise<ArrayBuffer> | undefined {
    if (start >= file.size) return undefined;
    const reading = file.slice(start, Math.min(start + CHUNK_BYTES, file.size)).arrayBuffer();
    // A caller that stops early never awaits it.
    reading.catch(() => undefined);
    return reading;
  }
  for (let start = 0, next = read(0); next;) {
    const chunk = await next;
    next = read((start += CHUNK_BYTES));
    yield new Uint8Array(chunk);
  }
}
