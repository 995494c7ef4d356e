import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ViewHeader } from '../../src/ui/controls/layout.tsx';
import { BackupCard } from './backup-card.tsx';
import { PassphraseCard } from './passphrase-card.tsx';
import { RememberedFilesCard } from './remembered-files-card.tsx';
import { RestoreCard } from './restore-card.tsx';
import './security.css';

export function SecurityView(): JSX.Element {
  return (
    <>
      <ViewHeader title={t('viewSecurity')} intro={t('securityIntro')} />
      <PassphraseCard />
      <BackupCard />
      <RestoreCard />
      <RememberedFilesCard />
    </>
  );
}
