/*
 * The keys that received credentials are bound to. Their table is no collection, so no call that
 * takes a collection's name reaches it. None is ever deleted: its credential may come back from the
 * trash, a file or a backup.
 */
import { fromBase64, toBase64 } from '../base/bytes.ts';
import type { Examination } from '../credential/examination.ts';
import {
  type HolderAlgorithm,
  type HolderKey,
  holderKeyFrom,
  holdersNamedBy,
  newHolderSecret,
} from '../credential/keys/holder-key.ts';
import { thumbprintOf } from '../credential/keys/thumbprint.ts';
import { transaction } from './transaction.ts';
import type { StoredHolderKey, Wallet } from './wallet.ts';

/** Resolves once the keys are on disk, so that no issuer is shown a key that could be lost. */
export async function createHolderKeys(
  wallet: Wallet,
  algorithm: HolderAlgorithm,
  count = 1,
): Promise<HolderKey[]> {
  const secrets = await Promise.all(
    Array.from({ length: count }, () => newHolderSecret(algorithm)),
  );
  return addHolderKeys(
    wallet,
    secrets.map((secret) => ({ algorithm, secret: toBase64(secret) })),
  );
}

/** Each is filed by its own thumbprint, so a backup's key cannot replace another. */
export async function addHolderKeys(wallet: Wallet, rows: StoredHolderKey[]): Promise<HolderKey[]> {
  const added = await Promise.all(rows.map(async (row) => ({ row, key: await keyIn(row) })));
  await transaction(wallet, () =>
    wallet.holderKeys.put(added.map(({ row, key }) => [thumbprintOf(key.publicJwk), row])),
  );
  return added.map(({ key }) => key);
}

/** The key that this credential is bound to, if the wallet holds it. Not within a transaction. */
export async function holderKeyOf(
  wallet: Wallet,
  examination: Pick<Examination, 'verdict' | 'details'>,
): Promise<HolderKey | undefined> {
  for (const { thumbprint, subject } of await holdersNamedBy(examination)) {
    const row = await transaction(wallet, () => wallet.holderKeys.get(thumbprint));
    if (row) return { ...(await keyIn(row)), ...(subject && { subject }) };
  }
  return undefined;
}

function keyIn({ algorithm, secret }: StoredHolderKey): Promise<HolderKey> {
  return holderKeyFrom(algorithm, fromBase64(secret));
}
