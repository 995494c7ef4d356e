// The offers that the user has opened and that still have something to give.
import type { Fetch } from '../../base/download.ts';
import { IssuanceError } from '../../openid/issuer/errors.ts';
import {
  type Issuance,
  issuanceFrom,
  lookUpNext,
  originsOf,
  routeToServer,
} from '../../openid/issuer/issuance.ts';
import type { Issuer, Server } from '../../openid/issuer/metadata.ts';
import type { Offer } from '../../openid/issuer/offer.ts';
import { codeIn, endsSignIn, requestSignIn } from '../../openid/issuer/sign-in.ts';
import { WalletError } from '../errors.ts';
import { transaction } from '../transaction.ts';
import type { Wallet } from '../wallet.ts';

/** An issuance of which all has been looked up. */
export type Known = Issuance & { offer: Offer; issuer: Issuer; server: Server };

/** Keeps the offer, and asks nobody. The caller makes the id, so that it can repeat the call. */
export function openOffer(
  wallet: Wallet,
  { id, link, foundOn }: { id: string; link: string; foundOn?: string },
): Promise<void> {
  return transaction(wallet, async () => {
    if (await wallet.issuances.get(id)) return;
    await wallet.issuances.put([[id, issuanceFrom(link, foundOn)]]);
  });
}

/** Learns what is offered, and stops short of any origin that the user has not been `shown`. */
export function lookUpOffer(
  wallet: Wallet,
  { id, shown }: { id: string; shown: string[] },
  fetch: Fetch,
): Promise<void> {
  return wallet.inOrderOfReceiving(async () => {
    let issuance = await issuanceOf(wallet, id);
    while (!issuance.server && originsOf(issuance).every((origin) => shown.includes(origin))) {
      // An offer's address may answer only once.
      issuance = await wallet.store.keepOpenFor(async () =>
        keep(wallet, id, await lookUpNext(issuance, fetch)),
      );
    }
  });
}

/** Gives the address at which the user signs in. Any earlier sign-in for this offer is void. */
export function beginSignIn(wallet: Wallet, id: string, fetch: Fetch): Promise<string> {
  return wallet.inOrderOfReceiving(async () => {
    const issuance = await knownIssuance(wallet, id);
    const { grant } = issuance.offer;
    const { address, signIn } = await requestSignIn(
      { ...issuance, issuerState: grant.type === 'sign-in' ? grant.issuerState : undefined },
      routeToServer(issuance, fetch),
    );
    await keep(wallet, id, { ...issuance, signIn });
    return address;
  });
}

/** Keeps the code in the address at which a sign-in ended. Each sign-in takes one answer. */
export function endSignIn(wallet: Wallet, id: string, address: string): Promise<void> {
  return wallet.inOrderOfReceiving(async () => {
    const { signIn, ...issuance } = await knownIssuance(wallet, id);
    if (!signIn || signIn.code || !endsSignIn(address, signIn))
      throw new IssuanceError('wrong-state');
    let code: string | undefined;
    try {
      code = codeIn(address, issuance.server);
    } finally {
      await keep(wallet, id, code ? { ...issuance, signIn: { ...signIn, code } } : issuance);
    }
  });
}

export function discardOffer(wallet: Wallet, id: string): Promise<void> {
  return wallet.inOrderOfReceiving(() => transaction(wallet, () => wallet.issuances.delete([id])));
}

/** Throws if it has nothing that the wallet can take, so that its code is not spent in vain. */
export async function knownIssuance(wallet: Wallet, id: string): Promise<Known> {
  const { offer, issuer, server, ...rest } = await issuanceOf(wallet, id);
  if (!offer || !issuer || !server) throw new WalletError('offer-not-open');
  const obstacles = issuer.configurations.map(({ obstacle }) => obstacle);
  if (obstacles[0] && obstacles.every(Boolean)) throw new IssuanceError(obstacles[0]);
  return { ...rest, offer, issuer, server };
}

export async function keep<Kept extends Issuance>(
  wallet: Wallet,
  id: string,
  issuance: Kept,
): Promise<Kept> {
  await transaction(wallet, () => wallet.issuances.put([[id, issuance]]));
  return issuance;
}

async function issuanceOf(wallet: Wallet, id: string): Promise<Issuance> {
  const issuance = await transaction(wallet, () => wallet.issuances.get(id));
  if (!issuance) throw new WalletError('offer-not-open');
  return issuance;
}
