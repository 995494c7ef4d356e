// Only a thread can write straight to a file. A page's writes are copied through another process.
import type { Bytes } from '../../base/bytes.ts';
import { answerQuestions } from '../../base/thread.ts';

/** The file to open, then what to append to it. */
export type Instruction = FileSystemFileHandle | Bytes | 'close';

interface Access {
  write(bytes: Bytes): number;
  close(): void;
}

let access: Access | undefined;

answerQuestions(async (instruction: Instruction) => {
  if (instruction === 'close') return access?.close();
  if (instruction instanceof FileSystemFileHandle) {
    const file = instruction as unknown as { createSyncAccessHandle(): Promise<Access> };
    access = await file.createSyncAccessHandle();
  } else if (access?.write(instruction) !== instruction.length)
    throw new Error('Only a part was written.');
});
