import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../src/i18n/text.ts';
import { type Destination, openOptions } from '../src/messaging/destination.ts';
import { Icon } from '../src/ui/controls/icon.tsx';
import { EmptyState } from '../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../src/ui/controls/notice.tsx';
import { Untrusted } from '../src/ui/controls/untrusted.tsx';
import { AttributeList } from '../src/ui/library/attribute-list.tsx';
import { CredentialList, credentialTitle } from '../src/ui/library/credential-list.tsx';
import { CredentialView } from '../src/ui/library/credential-view.tsx';
import {
  BackButton,
  BriefNotice,
  Identifier,
  ReadingProgress,
} from '../src/ui/library/file-header.tsx';
import { FileList, SearchBox } from '../src/ui/library/file-list.tsx';
import { fileTitle } from '../src/ui/library/file-title.ts';
import { FileOverview } from '../src/ui/library/file-overview.tsx';
import { RecheckNotice } from '../src/ui/library/recheck-notice.tsx';
import { DeleteButton } from '../src/ui/library/removal.tsx';
import { useFile } from '../src/ui/library/use-file.ts';
import { useFiles } from '../src/ui/library/use-files.ts';
import { DamageNotice, LockOffer } from '../src/ui/safekeeping/notices.tsx';
import type { Held } from '../src/wallet/model.ts';

const PAGE_SIZE = 20;

const go = (destination: Destination): void => void openOptions(destination);

/** The wallet by file. A file opens to its attributes, and a credential to its checks. */
export function Wallet(): JSX.Element {
  const [text, setText] = useState('');
  const [open, setOpen] = useState<string>();
  const listing = useFiles({ text }, PAGE_SIZE);
  const emptyHint = (
    <>
      {t('libraryEmptyPopupHint')}{' '}
      <button type="button" class="link" onClick={() => go({ view: 'library' })}>
        {t('libraryEmptyImport')}
      </button>
      .
    </>
  );
  return (
    <section aria-label={t('libraryWallet')}>
      <div class="stack" hidden={open !== undefined}>
        <SearchBox onSearch={setText} />
        {/* After the list has come, so that these do not hold it up. */}
        {listing.files && <DamageNotice go={go} />}
        <RecheckNotice listing={listing} />
        <FileList
          listing={listing}
          emptyHint={emptyHint}
          away={open !== undefined}
          onOpen={({ key }) => setOpen(key)}
        />
        {listing.files && <LockOffer go={go} />}
      </div>
      {open !== undefined && <File key={open} file={open} onBack={() => setOpen(undefined)} />}
    </section>
  );
}

function File({ file, onBack }: { file: string; onBack: () => void }): JSX.Element {
  const opened = useFile(file);
  const { summary, contents, error } = opened;
  const [openId, setOpenId] = useState<string>();
  const open = ({ id }: Held): void => setOpenId(id);
  const close = (): void => setOpenId(undefined);
  const credential = contents?.credentials.find(({ id }) => id === openId);

  if (summary && credential) {
    const { id } = credential;
    return (
      <Sheet key={id} backTo={fileTitle(summary)} onBack={close} page={{ file, credential: id }}>
        <h2>
          <Untrusted text={credentialTitle(credential)} />
        </h2>
        <CredentialView credential={credential} />
        <div class="row wrap">
          <DeleteButton
            selection={{ ids: [id] }}
            label={t('credentialDelete')}
            onDeleted={summary.count === 1 ? onBack : close}
          />
        </div>
      </Sheet>
    );
  }
  return (
    <Sheet key="file" backTo={t('libraryAllFiles')} onBack={onBack} page={{ file }}>
      <ErrorNotice error={error} />
      {summary === null && <EmptyState icon="file" title={t('fileNotHeld')} />}
      {summary && (
        <div class="stack tight">
          <h2>
            <Untrusted text={fileTitle(summary)} />
          </h2>
          <Identifier {...summary} />
        </div>
      )}
      {!contents && <ReadingProgress file={opened} onCancel={onBack} />}
      {summary && contents && (
        <>
          <FileOverview overview={contents.overview} />
          <BriefNotice file={opened} />
          {contents.attributes.length > 0 && (
            <AttributeList
              attributes={contents.attributes}
              onOpen={open}
              onHistory={(attribute) => go({ view: 'library', file, attribute })}
            />
          )}
          {!contents.isBrief && (
            <details class="stack" open={contents.attributes.length === 0}>
              <summary>{t('libraryCount', { count: summary.count })}</summary>
              <div class="stack">
                <CredentialList credentials={contents.credentials} onOpen={open} />
              </div>
            </details>
          )}
          <div class="row wrap">
            <DeleteButton selection={{ keys: [file] }} label={t('fileDelete')} onDeleted={onBack} />
          </div>
        </>
      )}
    </Sheet>
  );
}

function Sheet(props: {
  backTo: string;
  onBack: () => void;
  page: Omit<Destination, 'view'>;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="stack">
      <div class="row sheet-bar">
        <BackButton to={props.backTo} onClick={props.onBack} />
        <button type="button" class="quiet" onClick={() => go({ view: 'library', ...props.page })}>
          <Icon name="expand" />
          {t('fileFullPage')}
        </button>
      </div>
      {props.children}
    </div>
  );
}
