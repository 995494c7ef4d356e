// A BBS check takes a tenth of a second, and some milliseconds more for each statement, shown or
// not. Whoever made the input chose how many statements, proofs and keys there are.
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
const MAX_REMEMBERED = 10_000;

const workDone = new WeakMap<Environment, number>();
/** By a hash of all that was checked. The list, a file's page and consent each judge anew. */
const remembered = new Map<string, Promise<boolean>>();
const inTurn = createQueue();

/** Runs `check` once for each input, within the allowance of one examination. */
export function checkSparingly<Input>(
  check: (input: Input) => Promise<boolean>,
  input: Input,
  statements: number,
  environment: Environment,
): Promise<boolean> {
  if (statements > MAX_STATEMENTS) {
    const message = `Its BBS proof covers more than ${MAX_STATEMENTS} optional statements, which is the limit.`;
    throw new CheckFailure('too-large', message);
  }
  // A remembered result counts too, so that no verdict depends on what was checked before.
  const work = (workDone.get(environment) ?? 0) + statements + WORK_PER_CHECK;
  if (work > MAX_WORK)
    throw new CheckFailure('too-large', 'Its BBS proofs take more work to check than is allowed.');
  workDone.set(environment, work);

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
