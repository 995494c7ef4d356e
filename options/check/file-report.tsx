import { Fragment, type JSX } from 'preact';
import type { FileCids } from '../../src/credential/binding/cids.ts';
import { CID_NAMES, compareCid } from '../../src/credential/binding/compare.ts';
import { t } from '../../src/i18n/text.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { ArchiveReport } from './archive-report.tsx';
import type { Examined } from './examine-file.ts';
import { FileCredentials } from './file-credentials.tsx';
import { OutcomeBadge } from './outcome-badge.tsx';

export function FileReport(props: { examined: Examined; claimedCids: string[] }): JSX.Element {
  const { cids, wacz, waczError, isWebPage } = props.examined;
  return (
    <>
      {isWebPage && <Notice tone="caution">{t('checkGotWebPage')}</Notice>}
      {props.claimedCids.length > 0 && <ClaimedCids claimed={props.claimedCids} cids={cids} />}
      {(wacz || waczError !== undefined) && (
        <section class="stack">
          <h3>{t('waczHeading')}</h3>
          {wacz ? <ArchiveReport report={wacz} /> : <ErrorNotice error={waczError} />}
        </section>
      )}
      <FileCredentials cids={cids} />
      <section class="stack">
        <h3>{t('checkComputed')}</h3>
        <dl class="facts card computed-cids">
          {CID_NAMES.map((name) => (
            <Fragment key={name}>
              <dt>{t(`checkCid_${name}`)}</dt>
              <dd class="mono">{cids[name]}</dd>
            </Fragment>
          ))}
          <dt>{t('checkSha256')}</dt>
          <dd class="mono">{cids.sha256}</dd>
          <dt>{t('checkBytes')}</dt>
          <dd class="mono">{cids.size}</dd>
        </dl>
      </section>
    </>
  );
}

function ClaimedCids({ claimed, cids }: { claimed: string[]; cids: FileCids }): JSX.Element {
  const outcomes = new Map(claimed.map((cid) => [cid, compareCid(cid, cids)]));
  return (
    <section class="stack">
      <h3>{t('checkClaimed')}</h3>
      <ul class="list card">
        {[...outcomes].map(([cid, outcome]) => (
          <li key={cid} class="row">
            <span class="mono grow">
              <Untrusted text={cid} />
            </span>
            <OutcomeBadge outcome={outcome} text={t(`checkBytes_${outcome}`)} />
          </li>
        ))}
      </ul>
      {[...outcomes.values()].includes('unknown') && <p class="muted">{t('checkClaimUnknown')}</p>}
    </section>
  );
}
