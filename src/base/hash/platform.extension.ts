import { type Bytes, toHex } from '../bytes.ts';
import { type ByteStream, chunksOf } from '../chunks.ts';
import { CodedError } from '../errors.ts';
import { CHUNK_BYTES } from '../sliceable.ts';
import { hashHere } from './here.ts';

/** Enough to keep the thread busy while the page is, and little to hold in memory. */
const MAX_IN_FLIGHT = 8;

/** Hashes on a thread, so that the page can read meanwhile. A few buffers go there and back. */
export async function hashLarge(chunks: ByteStream): Promise<string> {
  // A service worker starts no threads.
  if (typeof Worker === 'undefined') return hashHere(chunks);
  const thread = new Worker('/hash-thread.js');
  const waiting: ((answer: Bytes) => void)[] = [];
  thread.onmessage = ({ data }: MessageEvent<Bytes>) => waiting.shift()?.(data);
  const failure = new Promise<never>((_, reject) => {
    thread.onerror = () =>
      reject(new CodedError('unreadable-file', 'The file could not be hashed.'));
  });
  failure.catch(() => undefined);

  function send(chunk?: Bytes): Promise<Bytes> {
    thread.postMessage(chunk, chunk ? [chunk.buffer] : []);
    return new Promise((resolve) => waiting.push(resolve));
  }

  try {
    const inFlight: Promise<Bytes>[] = [];
    for await (const chunk of chunksOf(chunks, CHUNK_BYTES)) {
      const oldest = inFlight.length === MAX_IN_FLIGHT ? inFlight.shift() : undefined;
      const room = oldest ? await Promise.race([oldest, failure]) : new Uint8Array(CHUNK_BYTES);
      room.set(chunk);
      inFlight.push(send(room.subarray(0, chunk.length)));
    }
    return toHex(await Promise.race([send(), failure]));
  } finally {
    thread.terminate();
  }
}
