import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { download } from '../../src/base/download.ts';
import { fetchInFrame } from '../../src/capture/frame.ts';
import {
  type FoundOpenIdLink,
  openIdDestination,
  pageBehind,
} from '../../src/capture/openid-links.ts';
import { PAGE_LIMITS } from '../../src/content/findings.ts';
import { linksIn } from '../../src/credential/input/openid-link.ts';
import { t } from '../../src/i18n/text.ts';
import { remoteHostOf } from '../../src/import/added-file.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { hasHostAccess } from '../../src/messaging/host-permission.ts';
import { fetchPrivately } from '../../src/messaging/private-fetch.ts';
import { call } from '../../src/messaging/worker.ts';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { useJob } from '../../src/ui/hooks/use-job.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { OpenIdLinks } from '../../src/ui/online/openid-links.tsx';
import { go, isFirstVisit, type ViewProps } from '../router.ts';

/** Where the context menu leads with a picture, or with text that has not just one offer or request. */
export function FindLinkView({ destination }: ViewProps): JSX.Element {
  const { url, text = '', foundOn } = destination;
  return (
    <>
      <ViewHeader title={t('openIdView')} />
      {url ? (
        <InPicture key={destination} destination={destination} url={url} />
      ) : (
        <Found links={linksIn(text).map((link) => ({ ...link, foundOn }))} />
      )}
    </>
  );
}

function InPicture({ destination, url }: ViewProps & { url: string }): JSX.Element {
  const host = remoteHostOf({ url, frame: destination.frame });
  const reading = useJob(async ({ signal }, borrowsAccess: boolean) => {
    if (borrowsAccess) await requireHostAccess([url]);
    const links = await linksInPicture(url, destination, signal).finally(
      () => borrowsAccess && call('releaseHost', { address: url }),
    );
    signal.throwIfAborted();
    if (links[0] && links.length === 1) go(openIdDestination(links[0]));
    return links;
  });
  // Choosing the picture was the click that asks for it.
  useEffect(() => {
    if (!isFirstVisit(destination)) return;
    if (host) void hasHostAccess(url).then((allowed) => allowed && reading.run(false));
    else reading.run(false);
  }, []);

  if (reading.busy) return <Progress label={t('openIdReading')} onCancel={reading.cancel} />;
  if (reading.result) return <Found links={reading.result} />;
  const read = (
    <button type="button" class="primary" onClick={() => reading.run(host !== undefined)}>
      {t('openIdRead')}
    </button>
  );
  return (
    <>
      <ErrorNotice error={reading.error} />
      <Notice actions={read}>
        {host ? t('openIdPictureAt', { host }) : t('openIdPictureInPage')}
      </Notice>
    </>
  );
}

function Found({ links }: { links: FoundOpenIdLink[] }): JSX.Element {
  if (links.length > 0) return <OpenIdLinks links={links} go={go} />;
  return (
    <EmptyState icon="search" title={t('openIdNone')}>
      {t('openIdNoneHint')}
    </EmptyState>
  );
}

async function linksInPicture(
  url: string,
  { frame, foundOn: page }: Destination,
  signal: AbortSignal,
): Promise<FoundOpenIdLink[]> {
  const maxBytes = PAGE_LIMITS.linkedFileBytes;
  const through = frame ? fetchInFrame(frame, { maxBytes }) : fetchPrivately;
  // The user allowed one host, and not wherever that one points.
  const followRedirects = frame !== undefined;
  const picture = await download(url, { fetch: through, followRedirects, maxBytes, signal });
  const { scanPicture } = await import('../../src/credential/input/containers/scan-picture.ts');
  const foundOn = pageBehind(remoteHostOf({ url, frame }) ? [page, url] : [page]);
  return linksIn((await scanPicture(picture)) ?? '').map((link) => ({ ...link, foundOn }));
}
