import { hostPattern } from '../../src/base/host-pattern.ts';
import { call } from '../../src/messaging/worker.ts';
import { REDIRECT_URI } from '../../src/openid/issuer/sign-in.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import type { OpenOffer } from '../../src/wallet/receiving/progress.ts';

/** What the offer's next step must reach or read. */
export function addressesOf({ origins, next }: OpenOffer): string[] {
  return next === 'sign-in' || next === 'end-sign-in' ? [...origins, REDIRECT_URI] : origins;
}

/** Call it before any `await` in a click's handler. */
export async function withHostAccess(
  addresses: string[],
  work: () => Promise<void>,
): Promise<void> {
  await requireHostAccess(addresses);
  await thenRelease(addresses, work());
}

/**
 * The browser keeps its permissions in clear, where they would name an issuer. So each is given
 * back after the work, unless an offer is about to need it.
 */
export async function thenRelease(addresses: string[], work: Promise<void>): Promise<void> {
  try {
    await work;
  } finally {
    const offers = await call('openOffers');
    const needed = offers.filter(isUnderWay).flatMap(addressesOf).map(hostPattern);
    const patterns = addresses.map(hostPattern).filter((pattern) => !needed.includes(pattern));
    await call('releaseHostPatterns', { patterns });
  }
}

function isUnderWay({ next, credentials }: OpenOffer): boolean {
  return next !== 'nothing' && !credentials.some(({ askAt }) => askAt);
}
