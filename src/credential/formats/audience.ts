import { asArray, type Json } from '../../base/json.ts';
import type { Audience } from '../examination.ts';
import type { Problem } from '../verdict.ts';

/** What speaks against a holder's proof that states this challenge and these domains. */
export function audienceProblems(
  stated: { challenge?: Json; domain?: Json },
  { challenge, domain }: Audience,
): Problem[] {
  const problems: Problem[] = [];
  if (!challenge || stated.challenge !== challenge) {
    problems.push({
      reason: 'wrong-challenge',
      message: 'It answers another challenge, so it may be a replay; ask for a new presentation.',
    });
  }
  if (!asArray(stated.domain).includes(domain)) {
    problems.push({
      reason: 'wrong-domain',
      message: 'It was made for another site; ask the holder for one made for yours.',
    });
  }
  return problems;
}
