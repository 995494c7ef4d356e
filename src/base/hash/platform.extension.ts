import { type Bytes, toHex } from '../bytes.ts';
import { type ByteStream, chunksOf } from '../chunks.ts';
import { CodedError } from '../errors.ts';
import { CHUNK_BYTES } from '../sliceable.ts';
import { Thread } from '../thread.ts';
import { hashHere } from './here.ts';

/** Enough to keep the thread busy while the page is, and little to hold in memory. */
const MAX_IN_FLIGHT = 8;

/** Hashes on a thread, so that the page can read meanwhile. A few buffers go there and back. */
export async function hashLarge(chunks: ByteStream): Promise<string> {
  // A service worker starts no threads.
  if (typeof Worker === 'undefined') return hashHere(chunks);
  const thread = new Thread<Bytes | 'end', Bytes>(
    '/hash-thread.js',
    (cause) => new CodedError('unreadable-file', 'The file could not be hashed.', { cause }),
  );
  try {
    const inFlight: Promise<Bytes>[] = [];
    for await (const chunk of chunksOf(chunks, CHUNK_BYTES)) {
      const returned = inFlight.length === MAX_IN_FLIGHT ? await inFlight.shift() : undefined;
      const room = returned ?? new Uint8Array(CHUNK_BYTES);
      room.set(chunk);
      inFlight.push(thread.ask(room.subarray(0, chunk.length)));
    }
    await Promise.all(inFlight);
    return toHex(await thread.ask('end'));
  } finally {
    thread.stop();
  }
}
