import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { fromBase64, randomBytes, toBase64, toUtf8 } from '../base/bytes.ts';
import type { Identity } from './model.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

const WALLET_SECRET = '';

/**
 * The seed of the holder's key at one origin, derived from the wallet's secret. It is stored on
 * first use, so that it survives a restore into a wallet that has another secret.
 */
export function holderSeed(wallet: Wallet, origin: string): Promise<Uint8Array> {
  return transaction(wallet, async () => {
    const identity =
      (await wallet.collections.identities.get(origin)) ?? (await derive(wallet, origin));
    return fromBase64(identity.secret);
  });
}

/** From now on the site sees a holder that it cannot link to the earlier one. */
export async function resetIdentity(wallet: Wallet, origin: string): Promise<void> {
  await transaction(wallet, () => derive(wallet, origin, randomBytes(32)));
}

/** Which of two identities for one origin lives on: the latest reset, or else the longest known. */
export function survivingIdentity(a: Identity, b: Identity): Identity {
  const [older, newer] = a.createdAt <= b.createdAt ? [a, b] : [b, a];
  return newer.reset ? newer : older;
}

async function derive(wallet: Wallet, origin: string, salt?: Uint8Array): Promise<Identity> {
  const { identities } = wallet.collections;
  const createdAt = wallet.clock().toISOString();
  const root = (await identities.get(WALLET_SECRET)) ?? {
    secret: toBase64(randomBytes(32)),
    createdAt,
  };
  const seed = hkdf(sha256, fromBase64(root.secret), salt, toUtf8(`holder key for ${origin}`), 32);
  const identity = { secret: toBase64(seed), createdAt, ...(salt && { reset: true }) };
  await identities.put([
    [WALLET_SECRET, root],
    [origin, identity],
  ]);
  return identity;
}
