import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { IS_FIREFOX } from '../../src/messaging/firefox.ts';
import './welcome.css';

const PUZZLE = 'M0 4h4a2.5 2.5 0 1 1 5 0h4v4a2.5 2.5 0 1 1 0 5v4H0v-4a2.5 2.5 0 1 0 0-5z';
const PIN = 'M4 1h8M5.5 1v5L3 10h10l-2.5-4V1M8 10v6';
const GEAR =
  'M8 3a5 5 0 1 0 0 10A5 5 0 0 0 8 3zM8 6.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3zM8 0v3M8 13v3M1 4l2.7 1.5M15 4l-2.7 1.5M1 12l2.7-1.5M15 12l-2.7-1.5';

/** How to put the wallet's button on the toolbar of the browser that this is. */
export function Pinning(): JSX.Element {
  return (
    <section class="card pinning">
      <div class="stack">
        <h2>{t('pinHeading')}</h2>
        <p class="muted">{t('pinWhy')}</p>
        <ol>
          <li>{t('pinOpenMenu')}</li>
          <li>{t(IS_FIREFOX ? 'pinInFirefox' : 'pinInChromium')}</li>
        </ol>
      </div>
      <svg viewBox="0 0 280 116" aria-hidden="true">
        <rect class="toolbar" width="280" height="42" rx="8" />
        <rect class="panel" x="10" y="9" width="196" height="24" rx="12" />
        <circle class="target" cx="234" cy="21" r="15" />
        <path class="glyph" d={PUZZLE} transform="translate(227 11.5)" />
        <text class="step" x="257" y="26">
          1
        </text>
        <rect class="panel" x="20" y="54" width="252" height="52" rx="8" />
        <image href="../icons/48.png" x="34" y="69" width="22" height="22" />
        <text x="66" y="85">
          {t('extensionName')}
        </text>
        <circle class="target" cx="234" cy="80" r="15" />
        <path class="glyph" d={IS_FIREFOX ? GEAR : PIN} transform="translate(226 72)" />
        <text class="step" x="257" y="85">
          2
        </text>
      </svg>
    </section>
  );
}
