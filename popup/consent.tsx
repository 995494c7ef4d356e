import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { t } from '../src/i18n/text.ts';
import type { Queue } from '../src/messaging/calls.ts';
import { askAgainIfStopped, call } from '../src/messaging/worker.ts';
import { useLockState } from '../src/ui/hooks/lock-state.ts';
import { useLoad } from '../src/ui/hooks/use-load.ts';
import { mount } from '../src/ui/mount.tsx';
import { WhenUnlocked } from '../src/ui/safekeeping/unlock.tsx';
import { Decision } from './consent/decision.tsx';
import { RequestReview } from './consent/request-review.tsx';
import './consent/consent.css';

function Consent(): JSX.Element | null {
  const queue = useQueue();
  const { state, error } = useLockState();
  const id = queue?.ids[0];
  if (!queue || !id) return null;
  const { origin, ids } = queue;
  const disconnect = (): void => void call('changeSite', { origin, change: { connected: false } });
  return (
    <main class="consent">
      <header class="stack tight">
        <div class="row muted small">
          <img src="../icons/32.png" alt="" width="16" height="16" />
          <span class="grow">{t('consentFrom')}</span>
          {ids.length > 1 && (
            <span class="badge">{t('consentWaiting', { total: ids.length })}</span>
          )}
          <button
            type="button"
            class="link"
            title={t('consentDisconnectHint')}
            onClick={disconnect}
          >
            {t('siteDisconnect')}
          </button>
        </div>
        <h1 class="untrusted">{origin}</h1>
      </header>
      <WhenUnlocked>
        <RequestReview key={id} id={id} />
      </WhenUnlocked>
      {(state === 'locked' || error !== undefined) && <Decision id={id} />}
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
