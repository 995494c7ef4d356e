import assert from 'node:assert/strict';
import { test } from 'node:test';
import { abridge } from '../../options/report/abridge.ts';
import { fileCid } from '../support/attest.js';

test('a value of ordinary size is printed as it is', () => {
  const value = { parents: [fileCid('a'), null, 2n ** 60n], bytes: Uint8Array.of(1), none: [] };
  assert.deepEqual(abridge(value), { value, isWhole: true });
});

test('a long, wide or deep one is cut, and known to be', () => {
  const deep = Array.from({ length: 100 }).reduce((inner) => [inner], 'end');
  const track = Array.from({ length: 100_000 }, (_, lat) => ({ lat, lon: 0 }));
  for (const whole of ['x'.repeat(1e6), { ['x'.repeat(1e6)]: 1 }, track, deep]) {
    const { value, isWhole } = abridge(whole);
    assert.equal(isWhole, false);
    assert.ok(JSON.stringify(value).length < 101_000);
    assert.doesNotMatch(JSON.stringify(value), /end|\[\]|\{\}/);
  }
});
