// Hands back each chunk once it is hashed, and answers the message without one with the hash of all.
import { createSHA256 } from 'hash-wasm';
import type { Bytes } from '../bytes.ts';

const ready = createSHA256();

addEventListener('message', ({ data }: MessageEvent<Bytes | undefined>) => {
  ready
    .then((hash) => {
      if (!data) return postMessage(hash.digest('binary'));
      hash.update(data);
      postMessage(data, { transfer: [data.buffer] });
    })
    .catch(reportError);
});
