import { sha256 } from '@noble/hashes/sha2.js';
import browser from 'webextension-polyfill';
import { toHex, toUtf8 } from '../src/base/bytes.ts';
import { createQueue } from '../src/base/queue.ts';
import type { Queue } from '../src/messaging/calls.ts';
import { NOT_ALLOWED, type Outcome, type PortRequest } from '../src/messaging/site-request.ts';
import type { Asked } from '../src/presentation/read-request.ts';
import { RequestError } from '../src/presentation/request-error.ts';

// Session storage holds each origin's window and the ids of its requests. The requests themselves
// are held by the documents that made them, which hand them over again to each new worker.

export interface Pending {
  origin: string;
  asked: Asked;
  reply: (outcome: Outcome | 'accepted') => void;
  /** Aborts when the document that asked is gone. */
  closed: AbortSignal;
}

const MAX_WAITING_PER_SITE = 10;
const MAX_WINDOWS = 8;
/** A document that has not come back to a new worker by then went away with the old one. */
const HANDOVER_MS = 10_000;
const WINDOW_SIZE = { width: 580, height: 720 };

const inOrder = createQueue();
const pending = new Map<string, Pending>();
const changes = new EventTarget();

export function keepRequestsAnswered(): void {
  browser.windows.onRemoved.addListener((closedId) => {
    void settleWhere((_, { windowId }) => windowId === closedId, NOT_ALLOWED);
  });
  setTimeout(() => void settleWhere((id) => !pending.has(id), NOT_ALLOWED), HANDOVER_MS);
}

/** Puts a request before the user, in its origin's one window. */
export function enqueue(request: Pending, sent: PortRequest): Promise<void> {
  const { origin, reply, closed } = request;
  // Bound to the content, so that nothing else can take the place of what the user is looking at.
  const id = toHex(sha256(toUtf8(JSON.stringify([origin, sent.nonce, sent.kind, sent.text]))));
  return inOrder(async () => {
    const queues = await readQueues();
    const queue = queues.find((other) => other.origin === origin);
    if (!queue?.ids.includes(id)) {
      if (sent.resumed || closed.aborted) return reply(NOT_ALLOWED);
      if (queue ? queue.ids.length >= MAX_WAITING_PER_SITE : queues.length >= MAX_WINDOWS) {
        throw new RequestError('NotAllowedError', 'Too many requests are waiting for the user.');
      }
      if (queue) queue.ids.push(id);
      else queues.push({ origin, windowId: await openWindow(), ids: [id] });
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

export function queueOf(windowId: number): Promise<Queue | undefined> {
  return inOrder(async () => (await readQueues()).find((queue) => queue.windowId === windowId));
}

/** The request, unless it has been settled. A new worker waits for its document to hand it over. */
export async function pendingRequest(id: string): Promise<Pending | undefined> {
  for (;;) {
    const changed = new Promise((wake) => changes.addEventListener('change', wake, { once: true }));
    const queued = (await inOrder(readQueues)).some(({ ids }) => ids.includes(id));
    if (!queued || pending.has(id)) return pending.get(id);
    await changed;
  }
}

export function settle(id: string, outcome: Outcome): Promise<void> {
  return settleWhere((other) => other === id, outcome);
}

export function refuseAll(origin: string, outcome: Outcome): Promise<void> {
  return settleWhere((_, queue) => queue.origin === origin, outcome);
}

function settleWhere(
  isSettled: (id: string, queue: Queue) => boolean,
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
    for (const queue of queues) queue.ids = queue.ids.filter((id) => !settled.includes(id));
    await browser.storage.session.set({ queues: queues.filter(({ ids }) => ids.length > 0) });
    changes.dispatchEvent(new Event('change'));
    for (const { windowId, ids } of queues) {
      // The user may have closed it already.
      if (ids.length === 0) await browser.windows.remove(windowId).catch(() => {});
    }
  });
}

async function readQueues(): Promise<Queue[]> {
  const { queues = [] } = (await browser.storage.session.get('queues')) as { queues?: Queue[] };
  return queues;
}

async function openWindow(): Promise<number> {
  const url = browser.runtime.getURL('popup/consent.html');
  const { id } = await browser.windows.create({ url, type: 'popup', ...WINDOW_SIZE });
  return id ?? browser.windows.WINDOW_ID_NONE;
}
