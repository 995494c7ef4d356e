import { messageOf } from '../../../../base/errors.ts';
import { readSlices } from './read.ts';
import type { ThreadMessage } from './thread.ts';
import { windowedFile } from './windowed-file.ts';

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Chromium holds on to some memory for each read until the thread ends, so reads must be few. */
const WINDOW_BYTES = 32 * 1024 * 1024;

const reader = new FileReaderSync();
const tell = (message: ThreadMessage): void => postMessage(message);

addEventListener('message', ({ data }: MessageEvent<{ type: string; file: Blob }>) => {
  const { type, file } = data;
  let window: ArrayBuffer | undefined;
  let reached = 0;
  function windowAt(start: number): Uint8Array {
    // Frees it now: the garbage collector would not keep up.
    window?.transfer(0);
    window = reader.readAsArrayBuffer(file.slice(start, start + WINDOW_BYTES));
    const read = Math.min(window.byteLength, file.size - reached);
    reached += read;
    tell({ read });
    return new Uint8Array(window);
  }
  readSlices(type, windowedFile(file.size, windowAt)).then(
    (reading) => tell({ reading }),
    (error: unknown) => tell({ error: messageOf(error) }),
  );
});
