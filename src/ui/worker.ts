import type { pageHandlers } from '../../background/handlers.ts';
import { hasCode } from '../base/errors.ts';
import { onNews } from '../messaging/news.ts';
import { type Caller, send } from '../messaging/send.ts';

export type Calls = typeof pageHandlers;

/** Fires `needed` when something that the user asked for waits for the passphrase. */
export const unlocking = new EventTarget();

/** If the attempt finds the wallet locked, this waits until the user unlocks, then makes it again. */
export async function onceUnlocked<T>(attempt: () => Promise<T>): Promise<T> {
  for (;;) {
    const lockChanged = Promise.withResolvers<void>();
    const stopListening = onNews(({ topic }) => topic === 'lock' && lockChanged.resolve());
    try {
      return await attempt();
    } catch (error) {
      if (!hasCode(error, 'locked')) throw error;
      unlocking.dispatchEvent(new Event('needed'));
      await lockChanged.promise;
    } finally {
      stopListening();
    }
  }
}

/** Calls the worker, and waits for the passphrase if need be. */
export const call = ((name: string, input?: unknown): Promise<unknown> =>
  onceUnlocked(() => send(name, input))) as Caller<Calls>;

/** Calls the worker, and throws `locked` rather than wait. For what a view loads by itself. */
export const ask = send as Caller<Calls>;

/** `ask`, for a call that changes nothing and that the user has no way to repeat. */
export const askAgainIfStopped = ((name: string, input?: unknown): Promise<unknown> =>
  send(name, input).catch((error: unknown) => {
    if (hasCode(error, 'worker-stopped')) return send(name, input);
    throw error;
  })) as Caller<Calls>;
