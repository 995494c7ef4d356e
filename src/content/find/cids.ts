import { CID } from 'multiformats/cid';
import { create as createDigest } from 'multiformats/hashes/digest';
import { fromHex } from '../../base/bytes.ts';
import { canonicalCid, cidOfIdentifier } from '../../base/cid.ts';
import type { Pausable } from '../slices.ts';

const RAW = 0x55;
const DAG_PB = 0x70;
const SHA_256 = 0x12;
const WINDOW = 32_768;
/** More than a CID and the characters around it that decide whether it is one. */
const OVERLAP = 128;
/** With a path after it, a CID names a directory. */
const CID_IN_TEXT =
  /(?<![\w+-])(?:baf[ky][a-z2-7]{55}|BAF[KY][A-Z2-7]{55}|Qm[1-9A-HJ-NP-Za-km-z]{44})(?![\w+]|(?:\.ipfs\.[\w.:-]{1,50})?\/[\w.%~-])/g;

/** The CID as sources know it, if this text is one and can name a file's bytes. */
export function fileCid(text: unknown): string | undefined {
  const cid = typeof text === 'string' ? cidOfIdentifier(text.trim()) : undefined;
  if (cid?.code !== RAW && cid?.code !== DAG_PB) return undefined;
  return cid.version === 0 ? cid.toString() : canonicalCid(cid);
}

/** The raw CID that says the same as this SHA-256 hash. */
export function rawCidOf(hash: unknown): string | undefined {
  const hex = typeof hash === 'string' && /^(?:sha-?256:)?([\da-f]{64})$/i.exec(hash)?.[1];
  return hex ? CID.createV1(RAW, createDigest(SHA_256, fromHex(hex))).toString() : undefined;
}

/** Only the usual spellings count in running text, where a plain hash could pass for a rare one. */
export function* cidsInText(text: string): Pausable<string[]> {
  const cids: string[] = [];
  for (let start = 0; start < text.length; start += WINDOW) {
    const before = Math.min(start, 1);
    const part = text.slice(start - before, start + WINDOW + OVERLAP);
    for (const { 0: match, index } of part.matchAll(CID_IN_TEXT)) {
      const cid = index >= before && index < before + WINDOW && fileCid(match);
      if (cid) cids.push(cid);
    }
    yield;
  }
  return cids;
}
