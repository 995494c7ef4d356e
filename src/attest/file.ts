import { createSHA256 } from 'hash-wasm';
import mime from 'mime';
import { CID } from 'multiformats/cid';
import * as raw from 'multiformats/codecs/raw';
import * as Digest from 'multiformats/hashes/digest';
import { sha256 } from 'multiformats/hashes/sha2';
import { toHex } from '../base/bytes.ts';
import type { ByteStream } from '../base/chunks.ts';
import type { FileCids } from '../credential/binding/cids.ts';
import type { Value } from '../credential/verdict.ts';
import type { Draft } from './draft.ts';

/** What attesting needs of a file's bytes. `computeCids` gives it too, among its other CIDs. */
export type HashedFile = Pick<FileCids, 'raw' | 'sha256' | 'size'>;

/** Reads the input once, in constant memory. A cancelled pass throws the signal's own reason. */
export async function hashFile(input: ByteStream, signal?: AbortSignal): Promise<HashedFile> {
  const hash = await createSHA256();
  let size = 0;
  for await (const chunk of input) {
    signal?.throwIfAborted();
    hash.update(chunk);
    size += chunk.length;
  }
  const digest = hash.digest('binary');
  const cid = CID.createV1(raw.code, Digest.create(sha256.code, digest));
  return { raw: cid.toString(), sha256: toHex(digest), size };
}

/**
 * What is proposed for any file, under Starling's names. A browser's `File` serves as the second
 * argument. Where that states no type, the name's extension decides.
 */
export function fileAttributes(
  { sha256, size }: HashedFile,
  { name, type }: { name?: string; type?: string },
): Record<string, Value> {
  return {
    ...(name && { file_name: name }),
    media_type: type || mediaTypeOf(name ?? ''),
    file_size: size,
    sha256,
  };
}

/** One draft for each attribute. */
export function draftsAbout(subject: string, attributes: Record<string, Value>): Draft[] {
  return Object.entries(attributes).map(([attribute, value]) => ({ subject, attribute, value }));
}

function mediaTypeOf(name: string): string {
  const extension = /\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  if (extension === 'wacz') return 'application/wacz';
  return mime.getType(extension) ?? 'application/octet-stream';
}
