// Runs in the page's own world, on a connected origin only. It holds nothing and decides nothing.
import { NOT_CONNECTED, type Outcome, type SiteRequest } from '../messaging/site-request.ts';
import { answerDigitalCredentials } from './digital-credentials.ts';
import { emit, listen } from './page-events.ts';

const BRIDGE_TIMEOUT_MS = 30_000;

const connection = new AbortController();
/** Whether the bridge is listening. It is not until the worker has vouched for this origin. */
const bridged = Promise.withResolvers<boolean>();

async function ask(
  kind: SiteRequest['kind'],
  input: unknown,
  signal?: AbortSignal,
): Promise<unknown> {
  const text = JSON.stringify(input) ?? 'null';
  const connected = (await bridged.promise) && !connection.signal.aborted;
  signal?.throwIfAborted();
  const outcome = connected ? await outcomeOf({ kind, text }, signal) : NOT_CONNECTED;
  if ('answer' in outcome) return JSON.parse(outcome.answer);
  const { name, message } = outcome.error;
  throw name === 'TypeError' ? new TypeError(message) : new DOMException(message, name);
}

function outcomeOf(request: SiteRequest, signal?: AbortSignal): Promise<Outcome> {
  const id = Math.random();
  const settled = new AbortController();
  return new Promise<Outcome>((resolve, reject) => {
    const abort = (): void => {
      reject(signal?.reason as Error);
      emit('abort', { id });
    };
    signal?.addEventListener('abort', abort, { signal: settled.signal });
    listen('outcome', (reply) => reply.id === id && resolve(reply.outcome), settled.signal);
    listen('disconnected', () => resolve(NOT_CONNECTED), settled.signal);
    emit('ask', { ...request, id });
  }).finally(() => settled.abort());
}

function install(): void {
  const { signal } = connection;
  const value = Object.freeze({
    request: (request: unknown) => ask('vcalm', request),
    store: (credentials: unknown) => ask('store', credentials),
  });
  Object.defineProperty(window, 'attestationWallet', { value, configurable: true, writable: true });
  signal.addEventListener('abort', () => Reflect.deleteProperty(window, 'attestationWallet'));
  answerDigitalCredentials(ask, signal);
  listen('connected', () => bridged.resolve(true), signal);
  listen('disconnected', () => connection.abort(), signal);
  signal.addEventListener('abort', () => bridged.resolve(false));
  setTimeout(() => bridged.resolve(false), BRIDGE_TIMEOUT_MS);

  // Not at once: the page's own scripts must have had their chance to listen.
  const announce = (): void => void dispatchEvent(new Event('attestationwallet:ready'));
  if (document.readyState !== 'loading') announce();
  else document.addEventListener('DOMContentLoaded', announce, { once: true, signal });
}

if (!Object.hasOwn(window, 'attestationWallet')) install();
