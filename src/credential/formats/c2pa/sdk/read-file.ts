import { readPart } from '../../../../base/preload.ts';
import { startThread } from './platform.ts';
import { readBytes } from './read.ts';
import type { Reading } from './report.ts';
import type { Thread, Watch } from './thread.ts';

/** The SDK holds a file up to this size whole in any case. A larger one is read in parts, on a thread. */
export const WHOLE_FILE_BYTES = 50 * 1024 * 1024;

/** The SDK's reading of a file of any size, with no trust list. */
export async function readFile(
  type: string,
  file: Blob,
  { onRead, signal }: Watch,
): Promise<Reading> {
  signal?.throwIfAborted();
  if (file.size <= WHOLE_FILE_BYTES) {
    const bytes = await readPart(file);
    onRead?.(bytes.length);
    return readBytes(type, bytes);
  }

  let thread: Thread | undefined;
  const done = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason as Error), {
        signal: done.signal,
      });
      thread = startThread(type, file, (message) => {
        if ('read' in message) onRead?.(message.read);
        else if ('reading' in message) resolve(message.reading);
        else reject(new Error(message.error));
      });
    });
  } finally {
    thread?.stop();
    done.abort();
  }
}
