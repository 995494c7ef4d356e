import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { CodedError, hasCode, messageOf } from '../../src/base/errors.ts';
import { type Found, mergeFiles } from '../../src/capture/page.ts';
import { fileCid } from '../../src/content/find/cids.ts';
import type { PageFile } from '../../src/content/findings.ts';
import { t } from '../../src/i18n/text.ts';
import { askAgainIfStopped } from '../../src/messaging/worker.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { LookUpBar } from '../../src/ui/online/look-up-bar.tsx';
import { useLookUp } from '../../src/ui/online/use-look-up.ts';
import { chosenOf } from './chosen.ts';
import { FileRow } from './file-row.tsx';
import { type FileGroup, groupByFile, keysIn } from './group-by-file.ts';
import { PageAnswer } from './page-answer.tsx';
import { ShowMore } from './rows.tsx';
import type { PageSave } from './use-page-save.ts';

type File = Found<PageFile>;

const FIRST_SHOWN = 10;

interface Props {
  files: File[];
  onPage: FileGroup['onPage'];
  save: PageSave;
  /** Shown between the files and Look up. */
  children: ComponentChildren;
}

/** One row for each file that the page shows, names or holds credentials about. */
export function PageFiles({ files, onPage, save, children }: Props): JSX.Element {
  const [shown, setShown] = useState(FIRST_SHOWN);
  const [listings, setListings] = useState<Record<string, File[]>>({});
  const [unread, setUnread] = useState<string[]>([]);
  const subjects = onPage.flatMap(({ verdict }) =>
    verdict.subjects.flatMap((id) => fileCid(id) ?? []),
  );
  const cids = [...new Set([...files.flatMap((file) => file.cids), ...subjects])];
  const hasListings = files.some(({ listing }) => listing);
  const lookUp = useLookUp(cids, listedCids);

  const savedKeys = (!save.isOfEarlierPage && save.report?.keys) || [];
  const sightings = useMemo(
    () => ({
      mentions: mergeFiles(files.flatMap((file) => listings[file.listing ?? ''] ?? file)),
      onPage,
      lookedUp: lookUp.answers.flatMap(({ previews }) => previews),
      savedKeys,
    }),
    [files, listings, onPage, lookUp.answers, savedKeys.join()],
  );
  const keys = useMemo(() => keysIn(sightings), [sightings]);
  const held = useLoad(
    async () => (keys.length > 0 ? askAgainIfStopped('describeFiles', { keys }) : []),
    [keys.join()],
  );
  const groups = useMemo(() => groupByFile(sightings, held.data ?? []), [sightings, held.data]);
  const isLocked = hasCode(held.error, 'locked');

  async function expand(file: File): Promise<File[]> {
    const { listing } = file;
    if (!listing) return [file];
    const { readListing } = await import('../../src/capture/linked.ts');
    const described = listings[listing] ?? (await readListing(file));
    setListings((before) => ({ ...before, [listing]: described }));
    return described;
  }

  /** A listing that cannot be read is named: to pass over it could read as "nothing found". */
  async function listedCids(): Promise<string[]> {
    const failures = new Set<string>();
    const expandOrNote = (file: File): Promise<File[]> =>
      expand(file).catch((error: unknown) => {
        const name = file.name ?? t('pageFileUnnamed');
        failures.add(t('pageListingUnread', { name, cause: messageOf(error) }));
        return [];
      });
    const all = (await Promise.all(files.map(expandOrNote))).flat().flatMap((file) => file.cids);
    setUnread([...failures]);
    if (all.length + cids.length === 0) throw new CodedError('no-cids', t('pageNoCids'));
    return all;
  }

  return (
    <>
      {groups.length > 0 && (
        <ul class="list card" aria-label={t('pageFiles')}>
          {groups.slice(0, shown).map((group) => (
            <FileRow
              key={group.id}
              group={group}
              isSettled={!held.loading}
              busy={save.running}
              onSave={(pieces) => save.start(chosenOf(pieces, []))}
              expand={expand}
            />
          ))}
          <ShowMore shown={shown} total={groups.length} onShow={setShown} />
        </ul>
      )}
      {isLocked && onPage.length > 0 && <p class="muted small">{t('pageLocked')}</p>}
      {!isLocked && <ErrorNotice error={held.error} />}
      {children}
      {files.length + subjects.length > 0 && (
        <>
          <LookUpBar lookUp={lookUp} disabled={cids.length === 0 && !hasListings} isSmall />
          {unread.map((message) => (
            <ErrorNotice key={message} error={message} />
          ))}
          {lookUp.answers.map((answer) => (
            <PageAnswer key={answer} answer={answer} save={save} />
          ))}
        </>
      )}
    </>
  );
}
