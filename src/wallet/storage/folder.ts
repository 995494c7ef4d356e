import type { Bytes } from '../../base/bytes.ts';
import { isNamed } from './failure.ts';

/** A folder of the origin private file system (OPFS). It is made when it is first written to. */
export class Folder {
  readonly #path: string[];
  #handle?: FileSystemDirectoryHandle;

  constructor(...path: string[]) {
    this.#path = path;
  }

  async names(): Promise<string[]> {
    const names: string[] = [];
    const list = async (): Promise<void> => {
      for await (const name of (await this.#open()).keys()) names.push(name);
    };
    await ifPresent(list());
    return names;
  }

  /** Gives nothing for a file that is missing or that the disk cannot read. */
  async read(name: string): Promise<Bytes | undefined> {
    try {
      const file = await (await (await this.#open()).getFileHandle(name)).getFile();
      return new Uint8Array(await file.arrayBuffer());
    } catch (error) {
      if (isNamed(error, 'NotFoundError', 'NotReadableError')) return undefined;
      throw error;
    }
  }

  /** Give each file a new name: on a full disk, both browsers can lose a file that they replace. */
  async create(name: string, bytes: Bytes): Promise<void> {
    try {
      const file = await (await this.#open(true)).getFileHandle(name, { create: true });
      const stream = await file.createWritable();
      await stream.write(bytes);
      await stream.close();
    } catch (error) {
      // The folder itself may be what has gone.
      this.#handle = undefined;
      throw error;
    }
  }

  /** Removes files or whole folders, where they exist. */
  async remove(names: string[]): Promise<void> {
    const folder = names.length > 0 ? await ifPresent(this.#open()) : undefined;
    if (!folder) return;
    await Promise.all(
      names.map((name) => ifPresent(folder.removeEntry(name, { recursive: true }))),
    );
  }

  async #open(create = false): Promise<FileSystemDirectoryHandle> {
    if (this.#handle) return this.#handle;
    let handle = await navigator.storage.getDirectory();
    for (const name of this.#path) handle = await handle.getDirectoryHandle(name, { create });
    return (this.#handle = handle);
  }
}

function ifPresent<T>(request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: unknown) => {
    if (isNamed(error, 'NotFoundError')) return undefined;
    throw error;
  });
}
