import { sha256 } from '@noble/hashes/sha2.js';
import browser from 'webextension-polyfill';
import { toHex, toUtf8 } from '../src/base/bytes.ts';
import { createQueue } from '../src/base/queue.ts';
import type { Queue } from '../src/messaging/calls.ts';
import { NOT_ALLOWED, type Outcome, type PortRequest } from '../src/messaging/site-request.ts';
import type { Delivery } from '../src/openid/verifier/response.ts';
import { type LinkRequest, siteOf, type VerifierRequest } from '../src/openid/verifier/verifier.ts';
import type { Asked } from '../src/presentation/read-request.ts';
import { RequestError } from '../src/presentation/request-error.ts';

// Session storage holds each origin's window and the ids of its requests. A page's request is held
// by the document that made it, which hands it over again to each new worker. A link's request has
// no document, so it is kept with its id.

export interface Pending {
  origin: string;
  asked: Asked | VerifierRequest | LinkRequest;
  reply: (outcome: Outcome | 'accepted') => void;
  /** Aborts when the document that asked is gone. */
  closed: AbortSignal;
}

export interface Kept {
  request: LinkRequest;
  /** The addresses for which the user lent host access. */
  borrowed: string[];
  /** Set from the moment that the answer may have left. */
  delivery?: Delivery;
}

interface StoredQueue extends Queue {
  kept: Record<string, Kept>;
}

const MAX_WAITING_PER_SITE = 10;
const MAX_WINDOWS = 8;
/** A document that has not come back to a new worker by then went away with the old one. */
const HANDOVER_MS = 10_000;
const WINDOW_SIZE = { width: 580, height: 720 };

const inOrder = createQueue();
const pending = new Map<string, Pending>();
const changes = new EventTarget();
const keptListeners: ((settled: Kept, waiting: Kept[]) => void)[] = [];

export function keepRequestsAnswered(): void {
  browser.windows.onRemoved.addListener((closedId) => {
    void settleWhere((_, { windowId }) => windowId === closedId, NOT_ALLOWED);
  });
  const isOrphan = (id: string, { kept }: StoredQueue): boolean => !pending.has(id) && !kept[id];
  setTimeout(() => void settleWhere(isOrphan, NOT_ALLOWED), HANDOVER_MS);
}

/** Runs when the user is done with a link's request. Register at the top level. */
export function onKeptSettled(listener: (settled: Kept, waiting: Kept[]) => void): void {
  keptListeners.push(listener);
}

/** Puts a request before the user, in its origin's one window. */
export function enqueue(request: Pending, sent: PortRequest): Promise<void> {
  const { origin, reply, closed } = request;
  // Bound to the content, so that nothing else can take the place of what the user is looking at.
  const id = toHex(sha256(toUtf8(JSON.stringify([origin, sent.nonce, sent.kind, sent.text]))));
  return inOrder(async () => {
    const queues = await readQueues();
    if (!queues.some(({ ids }) => ids.includes(id))) {
      if (sent.resumed || closed.aborted) return reply(NOT_ALLOWED);
      await join(queues, origin, id);
      await browser.storage.session.set({ queues });
    }
    pending.set(id, request);
    changes.dispatchEvent(new Event('change'));
    reply('accepted');
    const cancel = (): void => void settle(id, NOT_ALLOWED);
    if (closed.aborted) cancel();
    else closed.addEventListener('abort', cancel);
  });
}

/** Puts a link's request before the user, in the window of the origin that gets the answer. */
export function enqueueKept(kept: Kept): Promise<void> {
  return inOrder(async () => {
    const [queues, id] = [await readQueues(), crypto.randomUUID()];
    const queue = await join(queues, siteOf(kept.request), id);
    queue.kept[id] = kept;
    await browser.storage.session.set({ queues });
    if (queue.ids.length > 1) await browser.windows.update(queue.windowId, { focused: true });
  });
}

export async function keptRequest(id: string): Promise<Kept | undefined> {
  return (await inOrder(readQueues)).find(({ kept }) => kept[id])?.kept[id];
}

/** False if the request has been settled. */
export function noteDelivery(id: string, delivery: Delivery | undefined): Promise<boolean> {
  return inOrder(async () => {
    const queues = await readQueues();
    const kept = queues.find((queue) => queue.kept[id])?.kept[id];
    if (!kept) return false;
    kept.delivery = delivery;
    await browser.storage.session.set({ queues });
    return true;
  });
}

export async function queueOf(windowId: number): Promise<Queue | undefined> {
  const stored = (await inOrder(readQueues)).find((queue) => queue.windowId === windowId);
  if (!stored) return undefined;
  const { kept, ...queue } = stored;
  const first = kept[queue.ids[0] ?? ''];
  if (!first) return queue;
  return {
    ...queue,
    link: { foundOn: first.request.foundOn, isAnswered: Boolean(first.delivery) },
  };
}

/** The request, unless it has been settled. A new worker waits for its document to hand it over. */
export async function pendingRequest(id: string): Promise<Pending | undefined> {
  for (;;) {
    const changed = new Promise((wake) => changes.addEventListener('change', wake, { once: true }));
    const queue = (await inOrder(readQueues)).find(({ ids }) => ids.includes(id));
    const asked = queue?.kept[id]?.request;
    if (asked)
      return { origin: queue.origin, asked, reply() {}, closed: new AbortController().signal };
    if (!queue || pending.has(id)) return pending.get(id);
    await changed;
  }
}

export function settle(id: string, outcome: Outcome): Promise<void> {
  return settleWhere((other) => other === id, outcome);
}

/** Refuses the requests of an origin's pages. A link's is the user's own doing, and stays. */
export function refuseAll(origin: string, outcome: Outcome): Promise<void> {
  return settleWhere((id, queue) => queue.origin === origin && !queue.kept[id], outcome);
}

function settleWhere(
  isSettled: (id: string, queue: StoredQueue) => boolean,
  outcome: Outcome,
): Promise<void> {
  return inOrder(async () => {
    const queues = await readQueues();
    const settled = queues.flatMap((queue) => queue.ids.filter((id) => isSettled(id, queue)));
    if (settled.length === 0) return;
    for (const id of settled) {
      pending.get(id)?.reply(outcome);
      pending.delete(id);
    }
    const ended = queues.flatMap(({ kept }) => settled.flatMap((id) => kept[id] ?? []));
    for (const queue of queues) {
      queue.ids = queue.ids.filter((id) => !settled.includes(id));
      for (const id of settled) delete queue.kept[id];
    }
    await browser.storage.session.set({ queues: queues.filter(({ ids }) => ids.length > 0) });
    changes.dispatchEvent(new Event('change'));
    const waiting = queues.flatMap(({ kept }) => Object.values(kept));
    for (const kept of ended) for (const listener of keptListeners) listener(kept, waiting);
    for (const { windowId, ids } of queues) {
      // The user may have closed it already.
      if (ids.length === 0) await browser.windows.remove(windowId).catch(() => {});
    }
  });
}

/** Adds the id to its origin's queue, which gets a window if it is new. */
async function join(queues: StoredQueue[], origin: string, id: string): Promise<StoredQueue> {
  let queue = queues.find((other) => other.origin === origin);
  if (queue ? queue.ids.length >= MAX_WAITING_PER_SITE : queues.length >= MAX_WINDOWS)
    throw new RequestError('NotAllowedError', 'Too many requests are waiting for the user.');
  if (!queue) queues.push((queue = { origin, windowId: await openWindow(), ids: [], kept: {} }));
  queue.ids.push(id);
  return queue;
}

async function readQueues(): Promise<StoredQueue[]> {
  const { queues = [] } = await browser.storage.session.get('queues');
  return queues as StoredQueue[];
}

async function openWindow(): Promise<number> {
  const url = browser.runtime.getURL('popup/consent.html');
  const { id } = await browser.windows.create({ url, type: 'popup', ...WINDOW_SIZE });
  return id ?? browser.windows.WINDOW_ID_NONE;
}
