import type { Bytes } from '../../base/bytes.ts';

export function deflate(bytes: Bytes): Promise<Bytes> {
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
