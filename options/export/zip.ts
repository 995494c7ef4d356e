/** An uncompressed ZIP of these files. Their paths must differ. */
export async function zipOf(
  files: Iterable<{ path: string; bytes: Uint8Array }>,
  signal?: AbortSignal,
): Promise<Blob> {
  const { BlobWriter, Uint8ArrayReader, ZipWriter } =
    await import('@zip.js/zip.js/lib/zip-core-custom.js');
  const zip = new ZipWriter(new BlobWriter('application/zip'), {
    level: 0,
    useWebWorkers: false,
    // A ZIP states local time, which would tell its readers the user's time zone.
    lastModDate: new Date(2000, 0, 1),
    extendedTimestamp: false,
  });
  for (const { path, bytes } of files) {
    signal?.throwIfAborted();
    await zip.add(path, new Uint8ArrayReader(bytes));
  }
  return zip.close();
}
