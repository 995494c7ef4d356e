import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseCid, subjectKey } from '../../base/cid.ts';
import { t } from '../../i18n/text.ts';
import { attributesOf } from '../../inspect/attributes.ts';
import { counts, type Trust } from '../../inspect/standing.ts';
import { isPlain } from '../../presentation/selection.ts';
import type { Candidate, Candidates } from '../../wallet/candidates.ts';
import { Notice } from '../controls/notice.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { useSigners } from '../hooks/signers.ts';
import { fileTitle } from '../library/file-list.tsx';
import { CandidateRow, type Mark } from './candidate-row.tsx';
import type { Choices } from './use-choices.ts';
import './sharing.css';

/** Every credential that could leave, by file. None is left undrawn, since any may be ticked. */
export function CandidateList(props: Candidates & { choices: Choices }): JSX.Element {
  const { candidates, more, choices } = props;
  const byFile = useMemo(() => Map.groupBy(candidates, ({ file }) => file.key), [candidates]);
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
  const signers = useSigners();
  const rows = useMemo(() => rowsOf(candidates, signers), [candidates, signers]);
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
        {rows.map((row) => (
          <Row key={row.candidate.id} {...row} choices={choices} />
        ))}
      </ul>
    </section>
  );
}

interface Listed {
  candidate: Candidate;
  mark?: Mark;
}

/** Attestations as on the file's page, by attribute and newest first; then the other credentials. */
function rowsOf(candidates: Candidate[], signers: Trust = new Map()): Listed[] {
  const attestations = candidates.filter(({ details }) => details.attribute !== undefined);
  const keys = new Set(attestations.flatMap(({ verdict }) => verdict.subjects.map(subjectKey)));
  const rows = attributesOf(attestations, [...keys], signers).flatMap(({ versions, agreement }) =>
    versions.map(({ credential: candidate, standing, latest }): Listed => {
      if (!counts(standing)) return { candidate };
      if (!latest) return { candidate, mark: 'superseded' };
      return { candidate, mark: agreement === 'disagree' ? 'disputed' : undefined };
    }),
  );
  const listed = new Set(rows.map(({ candidate }) => candidate));
  return [
    ...rows,
    ...candidates.filter((candidate) => !listed.has(candidate)).map((candidate) => ({ candidate })),
  ];
}

/** Drawn again only when its own choice changes, since there may be thousands. */
function Row({ candidate, mark, choices }: Listed & { choices: Choices }): JSX.Element {
  const choice = choices.of(candidate);
  return useMemo(
    () => (
      <CandidateRow
        candidate={candidate}
        mark={mark}
        choice={choice}
        onChange={(how) => choices.set([candidate], how)}
      />
    ),
    [candidate, mark, choice],
  );
}
