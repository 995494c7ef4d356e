import {
  BlobWriter,
  type Entry,
  ERR_ENCRYPTED,
  ERR_UNSUPPORTED_COMPRESSION,
  ERR_UNSUPPORTED_ENCRYPTION,
  type FileEntry,
  Reader,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { type Bytes, concatBytes, equalBytes, toUtf8 } from '../../../base/bytes.ts';
import { CodedError, hasCode, messageOf } from '../../../base/errors.ts';
import { type ByteStream, chunksOf } from '../../../base/chunks.ts';
import { partOf, readThrough, type Slice, type Sliceable } from '../../../base/sliceable.ts';
import { contentOf } from '../../input/containers/unzip.ts';
import { Malformed } from '../../malformed.ts';
import { hashHere } from '../../../base/hash/here.ts';
import { hashLarge } from '../../../base/hash/platform.ts';

export interface Zip {
  file: Sliceable;
  /** In the order of the directory, without empty folders. A name may come twice. */
  entries: Entry[];
  /** Why another program could find different entries in the same bytes. */
  ambiguity?: string;
}

export interface Content {
  sha256: string;
  size: number;
  /** The first bytes, as many as were asked for. */
  head: Bytes;
}

export interface ReadOptions {
  headLength?: number;
  /** Gives each block of this length to the hash twice. */
  doubledBlock?: number;
  signal?: AbortSignal;
  onRead?: (length: number) => void;
}

const UNSUPPORTED = [ERR_ENCRYPTED, ERR_UNSUPPORTED_COMPRESSION, ERR_UNSUPPORTED_ENCRYPTION];

/** The directory is the only part that is read in one piece, at the length that the file states. */
const MAX_READ_LENGTH = 32 * 1024 * 1024;

/** An archive that is compressed inside its collection must be unpacked to be read by position. */
const MAX_UNPACKED_LENGTH = 128 * 1024 * 1024;

/** Below this, starting a thread takes longer than it saves. */
const LARGE_ENTRY_LENGTH = 8 * 1024 * 1024;

const STORED = 0;

/** Tells a disk that fails from content that is damaged. */
function guarded(file: Sliceable): Sliceable {
  function fail(cause: unknown): never {
    const message = 'The file could not be read. It may have been moved or changed.';
    throw new CodedError('unreadable-file', message, { cause });
  }
  const slice = (start: number, end: number): Slice => ({
    arrayBuffer: () => file.slice(start, end).arrayBuffer().catch(fail),
    async *stream() {
      try {
        yield* readThrough(file.slice(start, end));
      } catch (cause) {
        fail(cause);
      }
    },
  });
  return { size: file.size, slice };
}

class SliceReader extends Reader<Sliceable> {
  readonly #file: Sliceable;

  constructor(file: Sliceable) {
    super(file);
    this.#file = file;
    this.size = file.size;
  }

  override async readUint8Array(offset: number, length: number): Promise<Bytes> {
    const end = Math.min(offset + length, this.size);
    if (end - offset > MAX_READ_LENGTH) {
      throw new Malformed('too-large', 'This ZIP’s directory is over 32 MiB; unpack it first.');
    }
    return new Uint8Array(await this.#file.slice(offset, end).arrayBuffer());
  }
}

export async function openZip(source: Sliceable): Promise<Zip> {
  const file = guarded(source);
  const list = async (strictness: 'strict' | 'tolerant'): Promise<Entry[]> => {
    const options = { useWebWorkers: false, strictness, filenameValidation: 'tolerant' } as const;
    const entries = await new ZipReader(new SliceReader(file), options).getEntries();
    return entries.filter((entry) => !isEmptyFolder(entry));
  };
  try {
    const entries = await list('strict');
    return {
      file,
      entries,
      ambiguity: entries.some(hasTwoNames) ? 'two names for one entry' : undefined,
    };
  } catch (refusal) {
    if (refusal instanceof CodedError) throw refusal;
    const entries = await list('tolerant').catch((cause: unknown) => {
      const message =
        'This is not a whole ZIP file, and its download may have been cut off; get the whole of it again.';
      throw new Malformed('truncated', message, { cause });
    });
    return {
      file,
      entries,
      ambiguity: (refusal as { reason?: string }).reason ?? messageOf(refusal),
    };
  }
}

/** Goes by the name, as a player does, not by attributes. Deflate turns no bytes into two. */
function isEmptyFolder({ filename, compressedSize }: Entry): boolean {
  return filename.endsWith('/') && compressedSize <= 2;
}

/** Some programs take an entry's name from its Unicode Path field, and others ignore that field. */
function hasTwoNames({ extraFieldUnicodePath, filename, rawFilename }: Entry): boolean {
  return extraFieldUnicodePath !== undefined && !equalBytes(toUtf8(filename), rawFilename);
}

/** Where the bytes of an entry that is not compressed lie, once zip.js has checked its header. */
async function storedPart({ file }: Zip, entry: FileEntry): Promise<Sliceable | undefined> {
  const { compressionMethod, encrypted, compressedSize, uncompressedSize } = entry;
  if (compressionMethod !== STORED || encrypted || compressedSize !== uncompressedSize) return;
  const options = { strictness: 'strict', checkOverlappingEntryOnly: true } as const;
  await entry.getData(new WritableStream(), options);
  return entry.localDirectory && partOf(file, entry.localDirectory.dataOffset, compressedSize);
}

async function* doubled(chunks: ByteStream, blockLength: number): AsyncGenerator<Uint8Array> {
  for await (const block of chunksOf(chunks, blockLength)) yield concatBytes(block, block);
}

/** Streams one entry through SHA-256. Throws only when cancelled or when the disk fails. */
export async function readEntry(
  zip: Zip,
  entry: Entry,
  { headLength = 0, doubledBlock, signal, onRead }: ReadOptions,
): Promise<Content | 'damaged' | 'unsupported'> {
  if (entry.directory) return 'damaged';
  const head = new Uint8Array(Math.min(headLength, entry.uncompressedSize));
  let size = 0;
  async function* watched(chunks: ByteStream): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      signal?.throwIfAborted();
      if (size < head.length) head.set(chunk.subarray(0, head.length - size), size);
      size += chunk.length;
      onRead?.(chunk.length);
      yield chunk;
    }
  }

  try {
    // The bulk of an archive is stored, and zip.js's streams take longer over it than the hash does.
    const stored = await storedPart(zip, entry);
    const chunks = watched(
      stored?.slice(0, stored.size).stream() ?? contentOf(entry, { strictness: 'strict' }),
    );
    const hash = stored && stored.size > LARGE_ENTRY_LENGTH ? hashLarge : hashHere;
    const sha256 = await hash(doubledBlock ? doubled(chunks, doubledBlock) : chunks);
    return { sha256, size, head };
  } catch (error) {
    signal?.throwIfAborted();
    if (hasCode(error, 'unreadable-file')) throw error;
    return UNSUPPORTED.includes(messageOf(error)) ? 'unsupported' : 'damaged';
  }
}

/** An entry that `readEntry` has read, as a file. */
export async function openEntry(zip: Zip, name: string, signal?: AbortSignal): Promise<Sliceable> {
  const entry = zip.entries.find(({ filename }) => filename === name) as FileEntry;
  const stored = await storedPart(zip, entry);
  if (stored) return stored;
  if (entry.uncompressedSize <= MAX_UNPACKED_LENGTH)
    return entry.getData(new BlobWriter(), { signal, strictness: 'strict' });
  throw new Malformed(
    'too-large',
    'This archive is compressed inside its collection, and too large to check there; unpack it first.',
  );
}
