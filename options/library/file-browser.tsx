import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { pagesOf } from '../../src/base/pages.ts';
import { t } from '../../src/i18n/text.ts';
import { callUntil } from '../../src/messaging/worker.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { useJob } from '../../src/ui/hooks/use-job.ts';
import { FileList, SearchBox } from '../../src/ui/library/file-list.tsx';
import { fileTitle } from '../../src/ui/library/file-title.ts';
import { RecheckNotice } from '../../src/ui/library/recheck-notice.tsx';
import { useFiles } from '../../src/ui/library/use-files.ts';
import type { Filter } from '../../src/wallet/model.ts';
import { LabelFilter } from '../cases/label-filter.tsx';
import { LabelBadges, useLabels } from '../cases/labels.tsx';
import { go } from '../router.ts';
import { OpenSample } from '../welcome/sample.tsx';
import { Filters } from './filters.tsx';
import { SelectionBar, usePicked } from './selection-bar.tsx';

const PAGE_SIZE = 50;
const SELECTING_PAGE_SIZE = 5000;

interface Props {
  /** The filter to start with. */
  signer?: string;
  /** Hides the list and keeps it, so that the search and the selection are there on return. */
  away: boolean;
}

/** Every file, with search, filters and selection. */
export function FileBrowser({ signer, away }: Props): JSX.Element {
  const [filter, setFilter] = useState<Filter>({ signer });
  const [showFilters, setShowFilters] = useState(signer !== undefined);
  const listing = useFiles(filter, PAGE_SIZE);
  const { data: labels = [] } = useLabels();
  const picked = usePicked();
  const selectingAll = useJob(async ({ signal }) => picked.set(await keysMatching(filter, signal)));

  /** Drops the selection, so that nothing out of sight is deleted or exported. */
  function change(changes: Filter): void {
    selectingAll.cancel();
    picked.set([]);
    setFilter((before) => ({ ...before, ...changes }));
  }

  const { text: _text, label: _label, ...narrowing } = filter;
  const narrowed = Object.values(narrowing).filter(Boolean).length;
  const { files = [], showMore } = listing;
  // With the whole list in sight, a file that has left it is no longer selected.
  const keys = showMore ? picked.all : files.map(({ key }) => key).filter(picked.has);
  return (
    <section class="stack" hidden={away} aria-label={t('libraryFiles')}>
      <div class="row">
        <SearchBox onSearch={(text) => change({ text })} />
        <button
          type="button"
          aria-expanded={showFilters}
          onClick={() => setShowFilters(!showFilters)}
        >
          <Icon name="filter" />
          {t('filterToggle')}
          {narrowed > 0 && <span class="badge info">{narrowed}</span>}
        </button>
      </div>
      {showFilters && <Filters filter={filter} onChange={change} />}
      <LabelFilter labels={labels} chosen={filter.label} onChoose={(label) => change({ label })} />
      <RecheckNotice listing={listing} />
      {files.length > 0 && (
        <SelectionBar
          selection={{ keys }}
          whole={files.every(({ key }) => picked.has(key))}
          filtered={listing.filtered}
          onSelectAll={() => selectingAll.run()}
          onClear={() => picked.set([])}
        />
      )}
      {selectingAll.busy && listing.recheck && (
        <Progress label={t('recheckSelecting')} onCancel={selectingAll.cancel} />
      )}
      <ErrorNotice error={selectingAll.error} />
      <FileList
        listing={listing}
        away={away}
        emptyHint={
          <div class="stack first-steps">
            <p>{t('libraryEmptyHint')}</p>
            <OpenSample />
          </div>
        }
        badges={({ key }) => (
          <LabelBadges
            names={labels.filter(({ keys }) => keys.includes(key)).map(({ name }) => name)}
          />
        )}
        onOpen={({ key }) => go({ view: 'library', file: key })}
        lead={(file) => picked.checkbox(file.key, file.name ?? (file.label || fileTitle(file)))}
      />
    </section>
  );
}

async function keysMatching(filter: Filter, signal: AbortSignal): Promise<string[]> {
  // Only a filter needs every file to be rechecked first.
  const listing = Object.values(filter).some(Boolean) ? 'listFiles' : 'listFilesAtOnce';
  const readPage = (after?: string) =>
    callUntil(signal)(listing, { filter, after, limit: SELECTING_PAGE_SIZE });
  const keys: string[] = [];
  for await (const files of pagesOf(readPage, signal)) keys.push(...files.map(({ key }) => key));
  return keys;
}
