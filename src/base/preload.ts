// Each read of a Blob crosses to another process. A small file is read once, for all of its readers.
import { type Bytes, cutBytes } from './bytes.ts';

/** Room for a camera's JPEG. */
export const PRELOAD_BYTES = 32 * 1024 * 1024;
/** A reader that never has to wait would keep a page from drawing, and from being cancelled. */
const UNPAUSED_BYTES = 1024 * 1024;

const preloaded = new WeakMap<Blob, Promise<Bytes>>();

async function read(blob: Blob): Promise<Bytes> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** One read for all. It gives nothing if a file has gone or changed, and each must be read alone. */
async function readTogether(files: Blob[]): Promise<Bytes[] | undefined> {
  const sizes = files.map(({ size }) => size);
  const bytes = await read(new Blob(files)).catch(() => undefined);
  if (bytes?.length !== sizes.reduce((sum, size) => sum + size, 0)) return undefined;
  return cutBytes(bytes, sizes).map((part) => part.slice());
}

/** Keeps those of the files that are small in memory, until the function that this returns is called. */
export function preload(...files: Blob[]): () => void {
  const small = files.filter((file) => file.size <= PRELOAD_BYTES && !preloaded.has(file));
  const together = small.length > 1 ? readTogether(small) : undefined;
  const releases = small.map((file, index) =>
    preloadFrom(file, together?.then((parts) => parts?.[index] ?? read(file)) ?? read(file)),
  );
  return () => releases.forEach((release) => release());
}

/** The same for a file that is being read elsewhere. */
export function preloadFrom(file: Blob, reading: Promise<Bytes>): () => void {
  // Each reader hears of a failure.
  reading.catch(() => undefined);
  preloaded.set(file, reading);
  return () => void preloaded.delete(file);
}

/** A part of any file, or all of it. It may be shared, so copy what is to be changed or kept. */
export async function readPart(file: Blob, start = 0, length = file.size): Promise<Bytes> {
  const whole = preloaded.get(file);
  if (whole) return (await whole).subarray(start, start + length);
  return read(start === 0 && length >= file.size ? file : file.slice(start, start + length));
}

/** Any file, in order. Its chunks may be shared too. */
export async function* readStream(file: Blob): AsyncGenerator<Bytes> {
  if (!preloaded.has(file)) return yield* file.stream();
  yield await readPart(file, 0, UNPAUSED_BYTES);
  if (file.size > UNPAUSED_BYTES) yield* file.slice(UNPAUSED_BYTES).stream();
}
