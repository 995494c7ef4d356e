// Hands back each chunk once it is hashed, and answers `end` with the hash of them all.
import { createSHA256 } from 'hash-wasm';
import type { Bytes } from '../bytes.ts';
import { answerQuestions } from '../thread.ts';

const ready = createSHA256();

answerQuestions(async (chunk: Bytes | 'end') => {
  const hash = await ready;
  if (chunk === 'end') return hash.digest('binary');
  hash.update(chunk);
  return chunk;
});
