import { createSHA256 } from 'hash-wasm';
import type { ByteStream } from '../chunks.ts';

/** The SHA-256 of a stream, in hexadecimal. */
export async function hashHere(chunks: ByteStream): Promise<string> {
  const hash = await createSHA256();
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}
