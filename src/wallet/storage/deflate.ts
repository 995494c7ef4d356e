import type { Bytes } from '../../base/bytes.ts';

/** Credentials shrink to a fifth, and deflating a byte costs less than storing it. */
const DEFLATE_FROM_BYTES = 2048;
const SAMPLE_FROM_BYTES = 64 * 1024;
const SAMPLE_BYTES = 8 * 1024;
const END_OF_ROW = 0x0a;
/** A picture in base64 shrinks only to three quarters, and takes the longest to deflate. */
const WORST_SHARE = 0.7;

/** Gives nothing for bytes that are few, or many and hard to shrink. */
export async function deflateIfWorthwhile(bytes: Bytes): Promise<Bytes | undefined> {
  if (bytes.length < DEFLATE_FROM_BYTES) return undefined;
  const middle = bytes.length >> 1;
  const sample = bytes.subarray(middle, middle + SAMPLE_BYTES);
  // A page of short rows always shrinks, since they repeat one another.
  const isInLongRow = bytes.length >= SAMPLE_FROM_BYTES && !sample.includes(END_OF_ROW);
  if (isInLongRow && (await deflate(sample)).length > SAMPLE_BYTES * WORST_SHARE) return undefined;
  return deflate(bytes);
}

function deflate(bytes: Bytes): Promise<Bytes> {
  return pass(bytes, new CompressionStream('deflate-raw'));
}

/** Only for bytes that the wallet sealed itself: the result's size is not bounded. */
export function inflate(bytes: Bytes): Promise<Bytes> {
  return pass(bytes, new DecompressionStream('deflate-raw'));
}

async function pass(bytes: Bytes, stream: CompressionStream | DecompressionStream): Promise<Bytes> {
  const writer = stream.writable.getWriter();
  const [result] = await Promise.all([
    new Response(stream.readable).arrayBuffer(),
    writer.write(bytes),
    writer.close(),
  ]);
  return new Uint8Array(result);
}
