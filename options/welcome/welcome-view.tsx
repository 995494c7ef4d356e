import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { useAdding } from '../import/use-adding.ts';
import { TrustListOffer } from '../media/trust-list-offer.tsx';
import { go } from '../router.ts';
import { Pinning } from './pinning.tsx';
import { OpenSample } from './sample.tsx';
import './welcome.css';

export function WelcomeView(): JSX.Element {
  const { add, saving } = useAdding();
  // The library shows what comes of an addition that starts here.
  const wasIdle = useRef(false);
  useLayoutEffect(() => {
    if (saving.running && wasIdle.current) go({ view: 'library' });
    wasIdle.current = !saving.running;
  }, [saving.running]);
  return (
    <div class="stack loose welcome">
      <header class="stack">
        <h1>{t('welcomeTitle')}</h1>
        <p class="lead">{t('welcomePurpose')}</p>
      </header>
      <div class="starts">
        <section class="card stack">
          <h2>{t('welcomeSample')}</h2>
          <p class="muted grow">{t('welcomeSampleAbout')}</p>
          <OpenSample primary />
        </section>
        <section class="card stack">
          <h2>{t('welcomeOwn')}</h2>
          <p class="muted grow">{t('welcomeOwnAbout')}</p>
          <FileButton label={t('addFiles')} multiple onFiles={add} />
        </section>
      </div>
      <TrustListOffer reason={t('listsWelcome')} />
      <Pinning />
    </div>
  );
}
