import * as v from 'valibot';
import browser, { type Runtime } from 'webextension-polyfill';
import { isSecureAddress } from '../src/base/secure-address.ts';
import { hasHostAccess } from '../src/messaging/host-permission.ts';
import {
  type Disconnection,
  NOT_ALLOWED,
  NOT_CONNECTED,
  type Outcome,
  type PortRequest,
  REQUEST_KINDS,
  REQUEST_PORT,
} from '../src/messaging/site-request.ts';
import { readRequest } from '../src/presentation/read-request.ts';
import { RequestError } from '../src/presentation/request-error.ts';
import { markReplaying, accessOf } from '../src/wallet/site-gate.ts';
import { fromContent, type Sender } from './dispatch.ts';
import { enqueue, type Pending, refuseAll } from './request-queue.ts';
import { tabsAt } from './site-scripts.ts';
import { onSiteChanged } from './sites.ts';

// The worker's end of the page bridge. Nothing here opens the wallet, so nothing that a site
// learns before the user acts can depend on what it holds, or on whether it is locked.

const PortRequestSchema: v.GenericSchema<PortRequest> = v.object({
  kind: v.picklist(REQUEST_KINDS),
  text: v.string(),
  nonce: v.string(),
  resumed: v.boolean(),
  place: v.object({
    foreignAncestor: v.boolean(),
    opaque: v.boolean(),
    replay: v.nullable(v.boolean()),
  }),
});

const REPLAYS = refusal('This origin replays web archives, whose scripts could ask in its name.');

export const bridgeHandlers = {
  /** Whether the sender's origin is connected. If so, its page has the API by the time it hears. */
  greet: fromContent(v.object({}), async (_, sender) => {
    if (!(await isConnected(originOf(sender)))) return false;
    await browser.scripting.executeScript({
      target: targetOf(sender),
      files: ['/content/page-api.js'],
      world: 'MAIN',
      injectImmediately: true,
    });
    return true;
  }),

  reportReplay: fromContent(v.object({}), (_, sender) => noteReplay(originOf(sender))),
};

export function listenToSites(): void {
  browser.runtime.onConnect.addListener((port) => {
    if (port.name !== REQUEST_PORT) return;
    const closed = new AbortController();
    port.onDisconnect.addListener(() => {
      // Reading it tells Chromium that a page's leaving for the back/forward cache is no fault.
      void browser.runtime.lastError;
      closed.abort();
    });
    port.onMessage.addListener(function first(message: unknown) {
      port.onMessage.removeListener(first);
      void receive(port, message, closed.signal);
    });
  });

  onSiteChanged(async ({ origin, change }) => {
    if (change.connected !== false) return;
    await refuseAll(origin, NOT_CONNECTED);
    const news: Disconnection = { disconnected: origin };
    for (const tabId of await tabsAt(origin)) browser.tabs.sendMessage(tabId, news).catch(() => {});
  });
}

/** Why this origin may not ask, or be answered, at this moment. */
export async function refusalOfOrigin(origin: string): Promise<Outcome | undefined> {
  if (!(await isConnected(origin))) return NOT_CONNECTED;
  if (!isSecureAddress(origin)) return refusal('The wallet answers only HTTPS and loopback pages.');
  return (await accessOf(origin)).replays ? REPLAYS : undefined;
}

async function receive(port: Runtime.Port, message: unknown, closed: AbortSignal): Promise<void> {
  const reply = (outcome: Outcome | 'accepted'): void => {
    if (!closed.aborted) port.postMessage(outcome);
  };
  try {
    const request = v.parse(PortRequestSchema, message);
    const sender = port.sender ?? {};
    const origin = originOf(sender);
    if (request.place.replay) await noteReplay(origin);
    const refused = refusalOfFrame(sender, request.place) ?? (await refusalOfOrigin(origin));
    if (refused) return reply(refused);
    const asked = await read(request, origin);
    await enqueue({ origin, asked, reply, closed }, request);
  } catch (error) {
    reply(
      error instanceof RequestError
        ? { error: { name: error.code, message: error.message } }
        : NOT_ALLOWED,
    );
  }
}

async function read({ kind, text }: PortRequest, origin: string): Promise<Pending['asked']> {
  if (kind !== 'openid4vp-signed') return readRequest({ kind, text }, origin);
  const { readSignedRequest } = await import('../src/openid/verifier/from-page.ts');
  return readSignedRequest(text, origin, new Date());
}

function refusalOfFrame(
  sender: Sender & { origin?: string; documentLifecycle?: string },
  place: PortRequest['place'],
): Outcome | undefined {
  const { tab, frameId, documentLifecycle = 'active' } = sender;
  const origin = originOf(sender);
  if (place.opaque || sender.origin !== origin) {
    return refusal('The wallet does not answer a sandboxed page, whose origin is opaque.');
  }
  if (documentLifecycle !== 'active') return refusal('This page is not being shown.');
  if (place.replay === null) {
    return refusal(
      'The wallet cannot check from this frame whether its origin replays web archives.',
    );
  }
  const atTop = frameId === 0 || (tab?.url !== undefined && new URL(tab.url).origin === origin);
  return atTop && !place.foreignAncestor
    ? undefined
    : refusal('The wallet does not answer a frame inside another origin’s page.');
}

async function isConnected(origin: string): Promise<boolean> {
  return (await accessOf(origin)).connected === true && hasHostAccess(origin);
}

async function noteReplay(origin: string): Promise<void> {
  await markReplaying(origin);
  await refuseAll(origin, REPLAYS);
}

function originOf({ url = 'about:blank' }: Sender): string {
  return new URL(url).origin;
}

/** By document where the browser can, since a frame may have moved on to another origin. */
function targetOf({ tab, frameId = 0, documentId }: Sender & { documentId?: string }): {
  tabId: number;
} {
  const frame = documentId ? { documentIds: [documentId] } : { frameIds: [frameId] };
  return { tabId: tab?.id ?? browser.tabs.TAB_ID_NONE, ...frame };
}

function refusal(message: string): Outcome {
  return { error: { name: 'SecurityError', message } };
}
