import { CodedError } from '../../../../base/errors.ts';
import type { Problem, Reason } from '../../../verdict.ts';

/** Ends one check with a reason. The other checks carry on, unlike after a `Malformed`. */
export class CheckFailure extends CodedError<Reason> {
  /** For `unknown-context`: the URLs to add. */
  missingContexts?: string[];

  get problem(): Problem {
    return { reason: this.code, message: this.message };
  }
}

/** The result of a step, or its refusal. */
export async function attempt<T>(step: () => Promise<T> | T): Promise<T | CheckFailure> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof CheckFailure) return error;
    throw error;
  }
}
