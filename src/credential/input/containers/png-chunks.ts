import { joinBytes } from '../../../base/bytes.ts';
import { Malformed } from '../../malformed.ts';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
/** Far more than any encoder writes into a picture of the size that is read. */
const MAX_CHUNKS = 100_000;
/** Deflate packs a thousand to one, so this much input unpacks to a few megabytes at most. */
const INFLATE_STEP = 4096;

export interface Chunk {
  type: string;
  data: Uint8Array;
  /** With its length, type and checksum. */
  whole: Uint8Array;
  isCutOff: boolean;
}

/** PNG, section 5.3. Checksums are not compared: a signature judges whatever is taken out. */
export function* chunksOfPng(png: Uint8Array): Generator<Chunk> {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  for (
    let at = PNG_SIGNATURE.length, count = 0;
    at + 8 <= png.length && count < MAX_CHUNKS;
    count++
  ) {
    const end = at + 8 + view.getUint32(at);
    yield {
      type: String.fromCharCode(...png.subarray(at + 4, at + 8)),
      data: png.subarray(at + 8, end),
      whole: png.subarray(at, end + 4),
      isCutOff: end > png.length,
    };
    at = end + 4;
  }
}

/** Unpacks a zlib stream, or returns nothing once it passes the limit. Throws `Malformed`. */
export async function inflate(packed: Uint8Array, limit: number): Promise<Uint8Array | undefined> {
  const { readable, writable } = new DecompressionStream('deflate');
  const writer = writable.getWriter();
  const reader = readable.getReader();
  async function feed(): Promise<void> {
    for (let at = 0; at < packed.length; at += INFLATE_STEP)
      await writer.write(packed.slice(at, at + INFLATE_STEP));
    await writer.close();
  }
  // The reader hears of every failure too.
  feed().catch(() => undefined);

  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if ((length += next.value.length) > limit) return undefined;
      parts.push(next.value);
    }
    return joinBytes(parts);
  } catch {
    throw new Malformed('unreadable', 'This picture is damaged; get the original file.');
  } finally {
    reader.cancel().catch(() => undefined);
  }
}
