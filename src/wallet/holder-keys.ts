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

type Bound = Pick<Examination, 'verdict' | 'details' | 'identity'>;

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
  const filed = new Map(added.map(({ row, key }) => [thumbprintOf(key.publicJwk), row]));
  await transaction(wallet, async () => {
    // A backup may be older than a key's reservation.
    const held = await wallet.holderKeys.getMany([...filed.keys()]);
    await wallet.holderKeys.put([...filed].filter(([name]) => !held.get(name)?.credentials));
  });
  return added.map(({ key }) => key);
}

/**
 * Keeps each free key that these name for them alone. Anyone who has seen a public key can name it
 * in a credential of their own, and an answer signed with it would tell them whose wallet this is.
 */
export async function reserveHolderKeys(wallet: Wallet, issued: Bound[]): Promise<void> {
  const byKey = new Map<string, string[]>();
  for (const credential of issued) {
    for (const { thumbprint } of await holdersNamedBy(credential))
      byKey.set(thumbprint, [...(byKey.get(thumbprint) ?? []), credential.identity]);
  }
  await transaction(wallet, async () => {
    const held = await wallet.holderKeys.getMany([...byKey.keys()]);
    const free = [...held].filter(([, { credentials }]) => !credentials);
    await wallet.holderKeys.put(
      free.map(([name, row]) => [name, { ...row, credentials: byKey.get(name) }]),
    );
  });
}

/** The key that this credential is bound to, if the wallet holds it for that. Not within a transaction. */
export async function holderKeyOf(
  wallet: Wallet,
  credential: Bound,
): Promise<HolderKey | undefined> {
  for (const { thumbprint, subject } of await holdersNamedBy(credential)) {
    const row = await transaction(wallet, () => wallet.holderKeys.get(thumbprint));
    if (row && (row.credentials?.includes(credential.identity) ?? true))
      return { ...(await keyIn(row)), ...(subject && { subject }) };
  }
  return undefined;
}

function keyIn({ algorithm, secret }: StoredHolderKey): Promise<HolderKey> {
  return holderKeyFrom(algorithm, fromBase64(secret));
}
