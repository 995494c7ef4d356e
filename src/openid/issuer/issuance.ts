// All that is known of one offer, as JSON, so that any step can be taken up again by a new worker.
import type { Fetch } from '../../base/download.ts';
import { checkAddress } from '../request.ts';
import type { Order } from './credential.ts';
import type { Route } from './exchange.ts';
import { fetchIssuer, fetchServer, type Issuer, type Server } from './metadata.ts';
import { fetchOffer, type Offer, offerIn } from './offer.ts';
import type { SignIn } from './sign-in.ts';
import type { Token } from './token.ts';

/** Each member is filled in after the one above it. */
export interface Issuance {
  /** The origin of the page that showed the link. */
  foundOn?: string;
  offerAddress?: string;
  offer?: Offer;
  issuer?: Issuer;
  server?: Server;
  signIn?: SignIn;
  token?: Token;
  orders?: Order[];
}

/** Reads a link and asks nobody. Throws if the first address in it must not be asked. */
export function issuanceFrom(link: string, page?: string): Issuance {
  const foundOn = page === undefined ? undefined : (URL.parse(page)?.origin ?? 'null');
  const found = offerIn(link);
  checkAddress('offer' in found ? found.offer.issuer : found.offerAddress, [foundOn]);
  return { foundOn, ...found };
}

/** Those that the next steps contact, the issuer's first. The user is shown each beforehand. */
export function originsOf({ offerAddress, offer, issuer, server }: Issuance): string[] {
  const addresses = [
    offer?.issuer ?? offerAddress,
    issuer?.server,
    ...Object.values({ ...issuer?.endpoints, ...server?.endpoints }),
  ];
  return [...new Set(addresses.flatMap((address) => (address ? new URL(address).origin : [])))];
}

export function routeToIssuer({ foundOn, offerAddress, offer }: Issuance, fetch: Fetch): Route {
  return { fetch, ledBy: [foundOn, offerAddress, offer?.issuer] };
}

export function routeToServer(issuance: Issuance, fetch: Fetch): Route {
  return { fetch, ledBy: [...routeToIssuer(issuance, fetch).ledBy, issuance.issuer?.server] };
}

/** Fetches the first that is missing of the offer, the issuer's metadata and its server's. */
export async function lookUpNext(issuance: Issuance, fetch: Fetch): Promise<Issuance> {
  const { offerAddress = '', offer, issuer } = issuance;
  const route = routeToServer(issuance, fetch);
  if (!offer) {
    const fetched = await fetchOffer(offerAddress, route);
    checkAddress(fetched.issuer, route.ledBy);
    return { ...issuance, offer: fetched };
  }
  if (!issuer) return { ...issuance, issuer: await fetchIssuer(offer, route) };
  return { ...issuance, server: await fetchServer(issuer.server, offer.grant, route) };
}
