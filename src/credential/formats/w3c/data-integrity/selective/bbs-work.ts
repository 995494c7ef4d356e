// A BBS check takes a tenth of a second, and some milliseconds more for each statement, shown or
// not. Whoever made the input chose how many statements, proofs, keys and credentials there are.
import { sha256 } from '@noble/hashes/sha2.js';
import { encode } from 'cborg';
import { toHex } from '../../../../../base/bytes.ts';
import { nextTask } from '../../../../../base/next-task.ts';
import { createQueue } from '../../../../../base/queue.ts';
import type { Environment } from '../../../../online/environment.ts';
import { CheckFailure } from '../../proof/check-failure.ts';

const MAX_STATEMENTS = 256;
/** Work is counted in statements. */
const WORK_PER_CHECK = 20;
/** Enough for the largest proof under two keys, or two versions of a context. */
const MAX_WORK = 2 * (MAX_STATEMENTS + WORK_PER_CHECK);
/** Enough for about sixty credentials of a usual size. */
const MAX_INPUT_WORK = 2000;
const MAX_REMEMBERED = 10_000;

/** By a hash of all that was checked. The list, a file's page and consent each judge anew. */
const remembered = new Map<string, Promise<boolean>>();
const inTurn = createQueue();

/** Runs `check` once for each input, within the allowances of one examination and of all that came with it. */
export function checkSparingly<Input>(
  check: (input: Input) => Promise<boolean>,
  input: Input,
  statements: number,
  { work, inputWork = { done: 0 } }: Environment,
): Promise<boolean> {
  if (statements > MAX_STATEMENTS) {
    const message = `Its BBS proof covers more than ${MAX_STATEMENTS} optional statements, which is the limit.`;
    throw new CheckFailure('too-large', message);
  }
  // A remembered result counts too, so that no verdict depends on an earlier input.
  const cost = statements + WORK_PER_CHECK;
  if (work.done + cost > MAX_WORK)
    throw new CheckFailure('too-large', 'Its BBS proofs take more work to check than is allowed.');
  if (inputWork.done + cost > MAX_INPUT_WORK) {
    const message = 'It came with more BBS proofs than are checked at once; check it by itself.';
    throw new CheckFailure('too-large', message);
  }
  work.done += cost;
  inputWork.done += cost;

  const name = toHex(sha256(encode(input)));
  const result =
    remembered.get(name) ??
    inTurn(async () => {
      // A check blocks its thread, which must be free to answer between two of them.
      await nextTask();
      // The library throws for bytes that are no point, and for an index out of range.
      return check(input).catch(() => false);
    });
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.set(name, result);
  return result;
}
