import { Fragment, type JSX } from 'preact';
import type { FileCids } from '../../src/credential/binding/cids.ts';
import { CID_NAMES, compareCid } from '../../src/credential/binding/compare.ts';
import type { Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import type { Examined } from '../../src/import/examine-file.ts';
import { UnconfirmedSigner } from '../media/origins.tsx';
import { CarriedVerdicts } from './carried-verdicts.tsx';
import { FileCredentials } from './file-credentials.tsx';
import { OutcomeBadge } from './outcome-badge.tsx';
import type { Evidence } from './use-evidence.ts';

export function FileReport(props: {
  examined: Examined;
  /** Absent until the wallet has answered. */
  evidence?: Evidence;
  unsaved: Verdict[];
  isBareMedia: boolean;
  claimedCids?: string[];
}): JSX.Element {
  const { evidence, unsaved, claimedCids = [] } = props;
  const { cids, isWebPage } = props.examined;
  const carried = unsaved.concat(
    // What was only checked may be held from before.
    evidence?.carried.filter(({ message }) => !unsaved.some((one) => one.message === message)) ??
      [],
  );
  return (
    <>
      {isWebPage && <Notice tone="caution">{t('checkGotWebPage')}</Notice>}
      {claimedCids.length > 0 && <ClaimedCids claimed={claimedCids} cids={cids} />}
      <CarriedVerdicts verdicts={carried} />
      {props.isBareMedia && carried.length === 0 && <p>{t('mediaNone')}</p>}
      <UnconfirmedSigner verdicts={carried} />
      {evidence && (
        <FileCredentials cids={cids} evidence={evidence} carriesEvidence={carried.length > 0} />
      )}
      <details>
        <summary>{t('checkComputed')}</summary>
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
      </details>
    </>
  );
}

function ClaimedCids({ claimed, cids }: { claimed: string[]; cids: FileCids }): JSX.Element {
  const outcomes = new Map(claimed.map((cid) => [cid, compareCid(cid, cids)]));
  return (
    <section class="stack">
      <h4>{t('checkClaimed')}</h4>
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
