import { type Bytes, fromHex, toHex } from '../../base/bytes.ts';
import { type ByteStream, chunksOf } from '../../base/chunks.ts';
import { cidOfDigest } from '../../base/cid.ts';
import { hashLarge } from '../../base/hash/platform.ts';
import { PRELOAD_BYTES, readPart } from '../../base/preload.ts';
import { readThrough } from '../../base/sliceable.ts';
import { dagPbLeaf, rawLeaf, UnixfsTree } from './unixfs.ts';

/** The names that one file's bytes go by. */
export interface FileCids {
  /** CIDv1 of the SHA-256 of the whole file. */
  raw: string;
  /** UnixFS CIDv1 with raw leaves. The same as `raw` for a file of one chunk. */
  unixfsV1: string;
  /** UnixFS CIDv0, the default of `ipfs add`. */
  v0: string;
  /** UnixFS CIDv1 with the dag-pb leaves of `v0`. */
  unixfsDagPb: string;
  /** UnixFS CIDv1 with raw leaves of 1 MiB and 1,024 links, as Storacha and Helia make it. */
  unixfs1MiB: string;
  /** In hexadecimal. */
  sha256: string;
  size: number;
}

type UnixfsCids = Omit<FileCids, 'raw' | 'sha256'>;

export interface CidOptions {
  signal?: AbortSignal;
  onProgress?: (bytesRead: number) => void;
  /** Any other layout than the default gives CIDs that nobody else computes. */
  layout?: typeof LAYOUT;
}

const LAYOUT = { chunkSize: 256 * 1024, maxLinks: 174, maxLargeLinks: 1024 };
const CHUNKS_PER_LARGE_CHUNK = 4;

/** Reads the input once, in constant memory. A cancelled pass throws the signal's own reason. */
export async function computeCids(input: ByteStream, options: CidOptions = {}): Promise<FileCids> {
  const trees = new Trees(options);
  // WebCrypto cannot stream, but it hashes the leaves natively while the whole is hashed elsewhere.
  async function* passing(): AsyncGenerator<Bytes> {
    for await (const largeChunk of chunksOf(input, trees.largeChunkSize)) {
      const adding = trees.add(largeChunk);
      // It is awaited below, unless the hashing of the whole fails first.
      adding.catch(() => undefined);
      yield largeChunk;
      await adding;
    }
  }
  const digest = fromHex(await hashLarge(passing()));
  return withDigest(await trees.cids(), digest);
}

/** The same for bytes in memory, which WebCrypto can hash whole. */
export async function cidsOfBytes(bytes: Bytes, options: CidOptions = {}): Promise<FileCids> {
  const trees = new Trees(options);
  const hashing = crypto.subtle.digest('SHA-256', bytes);
  for (const largeChunk of cut(bytes, trees.largeChunkSize)) await trees.add(largeChunk);
  return withDigest(await trees.cids(), new Uint8Array(await hashing));
}

function withDigest(trees: UnixfsCids, digest: Uint8Array): FileCids {
  const { size, ...cids } = trees;
  return { raw: cidOfDigest(digest), ...cids, sha256: toHex(digest), size };
}

/** An empty file is one empty chunk. */
function cut(bytes: Bytes, chunkSize: number): Bytes[] {
  return Array.from({ length: Math.ceil(bytes.length / chunkSize) || 1 }, (_, at) =>
    bytes.subarray(at * chunkSize, (at + 1) * chunkSize),
  );
}

/** The four UnixFS trees of one file, which share their leaves where they can. */
class Trees {
  readonly largeChunkSize: number;
  readonly #options: CidOptions;
  readonly #v1: UnixfsTree;
  readonly #v0: UnixfsTree;
  readonly #dagPb: UnixfsTree;
  readonly #large: UnixfsTree;
  #size = 0;

  constructor(options: CidOptions) {
    const { chunkSize, maxLinks, maxLargeLinks } = options.layout ?? LAYOUT;
    this.largeChunkSize = CHUNKS_PER_LARGE_CHUNK * chunkSize;
    this.#options = options;
    this.#v1 = new UnixfsTree(1, maxLinks);
    this.#v0 = new UnixfsTree(0, maxLinks);
    this.#dagPb = new UnixfsTree(1, maxLinks);
    this.#large = new UnixfsTree(1, maxLargeLinks);
  }

  /** One large chunk at a time, in order. */
  async add(largeChunk: Bytes): Promise<void> {
    const chunks = cut(largeChunk, this.largeChunkSize / CHUNKS_PER_LARGE_CHUNK);
    const asOneLeaf = rawLeaf(largeChunk);
    const [largeLeaf, rawLeaves, dagPbLeaves] = await Promise.all([
      asOneLeaf,
      Promise.all(chunks.length === 1 ? [asOneLeaf] : chunks.map(rawLeaf)),
      Promise.all(chunks.map(dagPbLeaf)),
    ]);
    await this.#large.add(largeLeaf);
    for (const leaf of dagPbLeaves) await Promise.all([this.#v0.add(leaf), this.#dagPb.add(leaf)]);
    for (const leaf of rawLeaves) {
      this.#options.signal?.throwIfAborted();
      await this.#v1.add(leaf);
      this.#size += leaf.fileSize;
      this.#options.onProgress?.(this.#size);
    }
  }

  async cids(): Promise<UnixfsCids> {
    return {
      unixfsV1: (await this.#v1.root()).toString(),
      v0: (await this.#v0.root()).toString(),
      unixfsDagPb: (await this.#dagPb.root()).toString(),
      unixfs1MiB: (await this.#large.root()).toString(),
      size: this.#size,
    };
  }
}

const hashed = new WeakMap<Blob, Promise<FileCids>>();

/** A Blob cannot change, so it is read once however many ask. Only the first is told of the reading. */
export function cidsOf(
  file: Blob,
  { signal, onRead }: { signal?: AbortSignal; onRead?: (length: number) => void } = {},
): Promise<FileCids> {
  const begun = hashed.get(file);
  if (begun) return begun;
  let told = 0;
  function onProgress(bytesRead: number): void {
    onRead?.(bytesRead - told);
    told = bytesRead;
  }
  const options = { signal, onProgress };
  return rememberCids(
    file,
    file.size <= PRELOAD_BYTES
      ? readPart(file).then((bytes) => cidsOfBytes(bytes, options))
      : computeCids(readThrough(file), options),
  );
}

/** For CIDs that are computed elsewhere. If that fails, the next to ask starts again. */
export function rememberCids(file: Blob, cids: Promise<FileCids>): Promise<FileCids> {
  hashed.set(file, cids);
  cids.catch(() => hashed.delete(file));
  return cids;
}

/** The CIDs of a file for which somebody has asked `cidsOf`. It starts no reading. */
export function begunCidsOf(file: Blob): Promise<FileCids> | undefined {
  return hashed.get(file);
}
