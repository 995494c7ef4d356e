// Receives from test/support/issuer.js into a wallet without a browser, as the view does.
import { randomUUID } from 'node:crypto';
import { saveArrival, waitingCredentials } from '../../src/wallet/receiving/arrivals.ts';
import { collect } from '../../src/wallet/receiving/collect.ts';
import { lookUpOffer, openOffer } from '../../src/wallet/receiving/issuances.ts';
import { openOffers } from '../../src/wallet/receiving/progress.ts';

/** Opens a link and continues past each origin that is shown. Gives the open offer. */
export async function lookUp(wallet, link, { foundOn, fetch = globalThis.fetch } = {}) {
  const id = randomUUID();
  await openOffer(wallet, { id, link, foundOn });
  for (;;) {
    const offer = (await openOffers(wallet)).find((one) => one.id === id);
    if (offer.next !== 'look-up') return offer;
    await lookUpOffer(wallet, { id, shown: offer.origins }, fetch);
  }
}

/** Claims a pre-authorised offer of one credential and saves it. Gives what was saved. */
export async function receive(wallet, link) {
  await collect(wallet, await lookUp(wallet, link), fetch);
  const [{ id }] = await waitingCredentials(wallet);
  return (await saveArrival(wallet, id))[0];
}
