import type { JSX } from 'preact';
import browser from 'webextension-polyfill';
import { fingerprint } from '../../src/base/fingerprint.ts';
import { provenIssuer } from '../../src/credential/verdict.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { signerText } from '../../src/ui/evidence/signer-chip.tsx';
import { PrintedSample } from './findings.tsx';
import type { Entry, Legend } from './outline.ts';

const CHECKED = ['reportCheckedSignature', 'reportCheckedOffline'] as const;
const UNCHECKED = [
  'reportUncheckedTruth',
  'reportUncheckedOwner',
  'reportUncheckedTime',
  'reportUncheckedFile',
  'reportUncheckedOthers',
] as const;
const TRUST = { trusted: 'signerTrusted', distrusted: 'signerDistrusted' } as const;

export function Opening(props: { entries: Entry[]; hasSample: boolean }): JSX.Element {
  const { entries, hasSample } = props;
  const { version } = browser.runtime.getManifest();
  return (
    <>
      <h1>{t('reportTitle')}</h1>
      <p class="muted">
        {t('reportMade', { time: formatTime(new Date().toISOString()), version })} ·{' '}
        {t('libraryCount', { count: entries.length })}
      </p>
      {hasSample && <p class="note">{t('sampleInReport')}</p>}
      <h2>{t('reportFindings')}</h2>
      <p class="muted">{t('reportFindingsAbout')}</p>
    </>
  );
}

export function Method(): JSX.Element {
  return (
    <>
      <h2>{t('reportScope')}</h2>
      <h3>{t('reportChecked')}</h3>
      <ul>
        {CHECKED.map((key) => (
          <li>{t(key)}</li>
        ))}
      </ul>
      <h3>{t('reportUnchecked')}</h3>
      <ul>
        {UNCHECKED.map((key) => (
          <li>{t(key)}</li>
        ))}
      </ul>
    </>
  );
}

export function Closing(props: {
  entries: Entry[];
  legend: Legend;
  attachment?: { url: string; count: number };
}): JSX.Element {
  const { entries, legend, attachment } = props;
  const issuers = new Map(
    entries.flatMap(({ verdict }) => {
      const issuer = provenIssuer(verdict);
      return issuer === undefined ? [] : [[issuer, verdict.signer] as const];
    }),
  );
  return (
    <>
      {issuers.size > 0 && (
        <>
          <h2>{t('viewSigners')}</h2>
          <p class="muted">{t('reportSignersAbout')}</p>
        </>
      )}
      {Array.from(issuers, ([issuer, certified]) => {
        const { trust } = legend.signers.get(issuer) ?? {};
        return (
          <article>
            <p>
              <strong>
                <Untrusted text={signerText(issuer, legend.signers, certified)} />
                <PrintedSample of={issuer} legend={legend} />
              </strong>{' '}
              <span class="mono">{fingerprint(issuer)}</span> {trust && `· ${t(TRUST[trust])}`}
            </p>
            <p class="mono muted">
              <Untrusted text={issuer} />
            </p>
          </article>
        );
      })}

      <h2>{t('reportAgain')}</h2>
      <p>{t('reportAgainWhy')}</p>
      <ol class="steps">
        <li>
          {attachment && (
            <>
              <a href={attachment.url} download="credentials.json">
                {t('reportAttachment', { count: attachment.count })}
              </a>{' '}
            </>
          )}
          {t(attachment?.count === entries.length ? 'reportOnPaper' : 'reportAskAuthor')}
        </li>
        <li>
          {t('reportAgainVerify')}
          <pre>attestation-wallet verify credentials.json</pre>
          {t('reportAgainFlags')}
        </li>
        <li>
          {t('reportAgainFile')}
          <pre>attestation-wallet cid FILE</pre>
        </li>
        <li>{t('reportAgainKeys')}</li>
      </ol>
    </>
  );
}
