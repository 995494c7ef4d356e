// The user's own keys. Their table is no collection, so no call that takes a collection's name reaches it.
import { issuerOfSeed, newSeed, readPem, signingKeyOf, writePem } from '../attest/signing-key.ts';
import { fromBase64, toBase64 } from '../base/bytes.ts';
import type { SigningKey } from '../credential/sign.ts';
import { WalletError } from './errors.ts';
import { transaction } from './transaction.ts';
import type { StoredSigningKey, Wallet } from './wallet.ts';

const FIRST_KEY_NAME = 'My signing key';
const MAX_NAME_LENGTH = 100;

/** A signing key without its secret. */
export interface OwnKey {
  /** As verdicts name it: `urn:authattr:pubkey:` and the public key. */
  issuer: string;
  /** Known to this wallet only. No attestation carries it. */
  name: string;
  /** When it was made or imported. */
  createdAt: string;
  retiredAt?: string;
}

/** The oldest first. */
export function listSigningKeys(wallet: Wallet): Promise<OwnKey[]> {
  return transaction(wallet, async () => {
    const keys: OwnKey[] = [];
    for (const [issuer, row] of await wallet.signingKeys.all())
      keys.push(await describe(wallet, issuer, row));
    return keys;
  });
}

export function createSigningKey(wallet: Wallet, name: string): Promise<OwnKey> {
  return transaction(wallet, () => add(wallet, newSeed(), name));
}

/** A key that is held already stays as it is, retired or not. */
export function importSigningKey(wallet: Wallet, pem: string, name: string): Promise<OwnKey> {
  return transaction(wallet, () => add(wallet, readPem(pem), name));
}

export function exportSigningKey(wallet: Wallet, issuer: string): Promise<string> {
  return transaction(wallet, async () => writePem(fromBase64((await rowOf(wallet, issuer)).seed)));
}

export function renameSigningKey(wallet: Wallet, issuer: string, typed: string): Promise<void> {
  return transaction(wallet, async () => {
    const { signers } = wallet.collections;
    const name = checkedName(typed);
    await wallet.signingKeys.put([[issuer, { ...(await rowOf(wallet, issuer)), name }]]);
    await signers.put([[issuer, { ...(await signers.get(issuer)), name }]]);
  });
}

export function retireSigningKey(wallet: Wallet, issuer: string): Promise<void> {
  return transaction(wallet, async () => {
    const row = await rowOf(wallet, issuer);
    await wallet.signingKeys.put([[issuer, { retiredAt: wallet.clock().toISOString(), ...row }]]);
  });
}

/**
 * The key that is to sign, within a transaction. If none is named it is the only one in use, which
 * is made if need be. Between several the wallet never guesses: one may be a pseudonym.
 */
export async function keyInUse(
  wallet: Wallet,
  named?: string,
): Promise<{ issuer: string; key: SigningKey }> {
  const issuer = named ?? (await onlyIssuer(wallet));
  const { seed, retiredAt } = await rowOf(wallet, issuer);
  if (retiredAt) throw new WalletError('key-retired');
  return { issuer, key: await signingKeyOf(fromBase64(seed)) };
}

/** Adds the keys that the wallet lacks. One that either side has retired stays retired. */
export function restoreSigningKeys(wallet: Wallet, rows: StoredSigningKey[]): Promise<void> {
  return transaction(wallet, async () => {
    for (const restored of rows) {
      // Filed by its seed, whatever the backup calls it, so that it cannot replace another key.
      const issuer = await issuerOfSeed(fromBase64(restored.seed));
      const held = await wallet.signingKeys.get(issuer);
      await wallet.signingKeys.put([[issuer, { ...restored, ...held }]]);
      if (!held && !restored.retiredAt) await trustAsOwn(wallet, issuer, restored.name);
    }
  });
}

async function onlyIssuer(wallet: Wallet): Promise<string> {
  const [only, ...others] = [...(await wallet.signingKeys.all())].flatMap(([issuer, row]) =>
    row.retiredAt ? [] : issuer,
  );
  if (others.length > 0) throw new WalletError('choose-key');
  return only ?? (await add(wallet, newSeed(), FIRST_KEY_NAME)).issuer;
}

async function add(wallet: Wallet, seed: Uint8Array, typed: string): Promise<OwnKey> {
  const [name, issuer] = [checkedName(typed), await issuerOfSeed(seed)];
  const held = await wallet.signingKeys.get(issuer);
  if (held) return describe(wallet, issuer, held);
  const row = { seed: toBase64(seed), name, createdAt: wallet.clock().toISOString() };
  await wallet.signingKeys.put([[issuer, row]]);
  await trustAsOwn(wallet, issuer, name);
  return describe(wallet, issuer, row);
}

/** An ordinary signer, so that every view knows it. What the user has said of it before stands. */
async function trustAsOwn(wallet: Wallet, issuer: string, name: string): Promise<void> {
  const { signers } = wallet.collections;
  await signers.put([[issuer, { name, trust: 'trusted', ...(await signers.get(issuer)) }]]);
}

/** The key may have been renamed as a signer, and that is the name that the views show. */
async function describe(wallet: Wallet, issuer: string, row: StoredSigningKey): Promise<OwnKey> {
  const { createdAt, retiredAt } = row;
  const name = (await wallet.collections.signers.get(issuer))?.name ?? row.name;
  return { issuer, name, createdAt, ...(retiredAt && { retiredAt }) };
}

async function rowOf(wallet: Wallet, issuer: string): Promise<StoredSigningKey> {
  const row = await wallet.signingKeys.get(issuer);
  if (!row) throw new WalletError('no-such-key');
  return row;
}

function checkedName(typed: string): string {
  const name = typed.trim();
  if (name === '' || name.length > MAX_NAME_LENGTH) throw new WalletError('bad-key-name');
  return name;
}
