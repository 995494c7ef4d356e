import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../../base/bytes.ts';

/** A Bitcoin block header. It does not state its own height. */
export interface Header {
  bytes: Uint8Array;
  /** As block explorers show it. */
  hash: string;
  /** In the order that a proof computes it. */
  merkleRoot: Uint8Array;
  time: Date;
  /** The difficulty that it states, or 0 if its hash does not meet that. */
  difficulty: number;
}

const EASIEST_TARGET = 0xffff * 2 ** 208;

/**
 * From each year on, about half of the lowest difficulty that Bitcoin has had since. A header
 * states its own difficulty, so without a floor anyone could make one in an instant.
 */
const FLOORS: [year: number, difficulty: number][] = [
  [2009, 1],
  [2011, 7e3],
  [2012, 5e5],
  [2013, 1e6],
  [2014, 5e8],
  [2015, 2e10],
  [2016, 5e10],
  [2017, 1.5e11],
  [2018, 9e11],
  [2019, 2.5e12],
  [2020, 6e12],
  [2022, 1.2e13],
  [2023, 1.7e13],
  [2024, 3.5e13],
  [2025, 5e13],
];

export function readHeader(bytes: Uint8Array): Header | undefined {
  if (bytes.length !== 80) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const hash = toHex(sha256(sha256(bytes)).reverse());
  const bits = view.getUint32(72, true);
  const target = BigInt(bits & 0xffffff) << BigInt(8 * ((bits >>> 24) - 3));
  return {
    bytes,
    hash,
    merkleRoot: bytes.subarray(36, 68),
    time: new Date(view.getUint32(68, true) * 1000),
    difficulty: target > 0n && BigInt(`0x${hash}`) <= target ? EASIEST_TARGET / Number(target) : 0,
  };
}

/** Whether it took the work of a real block of its own year, and of `sinceYear` if that is later. */
export function hasEnoughWork({ time, difficulty }: Header, sinceYear = 0): boolean {
  const dated = time.getUTCFullYear();
  const floor = FLOORS.findLast(([year]) => year <= Math.max(dated, sinceYear));
  return floor !== undefined && dated >= 2009 && difficulty >= floor[1];
}
