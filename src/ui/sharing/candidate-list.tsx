import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseCid } from '../../base/cid.ts';
import { t } from '../../i18n/text.ts';
import { isPlain } from '../../presentation/selection.ts';
import type { Candidate, Candidates } from '../../wallet/candidates.ts';
import { fileTitle } from '../library/file-list.tsx';
import { Notice } from '../notice.tsx';
import { Untrusted } from '../untrusted.tsx';
import { CandidateRow } from './candidate-row.tsx';
import type { Choices } from './use-choices.ts';
import './sharing.css';

/** Every credential that could leave, by file. None is left undrawn, since any may be ticked. */
export function CandidateList(props: Candidates & { choices: Choices }): JSX.Element {
  const { candidates, more, choices } = props;
  const byFile = Map.groupBy(candidates, ({ file }) => file.key);
  return (
    <>
      {more && <Notice>{t('shareMore', { count: candidates.length })}</Notice>}
      {Array.from(byFile, ([key, group]) => (
        <FileGroup key={key} candidates={group} choices={choices} />
      ))}
    </>
  );
}

function FileGroup(props: { candidates: Candidate[]; choices: Choices }): JSX.Element {
  const { candidates, choices } = props;
  const { key = '', name } = candidates[0]?.file ?? {};
  const anyTicked = candidates.some(choices.of);
  const plain = candidates.filter(isPlain);
  return (
    <section class="stack tight">
      <div class="row">
        <div class="grow">
          <h2 class="candidate-file">
            <Untrusted
              text={fileTitle({ name, label: key, isFile: parseCid(key) !== undefined })}
            />
          </h2>
          <p class="mono muted truncate" title={key}>
            <Untrusted text={key} />
          </p>
        </div>
        {candidates.length > 1 && (anyTicked || plain.length > 0) && (
          <button
            type="button"
            class="link small"
            onClick={() => (anyTicked ? choices.set(candidates, null) : choices.set(plain, {}))}
          >
            {t(anyTicked ? 'shareSelectNone' : 'shareSelectVerified')}
          </button>
        )}
      </div>
      <ul class="list card">
        {candidates.map((candidate) => (
          <Row key={candidate.id} candidate={candidate} choices={choices} />
        ))}
      </ul>
    </section>
  );
}

/** Drawn again only when its own choice changes, since there may be thousands. */
function Row({ candidate, choices }: { candidate: Candidate; choices: Choices }): JSX.Element {
  const choice = choices.of(candidate);
  return useMemo(
    () => (
      <CandidateRow
        candidate={candidate}
        choice={choice}
        onChange={(how) => choices.set([candidate], how)}
      />
    ),
    [candidate, choice],
  );
}
