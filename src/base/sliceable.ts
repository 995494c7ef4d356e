import type { Bytes } from './bytes.ts';

/** As much of a `Blob` as reading by position takes. */
export interface Sliceable {
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/**
 * Each read of a file crosses to another process, so few large ones are far quicker. But Chromium
 * maps fresh memory for every buffer of a megabyte, which costs more than encrypting it.
 */
export const CHUNK_BYTES = 512 * 1024;
const CHUNKS_AHEAD = 4;

export function partOf(file: Sliceable, offset: number, size: number): Sliceable {
  return { size, slice: (start, end) => file.slice(offset + start, offset + Math.min(end, size)) };
}

/** The whole file, in order. The next chunks are read while the caller works on this one. */
export async function* readAhead(file: Sliceable): AsyncGenerator<Bytes> {
  const readings: Promise<ArrayBuffer>[] = [];
  for (let start = 0; ;) {
    for (; start < file.size && readings.length < CHUNKS_AHEAD; start += CHUNK_BYTES) {
      const reading = file.slice(start, Math.min(start + CHUNK_BYTES, file.size)).arrayBuffer();
      // A caller that stops early never awaits it.
      reading.catch(() => undefined);
      readings.push(reading);
    }
    const chunk = await readings.shift();
    if (!chunk) return;
    yield new Uint8Array(chunk);
  }
}
