import type { Bytes } from '../../base/bytes.ts';
import { seal, unseal } from '../../base/seal.ts';
import { deflateIfWorthwhile, inflate } from './deflate.ts';

export const RECORDS = 'records';

/** All that a record's key says is which table, which part of a page, and which page. */
export type Address = [table: string, part: string, page: number];

/** The second record of a page that cannot be derived again. These are what the replica holds. */
export function isMirror([, part]: Address): boolean {
  return part === 'mirror';
}

/** Sealed bytes as they are, or deflated first. Format 1 has only the former. */
export type Sealed = Bytes | { deflated: Bytes };

/** A page and its mirror are the same bytes, and are deflated once. */
const deflations = new WeakMap<Bytes, Promise<Bytes | undefined>>();

export async function sealRecord(key: CryptoKey, address: Address, plain: Bytes): Promise<Sealed> {
  const place = address.join('/');
  const deflation = deflations.get(plain) ?? deflateIfWorthwhile(plain);
  deflations.set(plain, deflation);
  const deflated = await deflation;
  if (!deflated) return seal(key, place, plain);
  return { deflated: await seal(key, `${place}/deflated`, deflated) };
}

/** Gives nothing for a record that is missing or damaged. */
export async function unsealRecord(
  key: CryptoKey,
  address: Address,
  record: unknown,
): Promise<Bytes | undefined> {
  const bytes = bytesOf(record);
  if (!bytes) return undefined;
  const place = address.join('/');
  if (bytes === record) return unseal(key, place, bytes);
  const opened = await unseal(key, `${place}/deflated`, bytes);
  return opened && inflate(opened);
}

export function bytesOf(record: Sealed): Bytes;
export function bytesOf(record: unknown): Bytes | undefined;
export function bytesOf(record: unknown): Bytes | undefined {
  const bytes = (record as { deflated?: unknown } | null | undefined)?.deflated ?? record;
  return bytes instanceof Uint8Array ? (bytes as Bytes) : undefined;
}

export function sizeOf(records: unknown[]): number {
  return records.reduce<number>((sum, record) => sum + (bytesOf(record)?.length ?? 0), 0);
}
