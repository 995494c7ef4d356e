// Carries a page's requests to the worker. It may run on another port of a connected host, so it
// neither speaks nor listens to the page until the worker has vouched for this exact origin.
import browser from 'webextension-polyfill';
import type { ContentScriptCalls } from '../messaging/calls.ts';
import { type Caller, send } from '../messaging/send.ts';
import type { Disconnection, SiteRequest } from '../messaging/site-request.ts';
import { emit, listen } from './page-events.ts';
import { isReplayOrigin, relayRequest } from './relay-request.ts';

const callWorker = send as Caller<ContentScriptCalls>;
const GREETING_ATTEMPTS = 3;

const pending = new Map<number, AbortController>();
let connection: AbortController | undefined;

async function greet(): Promise<void> {
  for (let attempt = 0; attempt < GREETING_ATTEMPTS; attempt++) {
    const connected = await callWorker('greet', {}).catch(() => undefined);
    if (connected) return connect();
    if (connected === false) return connection && disconnect();
  }
}

function connect(): void {
  if (!connection) {
    const { signal } = (connection = new AbortController());
    listen('ask', ({ id, kind, text }) => void relay(id, { kind, text }), signal);
    listen('abort', ({ id }) => pending.get(id)?.abort(), signal);
  }
  emit('connected', null);
}

function disconnect(): void {
  connection?.abort();
  connection = undefined;
  emit('disconnected', null);
  cancelPending();
}

async function relay(id: number, request: SiteRequest): Promise<void> {
  const cancellation = new AbortController();
  pending.set(id, cancellation);
  const outcome = await relayRequest(request, cancellation.signal);
  pending.delete(id);
  emit('outcome', { id, outcome });
}

function cancelPending(): void {
  for (const cancellation of pending.values()) cancellation.abort();
}

async function reportReplay(): Promise<void> {
  if (await isReplayOrigin()) await callWorker('reportReplay', {}).catch(() => {});
}

function start(): void {
  addEventListener('pagehide', cancelPending);
  // The site may have been disconnected while this page was in the back/forward cache.
  addEventListener('pageshow', ({ persisted, isTrusted }) => {
    if (persisted && isTrusted) void greet();
  });
  browser.runtime.onMessage.addListener((message: unknown) => {
    if ((message as Partial<Disconnection> | null)?.disconnected === location.origin) disconnect();
  });
  void reportReplay();
  addEventListener('load', () => void reportReplay(), { once: true });
}

// Connecting injects this script into open tabs, where it may be running already.
const world = globalThis as { greetWallet?: typeof greet };
if (!world.greetWallet) start();
void (world.greetWallet ??= greet)();
