// Answers each chunk with nothing, and the message without one with the hash of them all.
import { createSHA256 } from 'hash-wasm';

const ready = createSHA256();

addEventListener('message', ({ data }: MessageEvent<Uint8Array | undefined>) => {
  ready
    .then((hash) => {
      if (data) hash.update(data);
      postMessage(data ? '' : hash.digest('hex'));
    })
    .catch(reportError);
});
