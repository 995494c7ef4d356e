import { fetchPrivately } from '../src/messaging/private-fetch.ts';
import { type Possession, possessionOf } from '../src/wallet/possession.ts';
import {
  checkArrivalOnline,
  discardArrival,
  type Received,
  saveArrival,
  type Waiting,
  waitingCredentials,
} from '../src/wallet/receiving/arrivals.ts';
import { collect } from '../src/wallet/receiving/collect.ts';
import {
  beginSignIn,
  discardOffer,
  endSignIn,
  lookUpOffer,
  openOffer,
} from '../src/wallet/receiving/issuances.ts';
import { countUnfinished, type OpenOffer, openOffers } from '../src/wallet/receiving/progress.ts';
import { fetchForCheck } from './online-checks.ts';
import { openWallet } from './session.ts';

/**
 * Receiving by OpenID4VCI, for the extension's own pages alone. A call that was interrupted can be
 * made again, and goes on from what was committed. None gives a page a key, a code or a token.
 */
export const receivingHandlers = {
  openOffers: async (): Promise<OpenOffer[]> => openOffers(await openWallet()),

  waitingCredentials: async (): Promise<Waiting[]> => waitingCredentials(await openWallet()),

  countUnfinished: async (): Promise<number> => countUnfinished(await openWallet()),

  async possessionOf({ id }: { id: string }): Promise<Possession | undefined> {
    return possessionOf(await openWallet(), id);
  },

  /** Keeps the offer in a link under a new id, and asks nobody. */
  async openOffer(input: { id: string; link: string; foundOn?: string }): Promise<void> {
    await openOffer(await openWallet(), input);
  },

  /** Fetches the offer and the metadata, as far as the origins that the user was `shown` reach. */
  async lookUpOffer(input: { id: string; shown: string[] }): Promise<void> {
    await lookUpOffer(await openWallet(), input, fetchPrivately);
  },

  /** Gives the address to open in a tab. */
  async beginSignIn({ id }: { id: string }): Promise<string> {
    return beginSignIn(await openWallet(), id, fetchPrivately);
  },

  /** Takes the address at which a sign-in ended. Throws `wrong-state` if it is not this offer's. */
  async endSignIn({ id, address }: { id: string; address: string }): Promise<void> {
    await endSignIn(await openWallet(), id, address);
  },

  /** Claims the offer, or asks again for what is still to come. What arrives is then waiting. */
  async collectOffer(input: { id: string; txCode?: string }): Promise<void> {
    await collect(await openWallet(), input, fetchPrivately);
  },

  async discardOffer({ id }: { id: string }): Promise<void> {
    await discardOffer(await openWallet(), id);
  },

  async checkArrivalOnline({
    id,
    checkId,
    allowHosts,
  }: {
    id: string;
    checkId?: string;
    allowHosts?: string[];
  }): Promise<Received[]> {
    const network = { fetch: fetchForCheck(checkId), allowHosts };
    return checkArrivalOnline(await openWallet(), id, network);
  },

  async saveArrival({ id }: { id: string }): Promise<Received[]> {
    return saveArrival(await openWallet(), id);
  },

  async discardArrival({ id }: { id: string }): Promise<void> {
    await discardArrival(await openWallet(), id);
  },
};
