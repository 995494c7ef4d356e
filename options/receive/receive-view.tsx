import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { askAgainIfStopped } from '../../src/messaging/worker.ts';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Received } from '../../src/wallet/receiving/arrivals.ts';
import { go, type ViewProps } from '../router.ts';
import { NewOffer, PasteLink, useNewOffer } from './new-offer.tsx';
import { OfferCard } from './offer-card.tsx';
import { WaitingCard } from './waiting-card.tsx';
import './receive.css';

export function ReceiveView({ destination }: ViewProps): JSX.Element {
  const { data, error } = useLoad(
    async () => ({
      offers: await askAgainIfStopped('openOffers'),
      waiting: await askAgainIfStopped('waitingCredentials'),
    }),
    [],
  );
  const arriving = useNewOffer(destination);
  const [saved, setSaved] = useState<Received>();
  useEffect(() => setSaved(undefined), [destination]);
  const offers = data?.offers.filter(({ id }) => id !== arriving?.id) ?? [];
  const isEmpty = data?.waiting.length === 0 && offers.length === 0 && !arriving;
  return (
    <>
      <ViewHeader title={t('receiveTitle')} intro={t('receiveIntro')} />
      <ErrorNotice error={error} />
      <div class="stack receive">
        {arriving && <NewOffer key={arriving.id} {...arriving} />}
        {saved && <Saved credential={saved} />}
        {data?.waiting.map((waiting) => (
          <WaitingCard key={waiting.id} waiting={waiting} onSaved={setSaved} />
        ))}
        {offers.map((offer) => (
          <OfferCard key={offer.id} offer={offer} />
        ))}
        {!arriving && <PasteLink />}
        {isEmpty && !saved && (
          <EmptyState icon="download" title={t('receiveEmpty')}>
            {t('receiveEmptyHint')}
          </EmptyState>
        )}
      </div>
    </>
  );
}

function Saved({ credential: { id, file, holder } }: { credential: Received }): JSX.Element {
  const show = (
    <button
      type="button"
      class="small"
      onClick={() => go({ view: 'library', file, credential: id })}
    >
      {t('receiveShow')}
    </button>
  );
  return (
    <Notice tone="good" actions={show}>
      <span role="status">
        {t('receiveSaved')} {holder === 'this-wallet' && t('receiveBackUp')}
      </span>
    </Notice>
  );
}
