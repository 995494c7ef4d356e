import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { parseCid } from '../../src/base/cid.ts';
import { checkDestination } from '../../src/capture/destinations.ts';
import type { Found } from '../../src/capture/page.ts';
import type { PageFile } from '../../src/content/findings.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { openOptions } from '../../src/messaging/destination.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { SummaryLine } from '../../src/ui/evidence/summary.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { credentialLabel } from '../../src/ui/library/credential-list.tsx';
import { IdentifierLine } from '../../src/ui/library/file-list.tsx';
import { fileTitle } from '../../src/ui/library/file-title.ts';
import { FileClaims } from './file-claims.tsx';
import type { FileGroup } from './group-by-file.ts';
import { SaveButton } from './rows.tsx';
import { useSummary } from './use-summary.ts';

interface Props {
  group: FileGroup;
  /** Whether it is known yet what the wallet holds about the file. */
  isSettled: boolean;
  busy: boolean;
  onSave: (pieces: Found<Piece>[]) => void;
  expand: (file: Found<PageFile>) => Promise<unknown>;
}

/** A file's name and mark. It opens to what is said about the file. */
export function FileRow({ group, isSettled, busy, onSave, expand }: Props): JSX.Element {
  const { keys, mention, onPage, lookedUp, held } = group;
  const [isOpen, setOpen] = useState(false);
  const offered = [...onPage, ...lookedUp];
  // With nothing new on offer, the wallet's index has the answer, and nothing need be judged again.
  const indexed = offered.every((item) => item.held) ? held : undefined;
  const { summary, error } = useSummary(group, isSettled && (isOpen || !indexed));
  const assessment = summary ?? indexed;
  const expanding = useAction(expand);
  const name = summary?.name ?? held?.name ?? mention?.name;
  const title = name ?? titleWithoutName(group);
  const unsaved = onPage.filter((item) => !item.held && isAcceptable(item.verdict));
  // What the wallet holds of the file does not make a page's forgery "Saved".
  const isSaved =
    offered.length > 0
      ? offered.some((item) => item.held) &&
        offered.every((item) => item.held || !isAcceptable(item.verdict))
      : held !== undefined;
  const fault = offered.find(({ verdict }) => !isAcceptable(verdict))?.verdict;

  return (
    <li class="page-file stack tight" title={keys.join('\n') || undefined}>
      <div class="row">
        {offered.length > 0 || held ? (
          <button
            type="button"
            class="unfold grow"
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          >
            <Icon name="forward" />
            <span class="truncate">
              <Untrusted text={title} />
            </span>
          </button>
        ) : (
          <p class={name ? 'grow truncate' : 'grow muted'}>
            <Untrusted text={title} />
          </p>
        )}
        {isSaved && <span class="badge info">{t('pageHeld')}</span>}
        {unsaved.length > 0 && (
          <SaveButton name={title} busy={busy} onSave={() => onSave(unsaved)} />
        )}
        {mention?.listing && (
          <button
            type="button"
            class="small"
            disabled={expanding.busy}
            onClick={() => expanding.run(mention)}
          >
            {t('pageFileDetails')}
          </button>
        )}
        {mention && <CheckButton file={mention} name={mention.name ?? name} />}
      </div>
      {assessment && <SummaryLine {...assessment} />}
      {mention && <Mention file={mention} shownAs={title} />}
      {!mention && !name && keys[0] && (
        <IdentifierLine label={keys[0]} isFile={parseCid(keys[0]) !== undefined} />
      )}
      {fault && keys.length === 0 && !isOpen && (
        <p class="muted small">
          <Untrusted text={fault.message} />
        </p>
      )}
      {isOpen && summary && <FileClaims summary={summary} offered={offered} />}
      <ErrorNotice error={error ?? expanding.error} />
    </li>
  );
}

function titleWithoutName({ keys: [key], onPage, lookedUp, held }: FileGroup): string {
  const [first] = [...onPage, ...lookedUp];
  if (key === undefined) return first ? credentialLabel(first) : t('pageFileUnnamed');
  return fileTitle(held ?? { isFile: parseCid(key) !== undefined });
}

/** The page's word on a file, which only checking the file can confirm. */
function Mention({ file, shownAs }: { file: PageFile; shownAs: string }): JSX.Element {
  const { name, cids, listing } = file;
  if (cids.length === 0)
    return <p class="muted small">{t(listing ? 'pageFileListed' : 'pageFileNoCid')}</p>;
  return (
    <div class="row muted small">
      {name && name !== shownAs && (
        <p class="page-name truncate">
          <Untrusted text={name} />
        </p>
      )}
      <div class="grow">
        {cids.map((cid) => (
          <p key={cid} class="truncate mono" title={cid}>
            {cid}
          </p>
        ))}
      </div>
      <span class="badge" title={t('pageFileClaimedHint')}>
        {t('pageFileClaimed')}
      </span>
    </div>
  );
}

function CheckButton({ file, name }: { file: Found<PageFile>; name?: string }): JSX.Element | null {
  const { url, cids, frame } = file;
  if (!url && cids.length === 0) return null;
  const check = (): void =>
    void openOptions({ ...checkDestination(url, frame), name: file.name, claimedCids: cids });
  return (
    <button
      type="button"
      class="small"
      aria-label={t('pageFileCheckNamed', { name: name ?? cids[0] ?? t('pageFileUnnamed') })}
      onClick={check}
    >
      {t('pageFileCheck')}
    </button>
  );
}
