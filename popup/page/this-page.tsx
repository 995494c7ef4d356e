import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Tabs } from 'webextension-polyfill';
import { hasCode, messageOf } from '../../src/base/errors.ts';
import { saveLinkDestination } from '../../src/capture/destinations.ts';
import { captureOf, type ScannedPage } from '../../src/capture/page.ts';
import type { Original } from '../../src/content/findings.ts';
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
import { OpenIdLinks } from '../../src/ui/online/openid-links.tsx';
import { chosenOf } from './chosen.ts';
import { PageFiles } from './page-files.tsx';
import { PageMedia } from './page-media.tsx';
import { LinkRow, ShowMore } from './rows.tsx';
import { SaveReport } from './save-report.tsx';
import { useMediaCheck } from './use-media-check.ts';
import { type Chosen, type PageSave, usePageSave } from './use-page-save.ts';
import type { ActivePage } from './use-page.ts';
import { type Judged, usePreviews } from './use-previews.ts';
import './page.css';

const FIRST_LINKS = 3;
const JUDGED_AT_FIRST = 500;
const CLOSED_FRAMES_SHOWN = 3;

export function ThisPage(props: ActivePage & { hidden: boolean }): JSX.Element {
  const { tab, page, error, hasLeft, hidden } = props;
  const save = usePageSave(tab?.id, page?.loadedAt);
  const absence = error === undefined ? t(hasLeft ? 'pageLeft' : 'pageScanning') : messageOf(error);
  return (
    <section class="this-page stack" aria-label={t('pageHeading')} hidden={hidden}>
      {page ? (
        <Holdings key={page.loadedAt} page={page} save={save} />
      ) : (
        <>
          <div class="row">
            <Heading summary={absence} />
            {tab && hasCode(error, 'page-closed') && <SaveTab tab={tab} />}
          </div>
          {hasLeft && <SaveReport save={save} />}
        </>
      )}
    </section>
  );
}

function Holdings({ page, save }: { page: ScannedPage; save: PageSave }): JSX.Element {
  const { credentials, links, original, closedFrames } = page;
  const [linksShown, setLinksShown] = useState(FIRST_LINKS);
  const [toJudge, setToJudge] = useState(JUDGED_AT_FIRST);
  const { data: judged, error, loading } = usePreviews(credentials, toJudge);
  const media = useMediaCheck(page);
  const all = (): Chosen => chosenOf([...credentials, ...media.found], links);
  const judgeAll = (
    <button type="button" class="small" disabled={loading} onClick={() => setToJudge(Infinity)}>
      {t('pageJudgeAll')}
    </button>
  );

  const linkList = links.length > 0 && (
    <ul class="list card" aria-label={t('pageLinkList')}>
      {links.slice(0, linksShown).map((link) => (
        <LinkRow
          key={link.url}
          link={link}
          busy={save.running}
          onSave={() => save.start(chosenOf([], [link]))}
        />
      ))}
      <ShowMore shown={linksShown} total={links.length} onShow={setLinksShown} />
    </ul>
  );

  return (
    <>
      <div class="row">
        <Heading
          summary={countsOf(
            page,
            judged ?? [],
            media.found.length,
            save.report?.tally !== undefined,
          )}
        />
        {credentials.length + links.length + media.found.length > 0 && (
          <button
            type="button"
            class="primary"
            disabled={save.running}
            onClick={() => save.start(all())}
          >
            {t('pageSaveAll')}
          </button>
        )}
      </div>
      <SaveReport save={save} all={all} />
      <OpenIdLinks links={page.openIdLinks} go={openOptions} />
      {original?.url && <OriginalPage {...original} url={original.url} />}
      {page.truncated && <Notice tone="caution">{t('pageTruncated')}</Notice>}
      {judged && judged.length >= JUDGED_AT_FIRST && judged.length < credentials.length && (
        <Notice tone="caution" actions={judgeAll}>
          {t('pageJudgedInPart', { total: judged.length })}
        </Notice>
      )}
      <ErrorNotice error={error} />
      {closedFrames.slice(0, CLOSED_FRAMES_SHOWN).map((origin) => (
        <ClosedFrame key={origin} origin={origin} />
      ))}
      {judged && (
        <PageFiles files={page.files} onPage={judged} save={save}>
          {linkList}
        </PageFiles>
      )}
      {judged && <PageMedia check={media} save={save} />}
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

function countsOf(
  page: ScannedPage,
  judged: Judged<Piece>[],
  inMedia: number,
  hasSaved: boolean,
): string {
  const { credentials, links, openIdLinks } = page;
  const offers = openIdLinks.filter(({ kind }) => kind === 'offer').length;
  const requests = openIdLinks.length - offers;
  // A count over only some of them would be taken for the whole.
  const counted = judged.length === credentials.length ? judged : [];
  const refused = counted.filter(({ verdict }) => !isAcceptable(verdict)).length;
  const held = counted.filter((item) => item.held).length;
  const parts = [
    credentials.length > 0 && t('pageCredentials', { count: credentials.length }),
    refused > 0 && t('pageRefused', { count: refused }),
    held > 0 && t('pageHeldCount', { count: held }),
    offers > 0 && t('openIdOffers', { count: offers }),
    requests > 0 && t('openIdRequests', { count: requests }),
    inMedia > 0 && t('mediaFound', { count: inMedia }),
    links.length > 0 && t(hasSaved ? 'pageLinkCount' : 'pageLinks', { count: links.length }),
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
