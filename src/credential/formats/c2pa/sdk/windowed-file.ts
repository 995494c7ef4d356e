/**
 * A stand-in for a Blob, which the SDK reads in many small slices through `FileReaderSync`. This
 * replaces that class on the calling thread, and serves the slices from one large window at a time.
 * `windowAt` gives the file's bytes from an offset on, and may reuse or free the window before.
 */
export function windowedFile(size: number, windowAt: (start: number) => Uint8Array): Blob {
  let window: Uint8Array = new Uint8Array();
  let windowStart = 0;

  class FileReaderSync {
    readAsArrayBuffer([start, end]: [number, number]): ArrayBuffer {
      const bytes = new Uint8Array(Math.max(Math.min(end, size) - start, 0));
      for (let filled = 0; filled < bytes.length;) {
        const at = start + filled;
        if (at < windowStart || at >= windowStart + window.length) {
          window = windowAt((windowStart = at));
          if (window.length === 0) throw new Error('The file is shorter than it was.');
        }
        const part = window.subarray(at - windowStart, at - windowStart + bytes.length - filled);
        bytes.set(part, filled);
        filled += part.length;
      }
      return bytes.buffer;
    }
  }

  Object.assign(globalThis, { FileReaderSync });
  const file: unknown = { size, slice: (start: number, end: number) => [start, end] };
  return file as Blob;
}
