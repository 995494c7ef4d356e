import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CodedError } from '../../src/base/errors.ts';
import { checkDestination } from '../../src/capture/destinations.ts';
import { readListing } from '../../src/capture/linked.ts';
import { type Found, mergeFiles } from '../../src/capture/page.ts';
import type { PageFile } from '../../src/content/findings.ts';
import { t } from '../../src/i18n/text.ts';
import { openOptions } from '../../src/messaging/destination.ts';
import { LookUp } from '../../src/ui/look-up.tsx';
import { ErrorNotice } from '../../src/ui/notice.tsx';
import { Untrusted } from '../../src/ui/untrusted.tsx';
import { useAction } from '../../src/ui/use-action.ts';
import { ShowMore } from './rows.tsx';

type File = Found<PageFile>;

const FIRST_SHOWN = 2;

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
  const cids = [...new Set([...files.flatMap((file) => file.cids), ...subjects])];
  const hasListings = files.some(({ listing }) => listing);
  const isBare = ({ url, name }: File): boolean => !url && !name;
  const listed = mergeFiles(files.flatMap((file) => listings[file.listing ?? ''] ?? file))
    .filter((file) => !isBare(file) || !file.cids.every((cid) => subjects.includes(cid)))
    .sort((a, b) => Number(isBare(a)) - Number(isBare(b)));

  async function expand(file: File): Promise<File[]> {
    const { listing } = file;
    if (!listing) return [file];
    const described = listings[listing] ?? (await readListing(file));
    setListings((before) => ({ ...before, [listing]: described }));
    return described;
  }

  /** A listing that cannot be read is an error: to pass over it could read as "nothing found". */
  async function listedCids(): Promise<string[]> {
    const all = (await Promise.all(files.map(expand))).flat().flatMap((file) => file.cids);
    if (all.length + cids.length === 0) throw new CodedError('no-cids', t('pageNoCids'));
    return all;
  }

  if (files.length + subjects.length === 0) return null;
  return (
    <>
      {listed.length > 0 && (
        <ul class="list card" aria-label={t('pageFiles')}>
          {listed.slice(0, shown).map((file) => (
            <FileRow key={file.url ?? file.listing ?? file.cids[0]} file={file} expand={expand} />
          ))}
          <ShowMore shown={shown} total={listed.length} onShow={setShown} />
        </ul>
      )}
      <LookUp cids={cids} moreCids={hasListings ? listedCids : undefined} />
    </>
  );
}

function FileRow({
  file,
  expand,
}: {
  file: File;
  expand: (file: File) => Promise<File[]>;
}): JSX.Element {
  const { url, listing, cids, frame } = file;
  const name = file.name ?? t('pageFileUnnamed');
  const expanding = useAction(() => expand(file));
  const check = (): void =>
    void openOptions({ ...checkDestination(url, frame), name: file.name, claimedCids: cids });

  return (
    <li class="stack tight">
      <div class="row">
        <p class={file.name ? 'grow truncate' : 'grow muted'}>
          <Untrusted text={name} />
        </p>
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
            aria-label={t('pageFileCheckNamed', { name })}
            onClick={check}
          >
            {t('pageFileCheck')}
          </button>
        )}
      </div>
      {cids.map((cid) => (
        <div key={cid} class="row">
          <span class="grow truncate mono muted" title={cid}>
            {cid}
          </span>
          <span class="badge" title={t('pageFileClaimedHint')}>
            {t('pageFileClaimed')}
          </span>
        </div>
      ))}
      {cids.length === 0 && (
        <p class="muted small">{t(listing ? 'pageFileListed' : 'pageFileNoCid')}</p>
      )}
      <ErrorNotice error={expanding.error} />
    </li>
  );
}
