import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { toUtf8 } from '../../src/base/bytes.ts';
import { fileNameOf } from '../../src/base/file-name.ts';
import { fetchInFrame } from '../../src/capture/frame.ts';
import { piecesAt } from '../../src/capture/linked.ts';
import { PAGE_LIMITS } from '../../src/content/findings.ts';
import { splitCredentials } from '../../src/credential/input/split.ts';
import { t } from '../../src/i18n/text.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { hasHostAccess } from '../../src/messaging/host-permission.ts';
import { fetchPrivately } from '../../src/messaging/private-fetch.ts';
import { call } from '../../src/messaging/worker.ts';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { SaveResults } from '../../src/ui/saving/save-results.tsx';
import { useSaving } from '../../src/ui/saving/use-saving.ts';
import type { Capture } from '../../src/wallet/model.ts';
import { go, isFirstVisit } from '../router.ts';
import type { ViewProps } from '../router.ts';

/** Where the context menu's link or selection is saved. */
export function SaveView({ destination }: ViewProps): JSX.Element {
  const { capture } = destination;
  return (
    <>
      <ViewHeader title={t('viewSave')} />
      {capture ? (
        <Saving key={destination} destination={destination} capture={capture} />
      ) : (
        <EmptyState icon="download" title={t('saveNothing')}>
          {t('saveNothingHint')}
        </EmptyState>
      )}
    </>
  );
}

function Saving({
  destination,
  capture,
}: {
  destination: Destination;
  capture: Capture;
}): JSX.Element {
  const { url, frame, text = '' } = destination;
  const address = URL.parse(url ?? '');
  const remote = !frame && address?.protocol.startsWith('http') ? address : undefined;
  const saving = useSaving();
  const [isFirst] = useState(() => isFirstVisit(destination));

  const { run, busy, error } = useAction(async (borrowedHost?: string) => {
    if (borrowedHost) await requireHostAccess([borrowedHost]);
    await saving.start((signal) => {
      const through = frame
        ? fetchInFrame(frame, { maxBytes: PAGE_LIMITS.linkedFileBytes })
        : fetchPrivately;
      const pieces = url
        ? piecesAt(url, { fetch: through, signal })
        : splitCredentials(toUtf8(text));
      return [{ capture, pieces }];
    });
    if (borrowedHost) await call('releaseHost', { address: borrowedHost });
  });
  useEffect(() => {
    if (!isFirst) return;
    if (remote) void hasHostAccess(remote.href).then((allowed) => allowed && run());
    else run();
  }, []);

  const download = (
    <button type="button" class="primary" onClick={() => run(remote?.href)}>
      {t(remote ? 'saveDownload' : 'saveAgainButton')}
    </button>
  );
  return (
    <section class="stack">
      <h2>
        <Untrusted text={address ? fileNameOf(address) || address.host : t('saveSelection')} />
      </h2>
      {(remote ?? !isFirst) && !busy && !saving.tally && (
        <Notice actions={download}>
          {remote && isFirst ? t('saveNeedsAccess', { host: remote.host }) : t('saveAgain')}
        </Notice>
      )}
      <ErrorNotice error={error} />
      <SaveResults saving={saving} />
      {saving.tally && !saving.running && (
        <div class="row">
          <button type="button" onClick={() => go({ view: 'library' })}>
            {t('saveToLibrary')}
          </button>
        </div>
      )}
    </section>
  );
}
