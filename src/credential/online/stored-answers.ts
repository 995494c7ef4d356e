import type { Answer, Examination, Ground } from '../examination.ts';
import { headerName } from '../timestamp/services.ts';
import type { Warning } from '../verdict.ts';

const STORED_ANSWER = 'stored-answer';

const CHECKS: Record<Ground['check'], string> = {
  issuer: 'Whose key signed it',
  revocation: 'Whether it has been withdrawn',
  timestamp: 'Its timestamp',
};

/** The day on which an answer was fetched, for messages. */
export function dayOf({ fetchedAt }: Answer): string {
  return fetchedAt.slice(0, 10);
}

/** One warning for each of the `stored` answers that a check rests on. A fresh one needs none. */
export function storedAnswerWarnings(grounds: Ground[], stored: Answer[] = []): Warning[] {
  return grounds
    .filter(({ answer }) => stored.includes(answer))
    .map(({ check, answer }) => {
      const { url, fetchedAt } = answer;
      const host = URL.canParse(url) ? new URL(url).host : 'an unknown host';
      return {
        code: STORED_ANSWER,
        message: `${CHECKS[check]} is judged by a stored answer from ${host}, dated ${dayOf(answer)}.`,
        answer: { check, host, url, fetchedAt },
      };
    });
}

/** The calendars' proofs and the block header behind a timestamp. A pending one has neither. */
export function timestampGrounds({ details: { timestamp }, answers }: Examination): Ground[] {
  if (!timestamp || timestamp.state === 'pending') return [];
  const { height } = timestamp;
  const isOtherBlock = (answer: Answer): boolean =>
    height !== undefined && isBlockHeader(answer) && answer.name !== headerName(height);
  return answers
    .filter((answer) => !isOtherBlock(answer))
    .map((answer) => ({ check: 'timestamp', answer }));
}

export function isBlockHeader({ name }: Answer): boolean {
  return name === headerName(Number(name.split(' ')[1]));
}
