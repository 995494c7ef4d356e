import { createSHA256 } from 'hash-wasm';
import { type Bytes, toHex } from '../../base/bytes.ts';
import { type ByteStream, chunksOf } from '../../base/chunks.ts';
import { cidOfDigest } from '../../base/cid.ts';
import { PRELOAD_BYTES, readPart } from '../../base/preload.ts';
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
  const { chunkSize } = options.layout ?? LAYOUT;
  const whole = await createSHA256();
  const largeChunks = chunksOf(input, CHUNKS_PER_LARGE_CHUNK * chunkSize);
  // WebCrypto cannot stream, but it hashes the leaves natively while this thread hashes the whole.
  const trees = await unixfsCidsOf(largeChunks, options, (chunk) => whole.update(chunk));
  return withDigest(trees, whole.digest('binary'));
}

/** The same for bytes in memory, which WebCrypto can hash whole. */
async function cidsOfBytes(bytes: Bytes, options: CidOptions): Promise<FileCids> {
  const largeChunks = cut(bytes, CHUNKS_PER_LARGE_CHUNK * LAYOUT.chunkSize);
  const [trees, digest] = await Promise.all([
    unixfsCidsOf(largeChunks, options),
    crypto.subtle.digest('SHA-256', bytes),
  ]);
  return withDigest(trees, new Uint8Array(digest));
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

/** `meanwhile` is given each large chunk while its leaves are being hashed. */
async function unixfsCidsOf(
  largeChunks: AsyncIterable<Bytes> | Iterable<Bytes>,
  { signal, onProgress, layout = LAYOUT }: CidOptions,
  meanwhile?: (largeChunk: Bytes) => unknown,
): Promise<UnixfsCids> {
  const { chunkSize, maxLinks, maxLargeLinks } = layout;
  const v1 = new UnixfsTree(1, maxLinks);
  const v0 = new UnixfsTree(0, maxLinks);
  const dagPb = new UnixfsTree(1, maxLinks);
  const large = new UnixfsTree(1, maxLargeLinks);
  let size = 0;

  for await (const largeChunk of largeChunks) {
    const chunks = cut(largeChunk, chunkSize);
    const asOneLeaf = rawLeaf(largeChunk);
    const hashing = Promise.all([
      asOneLeaf,
      Promise.all(chunks.length === 1 ? [asOneLeaf] : chunks.map(rawLeaf)),
      Promise.all(chunks.map(dagPbLeaf)),
    ]);
    meanwhile?.(largeChunk);
    const [largeLeaf, rawLeaves, dagPbLeaves] = await hashing;
    await large.add(largeLeaf);
    for (const leaf of dagPbLeaves) await Promise.all([v0.add(leaf), dagPb.add(leaf)]);
    for (const leaf of rawLeaves) {
      signal?.throwIfAborted();
      await v1.add(leaf);
      size += leaf.fileSize;
      onProgress?.(size);
    }
  }

  return {
    unixfsV1: (await v1.root()).toString(),
    v0: (await v0.root()).toString(),
    unixfsDagPb: (await dagPb.root()).toString(),
    unixfs1MiB: (await large.root()).toString(),
    size,
  };
}

const hashed = new WeakMap<Blob, Promise<FileCids>>();

/** A Blob cannot change, so it is read once however many ask. Only the first is told of the reading. */
export function cidsOf(
  file: Blob,
  { signal, onRead }: { signal?: AbortSignal; onRead?: (length: number) => void } = {},
): Promise<FileCids> {
  let cids = hashed.get(file);
  if (cids) return cids;
  let told = 0;
  function onProgress(bytesRead: number): void {
    onRead?.(bytesRead - told);
    told = bytesRead;
  }
  const options = { signal, onProgress };
  cids =
    file.size <= PRELOAD_BYTES
      ? readPart(file).then((bytes) => cidsOfBytes(bytes, options))
      : computeCids(file.stream(), options);
  hashed.set(file, cids);
  cids.catch(() => hashed.delete(file));
  return cids;
}

/** The CIDs of a file for which somebody has asked `cidsOf`. It starts no reading. */
export function begunCidsOf(file: Blob): Promise<FileCids> | undefined {
  return hashed.get(file);
}
