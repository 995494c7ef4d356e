import type { Bytes } from '../../../../base/bytes.ts';
import type { Json } from '../../../../base/json.ts';
import { decodeBase64 } from '../../../input/decode.ts';
import { CheckFailure } from '../proof/check-failure.ts';

/** Room for 134 million credentials. */
const MAX_LIST_BYTES = 16 * 1024 * 1024;
/** Inflating is bounded by feeding it this little at a time: a byte gives at most about 1,000. */
const FEED_BYTES = 1024;

/** Whether any of the `size` bits of entry `index` is set. Bit 0 is the first byte's highest. */
export async function isSet(
  encodedList: Json | undefined,
  index: number,
  size: number,
): Promise<boolean> {
  // Bitstring lists have multibase's `u` in front. No base64 of a gzip stream begins with one.
  const compressed = typeof encodedList === 'string' && decodeBase64(encodedList.replace(/^u/, ''));
  if (!compressed) throw unusable('The list holds no bits.');

  const bits = Array.from({ length: size }, (_, offset) => ((index * size) % 8) + offset);
  const count = Math.floor((bits.at(-1) ?? 0) / 8) + 1;
  const bytes = await bytesAt(compressed, 'gzip', Math.floor((index * size) / 8), count);
  return bits.some((bit) => (bytes[Math.floor(bit / 8)] ?? 0) & (0x80 >> (bit % 8)));
}

/** A few bytes of a compressed list. All of it is inflated, so that its checksum is tested. */
export async function bytesAt(
  compressed: Bytes,
  format: CompressionFormat,
  start: number,
  count: number,
): Promise<number[]> {
  const bytes: number[] = [];
  let length = 0;
  for await (const chunk of inflate(compressed, format)) {
    const [from, to] = [start, start + count].map((at) => Math.max(at - length, 0));
    bytes.push(...chunk.subarray(from, to));
    length += chunk.length;
    if (length > MAX_LIST_BYTES) throw unusable(`The list is over ${MAX_LIST_BYTES} bytes long.`);
  }
  if (bytes.length < count) throw unusable('The list ends before this credential’s entry.');
  return bytes;
}

async function* inflate(compressed: Bytes, format: CompressionFormat): AsyncGenerator<Uint8Array> {
  let start = 0;
  const reader = new ReadableStream<BufferSource>({
    pull(controller) {
      if (start >= compressed.length) controller.close();
      else controller.enqueue(compressed.subarray(start, (start += FEED_BYTES)));
    },
  })
    .pipeThrough(new DecompressionStream(format))
    .getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw unusable('The list’s bits cannot be decompressed.');
  } finally {
    // Cancelling a stream that has failed repeats its error.
    await reader.cancel().catch(() => undefined);
  }
}

export function unusable(cause: string): CheckFailure {
  return new CheckFailure('revocation-unknown', cause);
}
