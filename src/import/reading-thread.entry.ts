// Reads and hashes one file while the page searches the one before it.
import type { Bytes } from '../base/bytes.ts';
import { answerQuestions } from '../base/thread.ts';
import { cidsOfBytes, type FileCids } from '../credential/binding/cids.ts';

export interface Reading {
  bytes: Bytes;
  cids: FileCids;
}

answerQuestions(async (file: Blob): Promise<Reading> => {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { bytes, cids: await cidsOfBytes(bytes) };
});
