import type { Bytes } from '../../base/bytes.ts';
import { chunksOf } from '../../base/chunks.ts';
import { CodedError } from '../../base/errors.ts';
import { CHUNK_BYTES, readThrough, type Sliceable } from '../../base/sliceable.ts';
import { Thread } from '../../base/thread.ts';
import { t } from '../../i18n/text.ts';
import type { Instruction } from './thread.entry.ts';

type Writer = Thread<Instruction, void>;

const FOLDER = 'spool';
const AES_BLOCK = 16;
/** Enough that the download need not wait for the disk. */
const WRITES_IN_FLIGHT = 4;

/**
 * A download kept on disk while it is checked, since a ZIP is read from its end. It is encrypted
 * under a key that lives only in this tab, so what a crash leaves behind shows nothing but its size.
 */
export interface Spool {
  /** Every chunk but the last must be a multiple of 16 bytes long. */
  append(chunk: Bytes): Promise<void>;
  finish(): Promise<Sliceable>;
}

export async function withSpool<T>(use: (spool: Spool) => Promise<T>): Promise<T> {
  const name = crypto.randomUUID();
  // The lock tells other tabs that this file is no leftover.
  return navigator.locks.request(name, async () => {
    const root = await navigator.storage.getDirectory();
    const folder = await root.getDirectoryHandle(FOLDER, { create: true });
    await removeLeftovers(folder);
    const handle = await folder.getFileHandle(name, { create: true });
    const writer: Writer = new Thread(
      '/spool-thread.js',
      (cause) => new CodedError('storage-full', t('checkNoRoom'), { cause }),
    );
    try {
      await writer.ask(handle);
      return await use(await encryptedSpool(handle, writer));
    } finally {
      // An open file cannot be removed.
      await writer.ask('close').finally(() => writer.stop());
      await folder.removeEntry(name);
    }
  });
}

/** Removes the files of tabs that were closed in the middle of a check. */
async function removeLeftovers(folder: FileSystemDirectoryHandle): Promise<void> {
  for await (const name of folder.keys()) {
    await navigator.locks.request(name, { ifAvailable: true }, async (lock) => {
      if (lock) await folder.removeEntry(name);
    });
  }
}

async function encryptedSpool(handle: FileSystemFileHandle, writer: Writer): Promise<Spool> {
  const key = await crypto.subtle.generateKey({ name: 'AES-CTR', length: 256 }, false, ['encrypt']);
  let size = 0;
  const writes: Promise<void>[] = [];

  /** Counter mode is its own inverse, and can start at any block. */
  function crypt(bytes: BufferSource, offset: number): Promise<ArrayBuffer> {
    const counter = new DataView(new ArrayBuffer(AES_BLOCK));
    counter.setBigUint64(8, BigInt(offset / AES_BLOCK));
    return crypto.subtle.encrypt({ name: 'AES-CTR', counter, length: 64 }, key, bytes);
  }

  return {
    async append(chunk) {
      const writing = writer.ask(new Uint8Array(await crypt(chunk, size)));
      size += chunk.length;
      if (writes.push(writing) > WRITES_IN_FLIGHT) await writes.shift();
    },
    async finish() {
      await Promise.all(writes);
      await writer.ask('close');
      const file = await handle.getFile();
      async function read(start: number, end: number): Promise<ArrayBuffer> {
        const aligned = start - (start % AES_BLOCK);
        const plain = await crypt(await file.slice(aligned, end).arrayBuffer(), aligned);
        return start === aligned ? plain : plain.slice(start - aligned);
      }
      async function* stream(start: number, end: number): AsyncGenerator<Uint8Array> {
        let at = start - (start % AES_BLOCK);
        for await (const chunk of chunksOf(readThrough(file.slice(at, end)), CHUNK_BYTES)) {
          yield new Uint8Array(await crypt(chunk, at)).subarray(Math.max(start - at, 0));
          at += chunk.length;
        }
      }
      return {
        size,
        slice: (start, end) => ({
          arrayBuffer: () => read(start, end),
          stream: () => stream(start, end),
        }),
      };
    },
  };
}
