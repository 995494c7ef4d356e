// Requests that come as a link: opening one, and posting what the user decides.
import { messageOf } from '../src/base/errors.ts';
import { hostPattern } from '../src/base/host-pattern.ts';
import type { JsonObject } from '../src/base/json.ts';
import { hasHostAccess } from '../src/messaging/host-permission.ts';
import { fetchPrivately } from '../src/messaging/private-fetch.ts';
import { addressesAskedBy } from '../src/openid/verifier/link.ts';
import {
  ACCESS_DENIED,
  deliver,
  type Delivery,
  responseTo,
} from '../src/openid/verifier/response.ts';
import { type ResponseTarget, siteOf } from '../src/openid/verifier/verifier.ts';
import { hostAccessHandlers } from './host-access.ts';
import {
  enqueueKept,
  type Kept,
  keptRequest,
  noteDelivery,
  onKeptSettled,
} from './request-queue.ts';
import { warnUnlessLocked } from './session.ts';
import { stayAwakeFor } from './stay-awake.ts';

const INTERRUPTED = {
  failure:
    'The browser interrupted the wallet while it was sending your answer, which may or may not have arrived.',
};

const underWay = new Map<string, Promise<unknown>>();

export const linkRequestHandlers = {
  /** Fetches and checks the request, and opens the consent window. Gives the site that it is for. */
  async openRequestLink({ link, foundOn }: { link: string; foundOn?: string }): Promise<string> {
    const { openRequestLink } = await import('../src/openid/verifier/from-link.ts');
    const request = await openRequestLink(link, {
      fetch: fetchPrivately,
      now: new Date(),
      foundOn,
    });
    const borrowed = [...addressesAskedBy(link, foundOn), request.target.address];
    await enqueueKept({ request, borrowed });
    return siteOf(request);
  },

  /** What came of the answer, once that is known. */
  async deliveryOf({ id }: { id: string }): Promise<Delivery | undefined> {
    await underWay.get(id);
    return (await keptRequest(id))?.delivery;
  },

  /** After a failed delivery, puts the request before the user again. */
  async reviewAgain({ id }: { id: string }): Promise<void> {
    await noteDelivery(id, undefined);
  },
};

export function closeLinkRequests(): void {
  onKeptSettled((settled, waiting) => {
    stayAwakeFor(close(settled, waiting)).catch(warnUnlessLocked);
  });
}

/** The outcome is kept with the request, where the consent window finds it. */
export async function postAnswer(
  id: string,
  target: ResponseTarget,
  response: JsonObject,
): Promise<void> {
  async function post(): Promise<void> {
    // This note is what remains if the worker stops before it can write the next.
    if (!(await noteDelivery(id, INTERRUPTED))) return;
    const delivery = await deliver(target, response, fetchPrivately).catch((error: unknown) => ({
      failure: messageOf(error),
    }));
    await noteDelivery(id, delivery);
  }
  const posting = post().finally(() => underWay.delete(id));
  underWay.set(id, posting);
  await posting;
}

/**
 * Declining, closing the window and holding no match all end here, and so look alike. A refusal is
 * not worth a permission prompt, so a host that the wallet may not reach hears nothing.
 */
async function close({ request, borrowed, delivery }: Kept, waiting: Kept[]): Promise<void> {
  if (!delivery && (await hasHostAccess(request.target.address))) {
    // Nothing of the user's is at stake if it does not arrive.
    await responseTo(request, ACCESS_DENIED)
      .then((response) => deliver(request.target, response, fetchPrivately))
      .catch(() => {});
  }
  const needed = waiting.flatMap((other) => other.borrowed).map(hostPattern);
  const patterns = borrowed.map(hostPattern).filter((pattern) => !needed.includes(pattern));
  await hostAccessHandlers.releaseHostPatterns({ patterns });
}
