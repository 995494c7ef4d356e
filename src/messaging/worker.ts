import { hasCode } from '../base/errors.ts';
import type { PageCalls } from './calls.ts';
import { onNews } from './news.ts';
import { type Caller, send } from './send.ts';

/** How much of what the user asked for waits for the passphrase. Fires `change`. */
export const waiting = Object.assign(new EventTarget(), { count: 0 });

/** If the attempt finds the wallet locked, this waits until the user unlocks, then makes it again. */
export async function onceUnlocked<T>(attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    signal?.throwIfAborted();
    const { promise: changed, resolve } = Promise.withResolvers<unknown>();
    const stopListening = onNews(({ topic }) => topic === 'lock' && resolve(topic));
    signal?.addEventListener('abort', resolve);
    try {
      return await attempt();
    } catch (error) {
      if (!hasCode(error, 'locked')) throw error;
      await listedAsWaiting(changed);
    } finally {
      stopListening();
      signal?.removeEventListener('abort', resolve);
    }
  }
}

async function listedAsWaiting(wait: Promise<unknown>): Promise<void> {
  const count = (change: number): void => {
    waiting.count += change;
    waiting.dispatchEvent(new Event('change'));
  };
  count(1);
  await wait;
  count(-1);
}

/** Calls the worker, and waits for the passphrase if need be, unless the work is called off. */
export function callUntil(signal?: AbortSignal): Caller<PageCalls> {
  return ((name: string, input?: unknown): Promise<unknown> =>
    onceUnlocked(() => send(name, input), signal)) as Caller<PageCalls>;
}

export const call = callUntil();

/** Calls the worker, and throws `locked` rather than wait. For what a view loads by itself. */
export const ask = send as Caller<PageCalls>;

/** `ask`, for a call that changes nothing and that the user has no way to repeat. */
export const askAgainIfStopped = ((name: string, input?: unknown): Promise<unknown> =>
  send(name, input).catch((error: unknown) => {
    if (hasCode(error, 'worker-stopped')) return send(name, input);
    throw error;
  })) as Caller<PageCalls>;
