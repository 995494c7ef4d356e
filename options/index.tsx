import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { t } from '../src/i18n/text.ts';
import { ViewHeader } from '../src/ui/controls/layout.tsx';
import { useLockState } from '../src/ui/hooks/lock-state.ts';
import { RemovalProvider } from '../src/ui/library/removal.tsx';
import { mount } from '../src/ui/mount.tsx';
import { DamageNotice, LockOffer } from '../src/ui/safekeeping/notices.tsx';
import { WhenUnlocked } from '../src/ui/safekeeping/unlock.tsx';
import { AddPanel } from './import/add-panel.tsx';
import { AddedFiles } from './import/added-files.tsx';
import { AddingProvider } from './import/use-adding.ts';
import { Menu } from './menu.tsx';
import { ReceivingReminder } from './receive/reminder.tsx';
import { forgetVisited, go, recallVisited, useDestination } from './router.ts';
import { BackupProvider } from './security/backup-card.tsx';
import { PassphraseProvider } from './security/passphrase-card.tsx';
import { RestoreProvider } from './security/restore-card.tsx';
import { WithSignerDialog } from './signers/signer-dialog.tsx';
import { PullProvider } from './sources/source-row.tsx';
import { viewNamed, VIEWS } from './views.ts';
import './options.css';

function Options(): JSX.Element {
  const destination = useDestination();
  const name = viewNamed(destination.view);
  const { component: View, isPublic } = VIEWS[name];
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
        {/* Hidden rather than removed, so that a file that is being picked still arrives. */}
        <div class="stack" hidden={!atStart}>
          <ViewHeader title={t('viewLibrary')} />
          <AddPanel active={atStart} destination={destination} />
        </div>
        {state === 'locked' && !atStart && !isPublic && <ViewHeader title={t(VIEWS[name].title)} />}
        {isPublic ? (
          <View destination={destination} />
        ) : (
          <WhenUnlocked>
            <DamageNotice go={go} />
            <AddedFiles active={atStart} />
            {atStart && <ReceivingReminder />}
            {atStart && <LockOffer go={go} />}
            <View destination={destination} />
          </WhenUnlocked>
        )}
      </main>
    </div>
  );
}

void recallVisited().then(() =>
  mount(
    <BackupProvider>
      <RestoreProvider>
        <PullProvider>
          <PassphraseProvider>
            <AddingProvider>
              <WithSignerDialog>
                <RemovalProvider>
                  <Options />
                </RemovalProvider>
              </WithSignerDialog>
            </AddingProvider>
          </PassphraseProvider>
        </PullProvider>
      </RestoreProvider>
    </BackupProvider>,
  ),
);
