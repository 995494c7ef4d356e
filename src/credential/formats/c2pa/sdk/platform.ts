import { messageOf } from '../../../../base/errors.ts';
import type { StartThread, ThreadMessage } from './thread.ts';

/*
 * For Node.js; the extension's build puts `platform.extension.ts` in this file's place. Node's
 * modules are not imported, so that a website can still bundle the library.
 */

const WINDOW_BYTES = 4 * 1024 * 1024;

/** Through which the thread, which cannot wait for a promise, is lent a part of the file. */
export interface Loan {
  type: string;
  size: number;
  window: Uint8Array;
  /** Set to 1 when the window has been filled. */
  isFilled: Int32Array;
}

export async function loadWasm(): Promise<BufferSource> {
  if (!globalThis.process?.getBuiltinModule)
    throw new Error('Content Credentials are read only in Node.js and in the extension');
  const { resolve } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const { readFile } = process.getBuiltinModule('node:fs/promises');
  return readFile(resolve('@contentauth/c2pa-wasm/c2pa.wasm'));
}

/** Node.js cannot hand a file's `Blob` to another thread, so this one reads on its behalf. */
export const startThread: StartThread = (type, file, onMessage) => {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const window = new Uint8Array(new SharedArrayBuffer(WINDOW_BYTES));
  const isFilled = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Loan = { type, size: file.size, window, isFilled };
  const script = 'c2pa-thread.js';
  const worker = new Worker(new URL(script, import.meta.url), { workerData, execArgv: [] });
  const fail = (error: unknown): void => onMessage({ error: messageOf(error) });

  async function fill(start: number): Promise<void> {
    const part = new Uint8Array(await file.slice(start, start + WINDOW_BYTES).arrayBuffer());
    window.set(part);
    Atomics.store(isFilled, 0, 1);
    Atomics.notify(isFilled, 0);
    onMessage({ read: part.length });
  }

  worker.on('error', fail).on('message', (message: number | ThreadMessage) => {
    if (typeof message === 'number') fill(message).catch(fail);
    else onMessage(message);
  });
  return { stop: () => void worker.terminate() };
};
