// Whatever can change verdicts begins a new round, and a row notes the round in which it was
// written. So any number of rows are outdated by one small write, and can be rechecked at leisure.
import type { Scanned } from '../storage/table.ts';
import type { Wallet } from '../wallet.ts';
import type { TermsRow } from './terms.ts';

/** Stands for a tag that every file has. */
export const EVERY_FILE = '*';

/** The rows that wait to be judged again. */
export interface Recheck {
  /** By tag: the first round whose rows are current for a file that has this tag. */
  since: Record<string, number>;
  /** How far down the index the work has got. */
  after?: string;
  isPaused?: boolean;
  /** An older verifier may have found no subject where this one does. */
  mayHaveUnfiled?: boolean;
}

/** Such a row may have an older version's shape, and none of its judgements may be shown. */
export function isOutdated(
  recheck: Recheck | undefined,
  { round = 0, tags = [] }: { round?: number; tags?: string[] },
): boolean {
  if (!recheck) return false;
  return Object.entries(recheck.since).some(
    ([tag, since]) => round < since && (tag === EVERY_FILE || tags.includes(tag)),
  );
}

/** The outdated rows that the recheck has not yet passed, from the top of the list down. */
export async function* scanOutdated(
  wallet: Wallet,
  recheck: Recheck,
): AsyncGenerator<Scanned<TermsRow>> {
  const tags = Object.keys(recheck.since);
  const mayMatch = tags.includes(EVERY_FILE)
    ? undefined
    : (outline: string): boolean => tags.some((tag) => outline.includes(tag));
  for await (const scanned of wallet.terms.scan({ after: recheck.after, mayMatch }))
    if (isOutdated(recheck, scanned.row)) yield scanned;
}
