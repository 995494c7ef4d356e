import type { Bytes } from '../../base/bytes.ts';

/** Credentials shrink to a fifth, and deflating a byte costs less than storing it. */
const DEFLATE_FROM_BYTES = 2048;
const SAMPLE_FROM_BYTES = 64 * 1024;
const SAMPLE_BYTES = 8 * 1024;
/** A picture in base64 shrinks only to three quarters, and takes the longest to deflate. */
const WORST_SHARE = 0.7;

/** Gives nothing for bytes that are few, or many and hard to shrink, going by their middle. */
export async function deflateIfWorthwhile(bytes: Bytes): Promise<Bytes | undefined> {
  if (bytes.length < DEFLATE_FROM_BYTES) return undefined;
  if (bytes.length >= SAMPLE_FROM_BYTES) {
    const middle = bytes.length >> 1;
    const sample = await deflate(bytes.subarray(middle, middle + SAMPLE_BYTES));
    if (sample.length > SAMPLE_BYTES * WORST_SHARE) return undefined;
  }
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
