import {
  BlobReader,
  type EntryGetDataOptions,
  type FileEntry,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { attestedFile, Malformed, notACredential, refusalFor } from '../../malformed.ts';
import { isLitter } from '../litter.ts';
import { isWaczPart } from '../other-kinds.ts';
import { type Pieces, type Source, within } from './container.ts';

export async function* contentOf(
  entry: FileEntry,
  options: EntryGetDataOptions,
): AsyncGenerator<Uint8Array> {
  const pipe = new TransformStream<Uint8Array, Uint8Array>();
  const reader = pipe.readable.getReader();
  const unpacked = entry.getData(pipe.writable, options);
  // A failure before the first byte never reaches the stream.
  unpacked.catch(() => reader.cancel().catch(() => undefined));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    await unpacked;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

async function* splitEntry(entry: FileEntry, split: Source['split']): Pieces {
  try {
    yield* split(contentOf(entry, { checkSignature: true }));
  } catch {
    const fault = entry.encrypted ? 'has a password' : 'is damaged or packed in an unusual way';
    const message = `This file in the ZIP ${fault}; unpack it with another program first.`;
    yield { refusal: refusalFor(new Malformed('unreadable', message)) };
  }
}

async function listZip(file: Blob): Promise<FileEntry[]> {
  const zip = new ZipReader(new BlobReader(file), {
    useWebWorkers: false,
    filenameValidation: 'tolerant',
  });
  const all = await zip.getEntries().catch(() => {
    throw new Malformed(
      'truncated',
      'This ZIP file is cut off or damaged; get the whole of it again.',
    );
  });
  const entries = all.filter(
    (entry): entry is FileEntry => !entry.directory && !isLitter(entry.filename),
  );
  if (entries.length === 0) throw notACredential('This ZIP file is empty');
  const names = entries.map(({ filename }) => filename);
  if (
    names.includes('datapackage.json') &&
    (names.length > 2 || names.some((name) => /\.wa(?:cz|rc)\b/.test(name))) &&
    names.every(isWaczPart)
  )
    throw attestedFile('a web archive');
  // Entries that share their bytes can unpack without end.
  if (entries.reduce((sum, entry) => sum + entry.compressedSize, 0) > file.size) {
    throw new Malformed(
      'too-large',
      'This ZIP file claims to hold more than its size allows; get a clean copy.',
    );
  }
  return entries;
}

export async function* splitZip(
  { blob, onRead }: NonNullable<Source['file']>,
  split: Source['split'],
): Pieces {
  for (const entry of await listZip(blob)) {
    yield* within(entry.filename, splitEntry(entry, split));
    onRead(entry.compressedSize);
  }
}
