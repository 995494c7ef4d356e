import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import type { Queue } from '../src/messaging/calls.ts';
import { askAgainIfStopped } from '../src/messaging/worker.ts';
import { useLockState } from '../src/ui/hooks/lock-state.ts';
import { useLoad } from '../src/ui/hooks/use-load.ts';
import { mount } from '../src/ui/mount.tsx';
import { WhenUnlocked } from '../src/ui/safekeeping/unlock.tsx';
import { Decision } from './consent/decision.tsx';
import { Delivery } from './consent/delivery.tsx';
import { Heading } from './consent/heading.tsx';
import { RequestReview } from './consent/request-review.tsx';
import './consent/consent.css';

function Consent(): JSX.Element | null {
  const queue = useQueue();
  const { state, error } = useLockState();
  const id = queue?.ids[0];
  if (!queue || !id) return null;
  return (
    <main class="consent">
      <Heading key={`heading ${id}`} queue={queue} id={id} />
      {queue.link?.isAnswered ? (
        <Delivery key={id} id={id} host={new URL(queue.origin).host} />
      ) : (
        <>
          <WhenUnlocked>
            <RequestReview key={id} id={id} />
          </WhenUnlocked>
          {(state === 'locked' || error !== undefined) && <Decision id={id} />}
        </>
      )}
    </main>
  );
}

/** This window's origin and requests. Its address names neither, since the browser records that. */
function useQueue(): Queue | undefined {
  const [version, setVersion] = useState(0);
  useEffect(() => {
    const reload = (): void => setVersion((before) => before + 1);
    browser.storage.session.onChanged.addListener(reload);
    return () => browser.storage.session.onChanged.removeListener(reload);
  }, []);
  return useLoad(async () => {
    const { id: windowId = browser.windows.WINDOW_ID_NONE } = await browser.windows.getCurrent();
    const queue = await askAgainIfStopped('requestQueue', { windowId });
    // Restored by the browser from an earlier run, with nobody waiting.
    if (!queue) window.close();
    return queue;
  }, [version]).data;
}

mount(<Consent />);
