import { BlobReader, type FileEntry, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import type { Piece } from '../examination.ts';
import { attestedFile, Malformed, notACredential, refusalFor } from '../malformed.ts';
import { startsAsZip } from './other-kinds.ts';
import { splitCredentials } from './split.ts';

const WACZ_PART =
  /^(?:archive\/.*\.warc(?:\.gz)?|indexes\/.*\.(?:cdxj?|idx)(?:\.gz)?|pages\/\w*[pP]ages\.jsonl|logs\/.*\.log|datapackage(?:-digest)?\.json)$/;

/** What operating systems leave in folders and ZIP files unasked. */
export function isLitter(path: string): boolean {
  return /(?:^|[/\\])(?:__MACOSX[/\\]|\._|\.DS_Store$|\.git(?:$|[/\\])|Thumbs\.db$|desktop\.ini$)/i.test(
    path,
  );
}

/** The pieces of a file inside a ZIP or a folder, each placed by that file's name. */
export async function* within(
  name: string,
  pieces: AsyncIterable<Piece>,
): AsyncGenerator<Piece, void, undefined> {
  for await (const piece of pieces)
    yield { ...piece, place: piece.place ? `${name}, ${piece.place}` : name };
}

async function* contentOf(entry: FileEntry): AsyncGenerator<Uint8Array> {
  const pipe = new TransformStream<Uint8Array, Uint8Array>();
  const reader = pipe.readable.getReader();
  const unpacked = entry.getData(pipe.writable, { checkSignature: true });
  // A failure before the first byte never reaches the stream.
  unpacked.catch(() => reader.cancel().catch(() => undefined));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    await unpacked;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

async function* splitEntry(entry: FileEntry): AsyncGenerator<Piece, void, undefined> {
  try {
    yield* splitCredentials(contentOf(entry));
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
    names.length > 2 &&
    names.every((name) => WACZ_PART.test(name))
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

async function* splitZip(
  file: Blob,
  onRead: (length: number) => void,
): AsyncGenerator<Piece, void, undefined> {
  let entries: FileEntry[];
  try {
    entries = await listZip(file);
  } catch (error) {
    return yield { refusal: refusalFor(error) };
  }
  for (const entry of entries) {
    yield* within(entry.filename, splitEntry(entry));
    onRead(entry.compressedSize);
  }
}

/**
 * `splitCredentials` for a file, which is opened if it is a ZIP. `onRead` is told the length of
 * each part of the file as it is read. Throws only when the file itself cannot be read.
 */
export async function* splitFile(
  file: Blob,
  onRead: (length: number) => void = () => undefined,
): AsyncGenerator<Piece, void, undefined> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of file.stream()) {
      onRead(chunk.length);
      yield chunk;
    }
  }
  const head = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  yield* startsAsZip(head) ? splitZip(file, onRead) : splitCredentials(chunks());
}
