import type { JSX } from 'preact';
import { t } from '../src/i18n/text.ts';
import { openOptions } from '../src/messaging/destination.ts';
import { Icon } from '../src/ui/controls/icon.tsx';
import { useLockState } from '../src/ui/hooks/lock-state.ts';
import { RemovalProvider, UndoNotice } from '../src/ui/library/removal.tsx';
import { mount } from '../src/ui/mount.tsx';
import { LockButton, UnlockForm, WhenUnlocked } from '../src/ui/safekeeping/unlock.tsx';
import { ThisPage } from './page/this-page.tsx';
import { usePage } from './page/use-page.ts';
import { SiteControls, useActiveSite } from './site-controls.tsx';
import { TabFile } from './tab-file.tsx';
import { Wallet } from './wallet.tsx';
import './popup.css';

function Popup(): JSX.Element {
  const { data: site, loading } = useActiveSite();
  const { state } = useLockState();
  const active = usePage();
  const isAtSite = active.page ? active.page.origin === site?.origin : !active.hasLeft;
  return (
    <>
      <header class="popup-bar row">
        <img src="../icons/32.png" alt="" width="20" height="20" />
        <h1 class="grow">{t('extensionName')}</h1>
        <LockButton />
        <button type="button" class="quiet" onClick={() => void openOptions({ view: 'library' })}>
          <Icon name="expand" />
          {t('openLibrary')}
        </button>
      </header>
      <main>
        {state === 'locked' && <UnlockForm />}
        {/* Above what the page holds, or the page could move Connect under the pointer. */}
        {site && isAtSite && <SiteControls site={site} />}
        {!active.hasLeft && !loading && <TabFile tab={active.tab} />}
        <ThisPage {...active} hidden={loading} />
        <WhenUnlocked otherwise={null}>
          <Wallet />
          <UndoNotice />
        </WhenUnlocked>
      </main>
    </>
  );
}

mount(
  <RemovalProvider>
    <Popup />
  </RemovalProvider>,
);
