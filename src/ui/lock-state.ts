import { useEffect, useState } from 'preact/hooks';
import type { LockState } from '../../background/lock.ts';
import { onNews } from '../messaging/news.ts';
import { lasting } from './lasting.tsx';
import { askAgainIfStopped } from './worker.ts';

interface Known {
  state?: LockState;
  /** For a wallet that cannot be opened at all, such as a newer version's. */
  error?: unknown;
}

/** Read once for the whole page, so that all of it locks at the same moment. */
export const [LockStateKeeper, useLockState] = lasting(() => {
  const [known, setKnown] = useState<Known>({});
  useEffect(() => {
    let latest = 0;
    async function load(): Promise<void> {
      const asked = ++latest;
      const answer = await askAgainIfStopped('lockState').then(
        (state) => ({ state }),
        (error: unknown) => ({ error }),
      );
      if (asked === latest) setKnown(answer);
    }
    void load();
    return onNews(({ topic }) => topic === 'lock' && void load());
  }, []);
  return known;
});
