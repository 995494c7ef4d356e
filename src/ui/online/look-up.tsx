import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { VerdictList } from '../evidence/verdict-list.tsx';
import { SaveResults } from '../saving/save-results.tsx';
import { useSaving } from '../saving/use-saving.ts';
import type { SourceAnswer } from './ask-sources.ts';
import { AnswerLine, LookUpBar } from './look-up-bar.tsx';
import { useLookUp } from './use-look-up.ts';

/** Asks the user's sources about these files, and under every CID that the wallet has linked to them. */
export function LookUp({ cids }: { cids: string[] }): JSX.Element {
  const lookUp = useLookUp(cids);
  return (
    <div class="stack">
      <LookUpBar lookUp={lookUp} disabled={cids.length === 0} />
      {lookUp.answers.map((answer) => (
        <Answer key={answer} answer={answer} />
      ))}
    </div>
  );
}

function Answer({ answer }: { answer: SourceAnswer }): JSX.Element {
  const { keys, records, previews } = answer;
  const saving = useSaving();
  const isSaved = saving.tally !== undefined && !saving.cancelled && saving.error === undefined;
  return (
    <AnswerLine
      answer={answer}
      canSave={!isSaved && !saving.running}
      onSave={(input) => void saving.start([input])}
    >
      <SaveResults saving={saving} />
      {records.length > 0 && !isSaved && (
        <VerdictList
          about={keys}
          items={previews.toSorted((a, b) => Number(a.held) - Number(b.held))}
          mark={({ held }) => held && <span class="badge">{t('lookUpHeld')}</span>}
        />
      )}
    </AnswerLine>
  );
}
