import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { subjectKey } from '../../src/base/cid.ts';
import { CodedError, messageOf } from '../../src/base/errors.ts';
import { checkDestination } from '../../src/capture/destinations.ts';
import { readListing } from '../../src/capture/linked.ts';
import { type Found, mergeFiles } from '../../src/capture/page.ts';
import type { PageFile } from '../../src/content/findings.ts';
import { t } from '../../src/i18n/text.ts';
import { openOptions } from '../../src/messaging/destination.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { LookUp } from '../../src/ui/online/look-up.tsx';
import { ShowMore } from './rows.tsx';

type File = Found<PageFile>;

const FIRST_SHOWN = 10;

/** `subjects` are the files that the page's credentials are about: looked up too, but not listed. */
export function PageFiles({
  files,
  subjects,
}: {
  files: File[];
  subjects: string[];
}): JSX.Element | null {
  const [shown, setShown] = useState(FIRST_SHOWN);
  const [listings, setListings] = useState<Record<string, File[]>>({});
  const [unread, setUnread] = useState<string[]>([]);
  const cids = [...new Set([...files.flatMap((file) => file.cids), ...subjects])];
  const hasListings = files.some(({ listing }) => listing);
  const isBare = ({ url, name }: File): boolean => !url && !name;
  const listed = mergeFiles(files.flatMap((file) => listings[file.listing ?? ''] ?? file))
    .filter((file) => !isBare(file) || !file.cids.every((cid) => subjects.includes(cid)))
    .sort((a, b) => Number(isBare(a)) - Number(isBare(b)));
  const heldNameOf = useHeldNames(listed.slice(0, shown));

  async function expand(file: File): Promise<File[]> {
    const { listing } = file;
    if (!listing) return [file];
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

  if (files.length + subjects.length === 0) return null;
  return (
    <>
      {listed.length > 0 && (
        <ul class="list card" aria-label={t('pageFiles')}>
          {listed.slice(0, shown).map((file) => (
            <FileRow
              key={file.url ?? file.listing ?? file.cids[0]}
              file={file}
              name={file.name ?? heldNameOf(file)}
              expand={expand}
            />
          ))}
          <ShowMore shown={shown} total={listed.length} onShow={setShown} />
        </ul>
      )}
      <LookUp cids={cids} moreCids={hasListings ? listedCids : undefined}>
        {unread.map((message) => (
          <ErrorNotice key={message} error={message} />
        ))}
      </LookUp>
    </>
  );
}

/** The wallet's own name for a file, while it is unlocked. */
function useHeldNames(files: File[]): (file: File) => string | undefined {
  const keys = files.flatMap(({ cids }) => cids.map(subjectKey));
  const { data: held } = useLoad(() => ask('describeFiles', { keys }), [keys.join()]);
  return ({ cids }) =>
    held?.find(({ name, keys }) => name && cids.some((cid) => keys.includes(subjectKey(cid))))
      ?.name;
}

function FileRow(props: {
  file: File;
  name?: string;
  expand: (file: File) => Promise<File[]>;
}): JSX.Element {
  const { file, name, expand } = props;
  const { url, listing, cids, frame } = file;
  const expanding = useAction(() => expand(file));
  const check = (): void =>
    void openOptions({ ...checkDestination(url, frame), name: file.name, claimedCids: cids });

  return (
    <li class="stack tight">
      <div class="row">
        <div class="grow">
          {(name ?? cids.length === 0) && (
            <p class={name ? 'truncate' : 'muted'}>
              <Untrusted text={name ?? t('pageFileUnnamed')} />
            </p>
          )}
          {cids.map((cid) => (
            <p key={cid} class="truncate mono muted small" title={cid}>
              {cid}
            </p>
          ))}
          {cids.length === 0 && (
            <p class="muted small">{t(listing ? 'pageFileListed' : 'pageFileNoCid')}</p>
          )}
        </div>
        {cids.length > 0 && (
          <span class="badge" title={t('pageFileClaimedHint')}>
            {t('pageFileClaimed')}
          </span>
        )}
        {listing && (
          <button
            type="button"
            class="small"
            disabled={expanding.busy}
            onClick={() => expanding.run()}
          >
            {t('pageFileDetails')}
          </button>
        )}
        {(url ?? cids[0]) && (
          <button
            type="button"
            class="small"
            aria-label={t('pageFileCheckNamed', { name: name ?? cids[0] ?? t('pageFileUnnamed') })}
            onClick={check}
          >
            {t('pageFileCheck')}
          </button>
        )}
      </div>
      <ErrorNotice error={expanding.error} />
    </li>
  );
}
