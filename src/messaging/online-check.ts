import { ask } from './worker.ts';

export interface OnlineCheck {
  /** Sent with each batch, so that the worker asks each address once for all of them. */
  checkId: string;
  end: () => void;
}

/** Cancelling ends it too, and with it the worker's wait for a slow or busy server. */
export function beginOnlineCheck(signal: AbortSignal): OnlineCheck {
  const checkId = crypto.randomUUID();
  function end(): void {
    signal.removeEventListener('abort', end);
    // This fails only if the worker has stopped, which ends the check as well.
    ask('endOnlineCheck', { checkId }).catch(() => {});
  }
  signal.addEventListener('abort', end);
  return { checkId, end };
}
