import type { JsonObject } from '../../base/json.ts';
import type { VerifyOptions } from '../examination.ts';
import { Answers } from './answers.ts';

/** What one examination may draw on. */
export interface Environment {
  now: Date;
  /** The contexts that the user added, by URL. */
  contexts: Record<string, JsonObject>;
  answers: Answers;
}

export function environmentOf(options: VerifyOptions): Environment {
  const { now = new Date(), contexts = {} } = options;
  return { now, contexts, answers: new Answers(now, options) };
}
