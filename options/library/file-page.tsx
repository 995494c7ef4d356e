import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { parseCid } from '../../src/base/cid.ts';
import { t } from '../../src/i18n/text.ts';
import { newestFirst } from '../../src/inspect/attributes.ts';
import { FIRST_CARDS } from '../../src/inspect/brief.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { AttributeList } from '../../src/ui/library/attribute-list.tsx';
import { CheckOnline } from '../../src/ui/library/check-online.tsx';
import { CredentialCards } from '../../src/ui/library/credential-card.tsx';
import { CredentialList, credentialLabel } from '../../src/ui/library/credential-list.tsx';
import {
  BackButton,
  BriefNotice,
  Identifier,
  ReadingProgress,
} from '../../src/ui/library/file-header.tsx';
import { describeKind } from '../../src/ui/library/file-kind.ts';
import { fileTitle } from '../../src/ui/library/file-title.ts';
import { FileOverview } from '../../src/ui/library/file-overview.tsx';
import { DeleteButton } from '../../src/ui/library/removal.tsx';
import { type Contents, type OpenFile, useFile } from '../../src/ui/library/use-file.ts';
import { LookUp } from '../../src/ui/online/look-up.tsx';
import type { FileSummary, Held } from '../../src/wallet/model.ts';
import { AddClaim, AddRelation, AnswerButtons } from '../attest/claim-dialog.tsx';
import { FileAnnotation } from '../cases/file-annotation.tsx';
import { ExportMenu } from '../export/export-menu.tsx';
import { FileHistory } from '../history/file-history.tsx';
import { Origins } from '../media/origins.tsx';
import { Provenance } from '../provenance/provenance.tsx';
import { PublishButton } from '../publish/publish-button.tsx';
import { go } from '../router.ts';
import { ShareDialog } from '../share/share-dialog.tsx';
import { NotStamped } from '../timestamps/stamp-button.tsx';
import { CredentialPage } from './credential-page.tsx';
import { AddKey } from './keys.tsx';
import { SelectionBar, usePicked } from './selection-bar.tsx';
import { Timeline } from './timeline.tsx';

const SECTIONS = ['fileClaims', 'fileHistory', 'fileProvenance', 'fileEvidence'] as const;

/** The open section and, for the history, the one attribute that it is narrowed to. */
interface Place {
  section: (typeof SECTIONS)[number];
  attribute?: string;
}

const toLibrary = (): void => go({ view: 'library' });

/** Who said what about one file, when, and who disagrees. */
export function FilePage(props: { fileKey: string; destination: Destination }): JSX.Element {
  const { fileKey, destination } = props;
  const opened = useFile(fileKey);
  const { summary, contents, error } = opened;
  const [place, setPlace] = useState<Place>({
    section: destination.provenance ? 'fileProvenance' : 'fileClaims',
  });
  const { attribute, credential } = destination;
  useEffect(() => {
    if (attribute !== undefined) setPlace({ section: 'fileHistory', attribute });
  }, [attribute]);

  if (credential !== undefined) {
    return (
      <CredentialPage
        key={credential}
        id={credential}
        backTo={summary ? fileTitle(summary) : t('libraryUnnamedFile')}
        onBack={() => go({ view: 'library', file: fileKey })}
        onDeleted={() =>
          summary?.count === 1 ? toLibrary() : go({ view: 'library', file: fileKey })
        }
      />
    );
  }
  const isFile = parseCid(fileKey) !== undefined;
  return (
    <div class="stack file-page">
      <div class="stack tight file-top">
        <BackButton to={t('libraryAllFiles')} onClick={toLibrary} />
        {summary && <Heading file={summary} contents={contents} />}
        {summary === null && (
          <>
            <ViewHeader title={t('fileNotHeld')} actions={isFile && <AddClaim file={fileKey} />} />
            {isFile && <Identifier label={fileKey} isFile />}
            <ForgetFile fileKey={fileKey} />
          </>
        )}
      </div>
      <ErrorNotice error={error} />
      {!contents && <ReadingProgress file={opened} onCancel={toLibrary} />}
      {summary && contents && (
        <>
          <div class="stack">
            <FileOverview overview={contents.overview} />
            <Origins credentials={contents.credentials} />
            {!contents.isBrief && <CheckOnline credentials={contents.credentials} />}
            {!contents.isBrief && <NotStamped credentials={contents.credentials} />}
            <FileAnnotation fileKey={summary.key} />
          </div>
          <div class="stack">
            <Sections
              file={summary}
              opened={opened}
              contents={contents}
              place={place}
              onPlace={setPlace}
            />
            <Identifiers file={summary} />
          </div>
          <AddKey
            count={contents.overview.concerns.find(({ kind }) => kind === 'sealed')?.count ?? 0}
          />
        </>
      )}
      <FileHistory keys={summary?.keys ?? [fileKey]} />
      {isFile && summary !== undefined && (
        <section class="stack">
          <h2>{t(summary ? 'fileRefresh' : 'fileNotHeldHint')}</h2>
          <LookUp cids={[summary && parseCid(summary.label) ? summary.label : fileKey]} />
        </section>
      )}
    </div>
  );
}

/** A file that was checked leaves its linked CIDs, even when nothing is held about it. */
function ForgetFile({ fileKey }: { fileKey: string }): JSX.Element | null {
  const { data: keys = [] } = useLoad(() => ask('linkedKeys', { keys: [fileKey] }), [fileKey]);
  if (keys.length < 2) return null;
  return (
    <div class="row wrap">
      <p class="grow muted">{t('fileRemembered')}</p>
      <DeleteButton selection={{ keys }} label={t('fileForget')} />
    </div>
  );
}

function Heading({ file, contents }: { file: FileSummary; contents?: Contents }): JSX.Element {
  const selection = { keys: [file.key] };
  return (
    <ViewHeader
      title={<Untrusted text={fileTitle(file)} />}
      intro={contents && <Untrusted text={describeKind(contents.attributes)} />}
      actions={
        <>
          {file.isFile && <AddClaim file={file} />}
          <ShareDialog selection={selection} />
          {file.isFile && <PublishButton selection={selection} />}
          <ExportMenu selection={selection} />
          <DeleteButton selection={selection} label={t('fileDelete')} onDeleted={toLibrary} />
        </>
      }
    />
  );
}

function Identifiers({ file }: { file: FileSummary }): JSX.Element | null {
  const others = file.keys.filter((key) => key !== file.key);
  if (file.label === '') return null;
  return (
    <details class="folded">
      <summary>{t(file.isFile ? 'fileCids' : 'fileIdentifier')}</summary>
      {file.isFile && <p class="muted small">{t('fileCidsHint')}</p>}
      <Identifier {...file} />
      {others.length > 0 && <p class="muted small">{t('fileLinked')}</p>}
      {others.map((key) => (
        <Identifier key={key} label={key} isFile />
      ))}
    </details>
  );
}

function Sections(props: {
  file: FileSummary;
  opened: OpenFile;
  contents: Contents;
  place: Place;
  onPlace: (place: Place) => void;
}): JSX.Element {
  const { file, opened, contents, place, onPlace } = props;
  const { credentials, attributes, isBrief } = contents;
  const open = ({ id }: Held): void => go({ view: 'library', file: file.key, credential: id });
  // Without a signed attribute, a file has nothing to show but the credentials themselves.
  const isOffered = (name: Place['section']): boolean =>
    attributes.length > 0 || name === 'fileEvidence' || (name === 'fileClaims' && !file.isFile);
  const section = [place.section, ...SECTIONS].find(isOffered);
  const needsAll = section === 'fileHistory' || section === 'fileEvidence';
  useEffect(() => {
    if (needsAll && isBrief) opened.readAll();
  }, [needsAll, isBrief]);
  function stopReading(): void {
    opened.stopReading();
    if (isOffered('fileClaims')) onPlace({ section: 'fileClaims' });
    else toLibrary();
  }
  return (
    <div class="stack">
      <div class="tabs" role="group" aria-label={t('fileSections')}>
        {SECTIONS.map((name) => (
          <button
            key={name}
            type="button"
            aria-current={name === section}
            disabled={!isOffered(name)}
            onClick={() => onPlace({ section: name })}
          >
            {t(name)}
            {name === 'fileEvidence' && <span class="badge">{file.count.toLocaleString()}</span>}
          </button>
        ))}
      </div>
      {needsAll && <ReadingProgress file={opened} onCancel={stopReading} />}
      {section === 'fileClaims' && <BriefNotice file={opened} hint={t('fileBriefActions')} />}
      {section === 'fileClaims' && !file.isFile && (
        <CredentialCards
          credentials={isBrief ? newestFirst(credentials).slice(0, FIRST_CARDS) : credentials}
          onOpen={open}
        />
      )}
      {section === 'fileClaims' && (
        <AttributeList
          attributes={attributes}
          onOpen={open}
          onHistory={(attribute) => onPlace({ section: 'fileHistory', attribute })}
          actionsFor={(attribute, position) =>
            file.isFile && <AnswerButtons file={file} attribute={attribute} position={position} />
          }
        />
      )}
      {section === 'fileHistory' && !isBrief && (
        <Timeline
          attributes={attributes}
          only={place.attribute}
          onOnly={(attribute) => onPlace({ section, attribute })}
          onOpen={open}
        />
      )}
      {section === 'fileProvenance' && file.isFile && <AddRelation file={file} />}
      {section === 'fileProvenance' && <Provenance file={file} />}
      {section === 'fileEvidence' && !isBrief && (
        <Credentials credentials={credentials} onOpen={open} />
      )}
    </div>
  );
}

function Credentials(props: { credentials: Held[]; onOpen: (held: Held) => void }): JSX.Element {
  const picked = usePicked();
  const ids = props.credentials.map(({ id }) => id);
  return (
    <>
      <SelectionBar
        selection={{ ids: ids.filter(picked.has) }}
        whole={ids.every(picked.has)}
        onSelectAll={() => picked.set(ids)}
        onClear={() => picked.set([])}
      />
      <CredentialList {...props} lead={(held) => picked.checkbox(held.id, credentialLabel(held))} />
    </>
  );
}
