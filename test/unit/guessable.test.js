import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isGuessable } from '../../options/security/guessable.ts';

test('common passwords, patterns and the wallet’s own name are guessable', () => {
  const weak = [
    'password123',
    'Summer2026!',
    'qwertyuiop123',
    'investigation',
    '14 March 1987',
    'iloveyou iloveyou',
    'attestation wallet',
    'a'.repeat(500),
  ];
  assert.deepEqual(weak.filter(isGuessable), weak);
});

test('four random words, in any script, and a generated password are not', () => {
  const fair = ['velvet anchor tundra pickle', 'якорь бархат тундра огурец', 'kT9#vq2Lx!pW7zRm'];
  assert.deepEqual(fair.filter(isGuessable), []);
});
