import { useEffect, useState } from 'preact/hooks';
import type { LockState } from '../../messaging/calls.ts';
import { onNews } from '../../messaging/news.ts';
import { askAgainIfStopped } from '../../messaging/worker.ts';
import { createProvider } from './create-provider.tsx';

interface Known {
  state?: LockState;
  /** For a wallet that cannot be opened at all, such as a newer version's. */
  error?: unknown;
  /** Rises each time that the wallet is found newly locked. */
  timesLocked: number;
}

/** Read once for the whole page, so that all of it locks at the same moment. */
export const [LockStateProvider, useLockState] = createProvider(() => {
  const [known, setKnown] = useState<Known>({ timesLocked: 0 });
  useEffect(() => {
    let latest = 0;
    async function load(): Promise<void> {
      const asked = ++latest;
      const answer = await askAgainIfStopped('lockState').then(
        (state) => ({ state }),
        (error: unknown) => ({ state: undefined, error }),
      );
      if (asked !== latest) return;
      setKnown(({ state, timesLocked }) => ({
        ...answer,
        timesLocked: timesLocked + Number(answer.state === 'locked' && state !== 'locked'),
      }));
    }
    void load();
    return onNews(({ topic }) => topic === 'lock' && void load());
  }, []);
  return known;
});
