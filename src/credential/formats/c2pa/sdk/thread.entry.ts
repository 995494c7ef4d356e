import type { Loan } from './platform.ts';
import { readSlices } from './read.ts';
import { windowedFile } from './windowed-file.ts';

const threads = process.getBuiltinModule('node:worker_threads');
const { type, size, window, isFilled } = threads.workerData as Loan;

function windowAt(start: number): Uint8Array {
  Atomics.store(isFilled, 0, 0);
  threads.parentPort?.postMessage(start);
  Atomics.wait(isFilled, 0, 0);
  return window;
}

const reading = await readSlices(type, windowedFile(size, windowAt));
threads.parentPort?.postMessage({ reading });
