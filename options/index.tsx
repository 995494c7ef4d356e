import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { t } from '../src/i18n/text.ts';
import type { Destination } from '../src/messaging/destination.ts';
import { Icon } from '../src/ui/controls/icon.tsx';
import { ViewHeader } from '../src/ui/controls/layout.tsx';
import { useLockState } from '../src/ui/hooks/lock-state.ts';
import { mount } from '../src/ui/mount.tsx';
import { DamageNotice, LockOffer } from '../src/ui/safekeeping/notices.tsx';
import { LockButton, WhenUnlocked } from '../src/ui/safekeeping/unlock.tsx';
import { ImportPanel } from './import/import-panel.tsx';
import { forgetVisited, go, useDestination } from './router.ts';
import { BackupProvider } from './security/backup-card.tsx';
import { PassphraseProvider } from './security/passphrase-card.tsx';
import { RestoreProvider } from './security/restore-card.tsx';
import { PullProvider } from './sources/source-row.tsx';
import { VIEWS } from './views.ts';
import './options.css';

function Options(): JSX.Element {
  const destination = useDestination();
  const name = Object.hasOwn(VIEWS, destination.view) ? destination.view : 'library';
  const View = VIEWS[name]?.component ?? (() => null);
  const atStart = name === 'library' && destination.file === undefined;

  const { state } = useLockState();
  useEffect(() => {
    if (state === 'locked') forgetVisited();
  }, [state]);
  useEffect(() => scrollTo(0, 0), [name, destination.file]);

  return (
    <div class="app">
      <Menu current={name} />
      <main class="stack loose">
        {/* Hidden rather than removed, so that an import goes on while the user looks around. */}
        <div class="stack" hidden={!atStart}>
          <ViewHeader title={t('viewLibrary')} />
          <ImportPanel active={atStart} />
        </div>
        {state === 'locked' && !atStart && (
          <ViewHeader title={t(VIEWS[name]?.title ?? 'viewLibrary')} />
        )}
        <WhenUnlocked>
          <DamageNotice go={go} />
          {atStart && <LockOffer go={go} />}
          <View destination={destination} />
        </WhenUnlocked>
      </main>
    </div>
  );
}

function Menu({ current }: { current: Destination['view'] }): JSX.Element {
  return (
    <nav class="menu" aria-label={t('extensionName')}>
      <div class="brand row">
        <img src="../icons/48.png" alt="" width="24" height="24" />
        {t('extensionName')}
      </div>
      {Object.entries(VIEWS).map(
        ([view, { title, icon }]) =>
          icon && (
            <a
              key={view}
              href={`#${view}`}
              aria-current={view === current ? 'page' : undefined}
              onClick={(event) => {
                event.preventDefault();
                go({ view: view as Destination['view'] });
              }}
            >
              <Icon name={icon} />
              {t(title)}
            </a>
          ),
      )}
      <LockButton />
    </nav>
  );
}

mount(
  <BackupProvider>
    <RestoreProvider>
      <PullProvider>
        <PassphraseProvider>
          <Options />
        </PassphraseProvider>
      </PullProvider>
    </RestoreProvider>
  </BackupProvider>,
);
