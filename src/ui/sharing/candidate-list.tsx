import type { JSX } from 'preact';
import { useId, useMemo } from 'preact/hooks';
import { parseCid } from '../../base/cid.ts';
import { t } from '../../i18n/text.ts';
import { isPlain } from '../../presentation/selection.ts';
import type { Offering } from '../../wallet/offering.ts';
import { Notice } from '../controls/notice.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { SampleBadge } from '../evidence/sample-badge.tsx';
import { SummaryLine } from '../evidence/summary.tsx';
import { useTrust } from '../hooks/signers.ts';
import { credentialLabel } from '../library/credential-list.tsx';
import { IdentifierLine } from '../library/file-list.tsx';
import { fileTitle } from '../library/file-title.ts';
import { Callouts, shortList } from './callouts.tsx';
import { CandidateRow } from './candidate-row.tsx';
import { type Offered, type OfferedFile, offeredFiles } from './offered-files.ts';
import type { Choices } from './use-choices.ts';
import './sharing.css';

/** So few claims are shown at once, beneath their summary. */
const FEW_CLAIMS = 5;
const NAMED_LABELS = 4;

/** A summary for each file, which opens to every credential that could leave. */
export function CandidateList(props: Offering & { choices: Choices }): JSX.Element {
  const { candidates, more, hasUnjudged, site, choices } = props;
  const signers = useTrust();
  const files = useMemo(() => offeredFiles(props, signers), [candidates, signers]);
  const startsOpen = candidates.length <= FEW_CLAIMS;
  return (
    <>
      {more && <Notice>{t('shareMore', { count: candidates.length })}</Notice>}
      {hasUnjudged && <Notice tone="caution">{t('shareUnjudged')}</Notice>}
      {files.map((file) =>
        needsSummary(file) ? (
          <FileCard
            key={file.key}
            file={file}
            site={site}
            choices={choices}
            startsOpen={startsOpen}
          />
        ) : (
          <ul key={file.key} class="list card offered-card">
            {file.offered.map((one) => (
              <Row key={one.candidate.id} {...one} site={site} choices={choices} />
            ))}
          </ul>
        ),
      )}
      {files.some(needsSummary) && <p class="muted small">{t('shareCalloutLimit')}</p>}
    </>
  );
}

/** A card about a person, with a tick for each claim, is its own summary. */
function needsSummary({ key, offered }: OfferedFile): boolean {
  return parseCid(key) !== undefined || offered.some(({ candidate }) => !candidate.disclosable);
}

function FileCard(props: {
  file: OfferedFile;
  site: string;
  choices: Choices;
  startsOpen: boolean;
}): JSX.Element {
  const { file, site, choices, startsOpen } = props;
  const { key, name, summary, offered } = file;
  const candidates = offered.map(({ candidate }) => candidate);
  const ticked = candidates.filter(choices.of);
  const plain = candidates.filter(isPlain);
  const anyTicked = ticked.length > 0;
  const isFile = parseCid(key) !== undefined;
  const heading = useId();
  return (
    <section class="offered-file card">
      <div class="stack tight">
        <div class="row">
          <h2 id={heading} class="grow truncate" title={key}>
            <Untrusted text={fileTitle({ name, isFile })} />
          </h2>
          <SampleBadge file={key} />
          {candidates.length > 1 && (anyTicked || plain.length > 0) && (
            <button
              type="button"
              class="link small"
              aria-describedby={heading}
              onClick={() => (anyTicked ? choices.set(candidates, null) : choices.set(plain, {}))}
            >
              {t(anyTicked ? 'shareSelectNone' : 'shareSelectVerified')}
            </button>
          )}
        </div>
        {name === undefined && <IdentifierLine label={key} isFile={isFile} />}
        <SummaryLine {...summary} />
        <Callouts offered={offered} choices={choices} />
      </div>
      <details open={startsOpen || candidates.some(({ disclosable }) => disclosable)}>
        <summary class="truncate" aria-describedby={heading}>
          <strong>{t('shareTicked', { ticked: ticked.length, count: candidates.length })}</strong>{' '}
          <span class="muted">
            <Untrusted text={shortList(ticked.map(credentialLabel), NAMED_LABELS)} />
          </span>
        </summary>
        <ul class="list">
          {offered.map((one) => (
            <Row key={one.candidate.id} {...one} site={site} choices={choices} />
          ))}
        </ul>
      </details>
    </section>
  );
}

/** Drawn again only when its own choice changes, since there may be thousands. */
function Row(props: Offered & { site: string; choices: Choices }): JSX.Element {
  const { candidate, remark, site, choices } = props;
  const claims = choices.claimsOf(candidate);
  const choice = choices.of(candidate);
  return useMemo(
    () => (
      <CandidateRow
        candidate={candidate}
        remark={remark}
        choice={choice}
        claims={claims}
        site={site}
        onClaimsChange={(reveal) => choices.setClaims(candidate, reveal)}
        onChange={(how) => choices.set([candidate], how)}
      />
    ),
    [candidate, remark, choice, claims],
  );
}
