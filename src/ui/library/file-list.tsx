import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { hasCode } from '../../base/errors.ts';
import { t } from '../../i18n/text.ts';
import type { FileSummary } from '../../wallet/model.ts';
import { Icon } from '../controls/icon.tsx';
import { EmptyState } from '../controls/layout.tsx';
import { ErrorNotice } from '../controls/notice.tsx';
import { MoreButton } from '../controls/show-more.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { SampleBadge } from '../evidence/sample-badge.tsx';
import { SummaryLine } from '../evidence/summary.tsx';
import { PausedRebuildNotice, useWorstDamage } from '../safekeeping/notices.tsx';
import { fileTitle } from './file-title.ts';
import type { Files } from './use-files.ts';
import './library.css';

interface Props {
  listing: Files;
  /** What to do about an empty wallet. */
  emptyHint: ComponentChildren;
  /** A file is open in the list's place. Once it closes, its row has the focus again. */
  away: boolean;
  onOpen: (file: FileSummary) => void;
  /** Shown at the start of each row. */
  lead?: (file: FileSummary) => ComponentChildren;
  /** Shown across from each file's name. */
  badges?: (file: FileSummary) => ComponentChildren;
}

/** What tells apart the things that have no name. */
export function IdentifierLine(props: Pick<FileSummary, 'label' | 'isFile'>): JSX.Element | null {
  if (props.label === '') return null;
  return (
    <p class="identifier-line muted small truncate">
      {t(props.isFile ? 'libraryFingerprint' : 'libraryAbout')}{' '}
      <span class="mono">
        <Untrusted text={props.label} />
      </span>
    </p>
  );
}

export function SearchBox({ onSearch }: { onSearch: (text: string) => void }): JSX.Element {
  return (
    <div class="search-box grow">
      <Icon name="search" />
      <input
        type="search"
        autocomplete="off"
        spellcheck={false}
        aria-label={t('librarySearch')}
        placeholder={t('librarySearchHint')}
        onInput={({ currentTarget }) => onSearch(currentTarget.value.trim())}
      />
    </div>
  );
}

/** The wallet by file. */
export function FileList(props: Props): JSX.Element | null {
  const { listing, emptyHint, away, onOpen, lead, badges } = props;
  const { files, filtered, error, showMore } = listing;
  const opener = useRef<HTMLElement>(null);
  useEffect(() => {
    if (away || !opener.current) return;
    // A frame later, since the page scrolls to its top on every change of place.
    requestAnimationFrame(() => {
      if (!document.activeElement?.matches('input')) opener.current?.focus();
    });
  }, [away]);

  if (hasCode(error, 'index-incomplete')) return <PausedRebuildNotice />;
  if (!files) return <ErrorNotice error={error} />;
  if (files.length === 0) {
    return filtered ? (
      <EmptyState icon="search" title={t('libraryNoMatch')}>
        {t('libraryNoMatchHint')}
      </EmptyState>
    ) : (
      <EmptyWallet>{emptyHint}</EmptyWallet>
    );
  }
  return (
    <>
      <ul class="list card file-list">
        {files.map((file) => (
          <li key={file.key} class="row opens">
            {lead?.(file)}
            <div class="file-row grow">
              <button
                type="button"
                class={file.name ? 'opener truncate' : 'opener truncate muted'}
                title={file.label}
                onClick={({ currentTarget }) => {
                  opener.current = currentTarget;
                  onOpen(file);
                }}
              >
                <Untrusted text={fileTitle(file)} />
              </button>
              <span class="row wrap file-badges">
                {badges?.(file)}
                <SampleBadge file={file.key} />
                <span class="muted small">{t('libraryCount', { count: file.count })}</span>
              </span>
              {file.isOutdated ? <NotRechecked /> : <SummaryLine {...file} />}
              {!file.name && !(file.isOutdated && file.unconfirmedTitle) && (
                <IdentifierLine {...file} />
              )}
            </div>
          </li>
        ))}
      </ul>
      {showMore && <MoreButton onClick={showMore} />}
    </>
  );
}

function NotRechecked(): JSX.Element {
  return (
    <div class="summary-line">
      <span class="badge">
        <Icon name="clock" />
        {t('recheckPending')}
      </span>
    </div>
  );
}

/** A wallet that is empty through loss must not look like a new one. */
function EmptyWallet({ children }: { children: ComponentChildren }): JSX.Element | null {
  const damage = useWorstDamage();
  if (!damage || damage === 'wiped' || damage === 'lost') return null;
  return (
    <EmptyState icon="library" title={t('libraryEmpty')}>
      {children}
    </EmptyState>
  );
}
