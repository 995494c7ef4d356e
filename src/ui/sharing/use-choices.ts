import { useState } from 'preact/hooks';
import type { Candidate } from '../../wallet/candidates.ts';
import type { Choice } from '../../wallet/present.ts';

export interface Choices {
  /** In the order of the candidates. */
  all: (Choice & Pick<Candidate, 'wants'>)[];
  of: (candidate: Candidate) => Choice | undefined;
  /** `null` unticks them, and forgets that they were to be opened. */
  set: (candidates: Candidate[], how: Omit<Choice, 'id'> | null) => void;
}

/** Which candidates are ticked, and which of those are to be opened. `earlier` choices replace the `initial` ticks. */
export function useChoices(
  candidates: Candidate[],
  initial: () => Candidate[],
  earlier?: Choice[],
): Choices {
  const [chosen, setChosen] = useState(
    () =>
      new Map<string, Choice>(
        (earlier ?? initial().map(({ id }) => ({ id }))).map((choice) => [choice.id, choice]),
      ),
  );
  return {
    all: candidates.flatMap(({ id, wants }) => {
      const choice = chosen.get(id);
      return choice ? [{ ...choice, wants }] : [];
    }),
    of: ({ id }) => chosen.get(id),
    set: (changed, how) =>
      setChosen((before) => {
        const next = new Map(before);
        for (const { id } of changed) {
          if (how) next.set(id, { ...next.get(id), ...how, id });
          else next.delete(id);
        }
        return next;
      }),
  };
}
