import { varint } from 'multiformats';
import { CID, type Version } from 'multiformats/cid';
import * as raw from 'multiformats/codecs/raw';
import { create as createDigest } from 'multiformats/hashes/digest';
import type { MultihashDigest } from 'multiformats/hashes/interface';
import { sha256 } from 'multiformats/hashes/sha2';
import { type Bytes, concatBytes, lengthOf } from '../../base/bytes.ts';
import { hashParts } from '../../base/hash/parts.ts';

const DAG_PB = 0x70;

// Protocol Buffers tags of a dag-pb node, of its links, and of the UnixFS message in its data.
const NODE = { data: 0x0a, link: 0x12 };
const LINK = { hash: 0x0a, name: 0x12, treeSize: 0x18 };
const UNIXFS = { type: 0x08, data: 0x12, fileSize: 0x18, blockSize: 0x20 };
const TYPE_FILE = numberField(UNIXFS.type, 2);

interface Link {
  cid: CID;
  /** The bytes of the file below this link. */
  fileSize: number;
  /** The bytes of all blocks below it. */
  treeSize: number;
}

/** A chunk's block, hashed. Trees of either CID version can share it. */
export interface Leaf extends Omit<Link, 'cid'> {
  code: number;
  digest: MultihashDigest;
}

export async function rawLeaf(chunk: Bytes): Promise<Leaf> {
  const { length } = chunk;
  return { code: raw.code, digest: await sha256.digest(chunk), fileSize: length, treeSize: length };
}

export async function dagPbLeaf(chunk: Bytes): Promise<Leaf> {
  const block = leafNode(chunk);
  const digest = createDigest(sha256.code, await hashParts('SHA-256', block));
  return { code: DAG_PB, digest, fileSize: chunk.length, treeSize: lengthOf(block) };
}

/**
 * The root CID of a balanced UnixFS tree, built leaf by leaf without keeping any block.
 * ipfs-unixfs-importer, which the tests compare it with, makes one tree from one reading of a file,
 * and so would hash the same leaves once for each tree that has them.
 */
export class UnixfsTree {
  readonly #version: Version;
  readonly #maxLinks: number;
  /** The links that have no parent yet, by height. */
  readonly #levels: Link[][] = [];

  constructor(version: Version, maxLinks: number) {
    this.#version = version;
    this.#maxLinks = maxLinks;
  }

  async add({ code, digest, ...sizes }: Leaf): Promise<void> {
    await this.#append(0, { cid: CID.create(this.#version, code, digest), ...sizes });
  }

  /** Ends the tree, which needs at least one chunk: an empty file is one empty chunk. */
  async root(): Promise<CID> {
    for (const [height, links] of this.#levels.entries()) {
      const [only, another] = links;
      if (only && !another && height === this.#levels.length - 1) return only.cid;
      await this.#append(height + 1, await this.#parentOf(links));
    }
    throw new RangeError('A UnixFS tree needs at least one chunk.');
  }

  async #append(height: number, link: Link): Promise<void> {
    const links = (this.#levels[height] ??= []);
    if (links.length === this.#maxLinks) {
      await this.#append(height + 1, await this.#parentOf(links.splice(0)));
    }
    links.push(link);
  }

  async #parentOf(links: Link[]): Promise<Link> {
    const fileSize = links.reduce((sum, link) => sum + link.fileSize, 0);
    const block = branchNode(links, fileSize);
    return {
      cid: CID.create(this.#version, DAG_PB, await sha256.digest(block)),
      fileSize,
      treeSize: links.reduce((sum, link) => sum + link.treeSize, block.length),
    };
  }
}

function leafNode(chunk: Bytes): Uint8Array[] {
  const data = chunk.length > 0 ? bytesField(UNIXFS.data, chunk) : [];
  return bytesField(NODE.data, TYPE_FILE, ...data, numberField(UNIXFS.fileSize, chunk.length));
}

function branchNode(links: Link[], fileSize: number): Bytes {
  const linkFields = links.flatMap(({ cid, treeSize }) =>
    bytesField(
      NODE.link,
      ...bytesField(LINK.hash, cid.bytes),
      ...bytesField(LINK.name),
      numberField(LINK.treeSize, treeSize),
    ),
  );
  const sizes = links.map((link) => numberField(UNIXFS.blockSize, link.fileSize));
  const data = bytesField(NODE.data, TYPE_FILE, numberField(UNIXFS.fileSize, fileSize), ...sizes);
  return concatBytes(...linkFields, ...data);
}

/** Left in parts, so that a chunk is copied once however deeply it is framed. */
function bytesField(tag: number, ...parts: Uint8Array[]): Uint8Array[] {
  return [numberField(tag, lengthOf(parts)), ...parts];
}

function numberField(tag: number, value: number): Uint8Array {
  const bytes = new Uint8Array(1 + varint.encodingLength(value));
  bytes[0] = tag;
  return varint.encodeTo(value, bytes, 1);
}
