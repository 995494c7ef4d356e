import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import { adjacencyGraphs, dictionary } from '@zxcvbn-ts/language-common';

/** Between three random words of a dice list (5 × 10¹¹ guesses) and four (4 × 10¹⁵). */
const ENOUGH_GUESSES = 1e13;
const OBVIOUS_WORDS = ['attestation', 'wallet', 'backup', 'passphrase'];

// Both bounds keep an estimate within a keystroke's time.
const estimator = new ZxcvbnFactory({
  dictionary,
  graphs: adjacencyGraphs,
  maxLength: 64,
  l33tMaxSubstitutions: 8,
});

/** Knows common passwords, English words and patterns. A "no" does not mean that it is strong. */
export function isGuessable(passphrase: string): boolean {
  return estimator.check(passphrase, OBVIOUS_WORDS).guesses < ENOUGH_GUESSES;
}
