import { randomBytes, toBase64Url } from '../base/bytes.ts';

export interface Challenges {
  issue: () => string;
  /** True once for each challenge that was issued and has not expired. */
  redeem: (challenge: string) => boolean;
}

/**
 * A random challenge, for a server that keeps its own record of them. It never starts with "-",
 * which a command line would take for a flag.
 *
 * @example
 * session.challenge = createChallenge();
 */
export function createChallenge(): string {
  const challenge = toBase64Url(randomBytes(32));
  return challenge.startsWith('-') ? createChallenge() : challenge;
}

/**
 * Single-use challenges, in this process's memory. Past `limit`, the oldest are forgotten.
 *
 * @example
 * const challenges = createChallenges({ lifetimeMs: 5 * 60_000 });
 * const challenge = challenges.issue();
 * challenges.redeem(challenge); // true
 * challenges.redeem(challenge); // false
 */
export function createChallenges({
  lifetimeMs = 10 * 60_000,
  limit = 100_000,
  now = Date.now,
} = {}): Challenges {
  const expiries = new Map<string, number>();
  return {
    issue() {
      for (const [oldest, expiry] of expiries) {
        if (expiries.size < limit && expiry > now()) break;
        expiries.delete(oldest);
      }
      const challenge = createChallenge();
      expiries.set(challenge, now() + lifetimeMs);
      return challenge;
    },
    redeem(challenge) {
      const expiry = expiries.get(challenge) ?? 0;
      return expiries.delete(challenge) && expiry > now();
    },
  };
}
