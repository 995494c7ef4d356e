import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { hostPattern } from '../../src/base/host-pattern.ts';
import { t } from '../../src/i18n/text.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { call } from '../../src/messaging/worker.ts';
import { addressesAskedBy } from '../../src/openid/verifier/link.ts';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { go, isFirstVisit, type ViewProps } from '../router.ts';

/** Where a verifier's link is opened. What to share is decided in the consent window. */
export function PresentLinkView({ destination }: ViewProps): JSX.Element {
  const { link } = destination;
  return (
    <>
      <ViewHeader title={t('linkView')} />
      {link ? (
        <Opening key={destination} destination={destination} link={link} />
      ) : (
        <EmptyState icon="share" title={t('linkNothing')}>
          {t('linkNothingHint')}
        </EmptyState>
      )}
    </>
  );
}

function Opening({ destination, link }: { destination: Destination; link: string }): JSX.Element {
  const { foundOn } = destination;
  const { addresses, fault } = useMemo(() => preview(link, foundOn), []);
  const opening = useAction(async () => {
    if (addresses.length > 0) await requireHostAccess(addresses);
    try {
      return await call('openRequestLink', { link, foundOn });
    } catch (error) {
      await call('releaseHostPatterns', { patterns: addresses.map(hostPattern) });
      throw error;
    }
  });
  useEffect(() => {
    // A link that holds its whole request is read without asking anybody.
    if (isFirstVisit(destination) && !fault && addresses.length === 0) opening.run();
  }, []);

  if (fault) return <ErrorNotice error={fault} />;
  if (opening.busy) return <Progress label={t('linkReading')} />;
  const leave = (label: string): JSX.Element => (
    <button type="button" onClick={() => go({ view: 'library' })}>
      {label}
    </button>
  );
  if (opening.result) {
    return (
      <Notice actions={leave(t('saveToLibrary'))}>
        <Untrusted text={t('linkOpened', { host: new URL(opening.result).host })} />
      </Notice>
    );
  }
  const hosts = [...new Set(addresses.map((address) => new URL(address).host))];
  return (
    <>
      <ErrorNotice error={opening.error} />
      <section class="card stack">
        {hosts.length > 0 && (
          <div class="stack tight">
            <p class="muted small">{t('linkWillAsk')}</p>
            {hosts.map((host) => (
              <h2 key={host}>
                <Untrusted text={host} />
              </h2>
            ))}
          </div>
        )}
        <p>{t(hosts.length > 0 ? 'linkWillLearn' : 'linkAsksNobody')}</p>
        <div class="row">
          <button type="button" class="primary" onClick={() => opening.run()}>
            {t('linkRead')}
          </button>
          {leave(t('cancel'))}
        </div>
      </section>
    </>
  );
}

function preview(link: string, foundOn?: string): { addresses: string[]; fault?: unknown } {
  try {
    return { addresses: addressesAskedBy(link, foundOn) };
  } catch (fault) {
    return { addresses: [], fault };
  }
}
