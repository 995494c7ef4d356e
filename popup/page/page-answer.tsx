import type { JSX } from 'preact';
import { subjectKey } from '../../src/base/cid.ts';
import type { SourceAnswer } from '../../src/ui/online/ask-sources.ts';
import { AnswerLine } from '../../src/ui/online/look-up-bar.tsx';
import type { PageSave } from './use-page-save.ts';

/** One server's answer. What it sent joins the files' own rows, and the worker saves it. */
export function PageAnswer({
  answer,
  save,
}: {
  answer: SourceAnswer;
  save: PageSave;
}): JSX.Element {
  const keys = (): string[] => [
    ...new Set(answer.previews.flatMap(({ verdict }) => verdict.subjects.map(subjectKey))),
  ];
  return (
    <AnswerLine
      answer={answer}
      canSave={!save.running}
      onSave={(input) => save.start({ inputs: [input], links: [], keys: keys() })}
    />
  );
}
