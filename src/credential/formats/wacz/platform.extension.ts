import type { ByteStream } from '../../../base/chunks.ts';
import { CodedError } from '../../../base/errors.ts';
import { hashHere } from './hash.ts';

/** Enough to keep the thread busy while the page is, and little to hold in memory. */
const MAX_IN_FLIGHT = 8;

/** Hashes on a thread, which takes each chunk's buffer, so that the page can read and compute CIDs. */
export async function hashLarge(chunks: ByteStream): Promise<string> {
  // A service worker starts no threads.
  if (typeof Worker === 'undefined') return hashHere(chunks);
  const thread = new Worker('/hash-thread.js');
  const waiting: ((answer: string) => void)[] = [];
  thread.onmessage = ({ data }: MessageEvent<string>) => waiting.shift()?.(data);
  const failure = new Promise<never>((_, reject) => {
    thread.onerror = () =>
      reject(new CodedError('unreadable-file', 'The file could not be hashed.'));
  });
  failure.catch(() => undefined);

  function send(chunk?: Uint8Array): Promise<string> {
    thread.postMessage(chunk, chunk ? [chunk.buffer] : []);
    return new Promise((resolve) => waiting.push(resolve));
  }

  try {
    const inFlight: Promise<string>[] = [];
    for await (const chunk of chunks) {
      if (inFlight.push(send(chunk)) > MAX_IN_FLIGHT)
        await Promise.race([inFlight.shift(), failure]);
    }
    return await Promise.race([send(), failure]);
  } finally {
    thread.terminate();
  }
}
