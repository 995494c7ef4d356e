import { messageOf } from '../../../../base/errors.ts';
import { readSlices } from './read.ts';
import type { ThreadMessage } from './thread.ts';

const REPORT_EVERY_BYTES = 4 * 1024 * 1024;

const tell = (message: ThreadMessage): void => postMessage(message);

addEventListener('message', ({ data }: MessageEvent<{ type: string; file: Blob }>) => {
  const { type, file } = data;
  let read = 0;
  function slice(start: number, end: number): Blob {
    const part = file.slice(start, end);
    read += part.size;
    if (read >= REPORT_EVERY_BYTES) {
      tell({ read });
      read = 0;
    }
    return part;
  }
  readSlices(type, { size: file.size, slice } as Blob).then(
    (reading) => tell({ reading }),
    (error: unknown) => tell({ error: messageOf(error) }),
  );
});
