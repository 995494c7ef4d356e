import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Tabs } from 'webextension-polyfill';
import { hasCode, messageOf } from '../../src/base/errors.ts';
import { saveLinkDestination } from '../../src/capture/destinations.ts';
import { piecesOfLink } from '../../src/capture/linked.ts';
import { captureOf, type Found, type ScannedPage } from '../../src/capture/page.ts';
import { fileCid } from '../../src/content/find/cids.ts';
import type { Link, Original } from '../../src/content/findings.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { openOptions } from '../../src/messaging/destination.ts';
import { hasHostAccess } from '../../src/messaging/host-permission.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { SaveResults } from '../../src/ui/saving/save-results.tsx';
import { useSaving } from '../../src/ui/saving/use-saving.ts';
import { PageFiles } from './page-files.tsx';
import { CredentialRow, LinkRow, ShowMore } from './rows.tsx';
import type { ActivePage } from './use-page.ts';
import { type Judged, usePreviews } from './use-previews.ts';
import './page.css';

const FIRST_SHOWN = 3;
const JUDGED_AT_FIRST = 500;
const CLOSED_FRAMES_SHOWN = 3;

export function ThisPage(props: ActivePage & { hidden: boolean }): JSX.Element {
  const { tab, page, error, hasLeft, hidden } = props;
  const saving = useSaving();
  const [savedFrom, setSavedFrom] = useState<number>();

  function save(pieces: Found<Piece>[], linked: Found<Link>[]): void {
    setSavedFrom(page?.loadedAt);
    void saving.start(function* (signal) {
      for (const [frame, inFrame] of Map.groupBy(pieces, (piece) => piece.frame)) {
        yield { capture: frame.capture, pieces: inFrame };
      }
      for (const link of linked) {
        yield { capture: link.frame.capture, pieces: piecesOfLink(link, signal) };
      }
    });
  }

  const report = (
    <>
      {(saving.running || saving.tally) && savedFrom !== page?.loadedAt && (
        <p class="muted small">{t('pageSavedBefore')}</p>
      )}
      <SaveResults saving={saving} />
      {saving.running && saving.tally && <p class="muted small">{t('pageKeepOpen')}</p>}
    </>
  );
  const absence = error === undefined ? t(hasLeft ? 'pageLeft' : 'pageScanning') : messageOf(error);
  return (
    <section class="this-page stack" aria-label={t('pageHeading')} hidden={hidden}>
      {page ? (
        <Holdings key={page.loadedAt} page={page} busy={saving.running} save={save}>
          {report}
        </Holdings>
      ) : (
        <>
          <div class="row">
            <Heading summary={absence} />
            {tab && hasCode(error, 'page-closed') && <SaveTab tab={tab} />}
          </div>
          {hasLeft && report}
        </>
      )}
    </section>
  );
}

interface HoldingsProps {
  page: ScannedPage;
  busy: boolean;
  save: (pieces: Found<Piece>[], linked: Found<Link>[]) => void;
  /** What came of saving. */
  children: ComponentChildren;
}

function Holdings({ page, busy, save, children }: HoldingsProps): JSX.Element {
  const { credentials, links, original, closedFrames } = page;
  const [shown, setShown] = useState(FIRST_SHOWN);
  const { data, error } = usePreviews(credentials, Math.max(shown, JUDGED_AT_FIRST));
  // What fails is what the user must not miss.
  const judged = (data ?? []).toSorted(
    (a, b) => Number(isAcceptable(a.verdict)) - Number(isAcceptable(b.verdict)),
  );
  const total = credentials.length + links.length;
  const subjects = judged.flatMap(({ verdict }) =>
    verdict.subjects.flatMap((id) => fileCid(id) ?? []),
  );

  return (
    <>
      <div class="row">
        <Heading summary={summaryOf(page, judged)} />
        {total > 0 && (
          <button
            type="button"
            class="primary"
            disabled={busy}
            onClick={() => {
              // The report takes the list's place, and the wallet comes into view.
              setShown(0);
              save(credentials, links);
            }}
          >
            {t('pageSaveAll')}
          </button>
        )}
      </div>
      {children}
      {original?.url && <OriginalPage {...original} url={original.url} />}
      {page.truncated && <Notice tone="caution">{t('pageTruncated')}</Notice>}
      <ErrorNotice error={error} />
      {total > 0 && (
        <ul class="list card" aria-label={t('pageList')}>
          {judged.slice(0, shown).map((item, index) => (
            <CredentialRow key={index} {...item} busy={busy} onSave={() => save([item], [])} />
          ))}
          {links.slice(0, Math.max(shown - credentials.length, 0)).map((link) => (
            <LinkRow key={link.url} link={link} busy={busy} onSave={() => save([], [link])} />
          ))}
          <ShowMore shown={shown} total={total} onShow={setShown} />
        </ul>
      )}
      {closedFrames.slice(0, CLOSED_FRAMES_SHOWN).map((origin) => (
        <ClosedFrame key={origin} origin={origin} />
      ))}
      {data && <PageFiles files={page.files} subjects={subjects} />}
    </>
  );
}

/** Firefox shows JSON in a viewer that no extension may read, so the file has to be downloaded. */
function SaveTab({ tab }: { tab: Tabs.Tab }): JSX.Element {
  const save = (): void =>
    void openOptions(saveLinkDestination(tab.url ?? '', undefined, captureOf(tab)));
  return (
    <button type="button" onClick={save}>
      {t('pageSaveTab')}
    </button>
  );
}

function Heading({ summary }: { summary: string }): JSX.Element {
  return (
    <div class="grow">
      <h2>{t('pageHeading')}</h2>
      <p class="muted small" aria-live="polite">
        {summary}
      </p>
    </div>
  );
}

function summaryOf({ credentials, links }: ScannedPage, judged: Judged<Piece>[]): string {
  // A count over only some of them would be taken for the whole.
  const counted = judged.length === credentials.length ? judged : [];
  const refused = counted.filter(({ verdict }) => !isAcceptable(verdict)).length;
  const held = counted.filter((item) => item.held).length;
  const parts = [
    credentials.length > 0 && t('pageCredentials', { count: credentials.length }),
    refused > 0 && t('pageRefused', { count: refused }),
    held > 0 && t('pageHeldCount', { count: held }),
    links.length > 0 && t('pageLinks', { count: links.length }),
  ];
  return parts.filter(Boolean).join(' · ') || t('pageNothing');
}

function OriginalPage({ url, time }: Original & { url: string }): JSX.Element {
  return (
    <div class="small">
      <p class="truncate" title={url}>
        <span class="muted">{t('pageOriginal')}</span> <Untrusted text={url} />
      </p>
      <p class="muted">
        {time ? t('pageOriginalTime', { time: formatTime(time) }) : t('pageOriginalClaim')}
      </p>
    </div>
  );
}

/** Once it is allowed, the next look at the page finds the frame unread, and scans again. */
function ClosedFrame({ origin }: { origin: string }): JSX.Element | null {
  const { data: isAllowed } = useLoad(() => hasHostAccess(origin), [origin]);
  const allowing = useAction(() => requireHostAccess([origin]));
  // With permission, the frame is still loading or has failed to.
  if (isAllowed !== false) return null;
  const { host } = new URL(origin);
  const allow = (
    <button
      type="button"
      class="small"
      aria-label={t('pageFrameAllowNamed', { host })}
      onClick={() => allowing.run()}
    >
      {t('pageFrameAllow')}
    </button>
  );
  return (
    <>
      <Notice actions={allow}>{t('pageFrameClosed', { host })}</Notice>
      <ErrorNotice error={allowing.error} />
    </>
  );
}
