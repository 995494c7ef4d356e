import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { type Link, nameOfLink, remoteHostOf } from '../../src/import/added-file.ts';
import { hasHostAccess } from '../../src/messaging/host-permission.ts';
import { call } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { isFirstVisit } from '../router.ts';
import { useAdding } from './use-adding.ts';

const FIRST_SHOWN = 3;

/** Files on the web that the user pasted a link to, or chose on a page. */
export function LinkOffers(): JSX.Element {
  const [shown, more] = useShowMore(useAdding().links, FIRST_SHOWN);
  return (
    <>
      {shown.map((link) => (
        <LinkOffer key={link} link={link} />
      ))}
      {more}
    </>
  );
}

function LinkOffer({ link }: { link: Link }): JSX.Element | null {
  const { saving, download } = useAdding();
  const host = remoteHostOf(link);
  const isReachable =
    host !== undefined || link.frame !== undefined || link.url.startsWith('data:');
  const { run, busy, result, error } = useAction(async (borrowsAccess: boolean) => {
    if (borrowsAccess) await requireHostAccess([link.url]);
    await download(link);
    if (borrowsAccess) await call('releaseHost', { address: link.url });
    return 'tried';
  });
  // Choosing to check a page's file was the click that asks for it. Pasting a link is not.
  useEffect(() => {
    if (!link.isOnlyChecked || !isFirstVisit(link) || saving.running) return;
    if (host) void hasHostAccess(link.url).then((allowed) => allowed && run(false));
    else if (isReachable) run(false);
  }, []);

  if (busy) return null;
  const hasFailed = error !== undefined || (result && saving.error !== undefined);
  const hint = host ? t('checkDownloadHint', { host }) : t('checkDownloadFromPage');
  const button = (
    <button type="button" class="primary" disabled={saving.running} onClick={() => run(!!host)}>
      {t(link.isOnlyChecked ? 'checkDownload' : 'importDownload')}
    </button>
  );
  return (
    <>
      <ErrorNotice error={error} />
      <Notice actions={isReachable && button}>
        <strong>
          <Untrusted text={nameOfLink(link)} />
        </strong>
        {isReachable && <p>{hint}</p>}
        {(hasFailed || !isReachable) && <p>{t('checkSaveItYourself')}</p>}
      </Notice>
    </>
  );
}
