// What the user took out of the wallet, so that an older backup does not put it back.
import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64Url, toUtf8 } from '../base/bytes.ts';
import type { CollectionName } from './model.ts';
import type { Wallet } from './wallet.ts';

/** Their rows grant trust or access. Any other row is data, which a restore exists to bring back. */
const DECISIONS: CollectionName[] = [
  'sites',
  'sources',
  'signers',
  'trustLists',
  'contexts',
  'settings',
];

/** Call it within the transaction that deletes the rows, before it does. */
export async function noteRemovals(
  wallet: Wallet,
  name: CollectionName,
  keys: string[],
): Promise<void> {
  if (!DECISIONS.includes(name)) return;
  const held = await wallet.collections[name].getMany(keys);
  await wallet.removals.put(Array.from(held.keys(), (key) => [markOf(name, key), true] as const));
}

/** Those of the keys whose rows were once removed. Call it within a transaction. */
export async function removedAmong(
  wallet: Wallet,
  name: CollectionName,
  keys: string[],
): Promise<Set<string>> {
  if (!DECISIONS.includes(name)) return new Set();
  const marks = await wallet.removals.getMany(keys.map((key) => markOf(name, key)));
  return new Set(keys.filter((key) => marks.has(markOf(name, key))));
}

/** A hash, so that the wallet keeps no readable list of what the user wanted gone. */
function markOf(name: CollectionName, key: string): string {
  return toBase64Url(sha256(toUtf8(`${name} ${key}`)));
}
