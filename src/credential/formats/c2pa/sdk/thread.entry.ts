import type { Loan } from './platform.ts';
import { readSlices } from './read.ts';

const threads = process.getBuiltinModule('node:worker_threads');
const { type, size, window, isFilled } = threads.workerData as Loan;

let windowStart = -Infinity;

function moveWindow(start: number): void {
  Atomics.store(isFilled, 0, 0);
  threads.parentPort?.postMessage(start);
  Atomics.wait(isFilled, 0, 0);
  windowStart = start;
}

/** The SDK reads through this class, which only browsers have. */
class FileReaderSync {
  readAsArrayBuffer([start, end]: [number, number]): ArrayBuffer {
    const bytes = new Uint8Array(Math.max(Math.min(end, size) - start, 0));
    for (let filled = 0; filled < bytes.length;) {
      const at = start + filled;
      if (at < windowStart || at >= windowStart + window.length) moveWindow(at);
      const part = window.subarray(at - windowStart, at - windowStart + bytes.length - filled);
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes.buffer;
  }
}

Object.assign(globalThis, { FileReaderSync });
const file: unknown = { size, slice: (start: number, end: number) => [start, end] };
const reading = await readSlices(type, file as Blob);
threads.parentPort?.postMessage({ reading });
