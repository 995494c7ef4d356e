import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { linksIn, readLink } from '../../src/credential/input/openid-link.ts';
import { t } from '../../src/i18n/text.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { call } from '../../src/messaging/worker.ts';
import { issuanceFrom, originsOf } from '../../src/openid/issuer/issuance.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { go } from '../router.ts';
import { thenRelease, withHostAccess } from './host-access.ts';
import { OfferHeading } from './offer-card.tsx';

interface Arriving {
  id: string;
  link: string;
  foundOn?: string;
  /** Makes way for the offer's own card, if it was opened. */
  close: () => void;
}

/** Back and unlocking show a destination again, and must not open its offer twice. */
const offerIds = new WeakMap<Destination, string | null>();

/** The link that the view was sent to, until the user has answered it. */
export function useNewOffer(destination: Destination): Arriving | undefined {
  const [, setClosed] = useState<Destination>();
  if (!offerIds.has(destination)) offerIds.set(destination, crypto.randomUUID());
  const { link, foundOn } = destination;
  const id = offerIds.get(destination);
  const close = (): void => {
    offerIds.set(destination, null);
    setClosed(destination);
  };
  return link !== undefined && id ? { id, link, foundOn, close } : undefined;
}

/** Nothing is asked or stored until the user goes on. */
export function NewOffer({ id, link, foundOn, close }: Arriving): JSX.Element {
  const { origins, page, error } = read(link, foundOn);
  const opening = useAction(async (shown: string[]) => {
    await withHostAccess(shown, async () => {
      await call('openOffer', { id, link, foundOn });
      await call('lookUpOffer', { id, shown });
    });
    close();
  });
  const cancelling = useAction(async () => {
    await thenRelease(origins ?? [], call('discardOffer', { id }));
    close();
  });
  return (
    <section class="card stack">
      {origins && <OfferHeading origins={origins} />}
      {page && (
        <p class="muted">
          {t('receiveFoundOn')} <Untrusted text={page} />
        </p>
      )}
      {origins && <p class="muted small">{t('receiveLookUpHint')}</p>}
      {opening.busy && <Progress label={t('receiveAsking')} />}
      <ErrorNotice error={error ?? opening.error ?? cancelling.error} />
      <div class="row">
        {origins && (
          <button
            type="button"
            class="primary"
            disabled={opening.busy}
            onClick={() => opening.run(origins)}
          >
            {t('receiveContinue')}
          </button>
        )}
        <button type="button" disabled={cancelling.busy} onClick={cancelling.run}>
          {t('cancel')}
        </button>
      </div>
    </section>
  );
}

function read(
  link: string,
  foundOn?: string,
): { origins?: string[]; page?: string; error?: unknown } {
  try {
    const issuance = issuanceFrom(link, foundOn);
    return { origins: originsOf(issuance), page: foundOn && URL.parse(foundOn)?.host };
  } catch (error) {
    return { error };
  }
}

export function PasteLink(): JSX.Element {
  const [text, setText] = useState('');
  return (
    <form
      class="card row wrap paste-link"
      onSubmit={(event) => {
        event.preventDefault();
        const found = readLink(text) ?? linksIn(text)[0];
        go({ view: found?.kind === 'request' ? 'present' : 'receive', link: found?.link ?? text });
      }}
    >
      <label class="field grow">
        {t('receiveLink')}
        <input
          autocomplete="off"
          inputMode="url"
          spellcheck={false}
          placeholder="openid-credential-offer://"
          required
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <button>{t('receiveOpen')}</button>
    </form>
  );
}
