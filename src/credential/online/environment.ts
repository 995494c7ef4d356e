import type { JsonObject } from '../../base/json.ts';
import type { ExamineOptions, Work } from '../examination.ts';
import { Answers } from './answers.ts';

/** What one examination may draw on. */
export interface Environment {
  now: Date;
  /** The contexts that the user added, by URL. */
  contexts: Record<string, JsonObject>;
  answers: Answers;
  /** Its own, and that of the input in which it came. */
  work: Work;
  inputWork?: Work;
}

export function environmentOf(options: ExamineOptions): Environment {
  const { now = new Date(), contexts = {}, inputWork } = options;
  return { now, contexts, answers: new Answers(now, options), work: { done: 0 }, inputWork };
}
