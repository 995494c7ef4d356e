import type { StartThread, ThreadMessage } from './thread.ts';

export function loadWasm(): Promise<Response> {
  // eslint-disable-next-line no-restricted-globals -- It is the extension's own file.
  return fetch('/c2pa.wasm');
}

/** Only a page can do this: a service worker starts no threads. */
export const startThread: StartThread = (type, file, onMessage) => {
  const worker = new Worker('/c2pa-thread.js');
  worker.onmessage = ({ data }: MessageEvent<ThreadMessage>) => onMessage(data);
  worker.onerror = ({ message }) => onMessage({ error: message });
  worker.postMessage({ type, file });
  return { stop: () => worker.terminate() };
};
