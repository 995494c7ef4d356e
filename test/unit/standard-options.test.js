import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { verify, verifyEach } from '../../src/credential/index.ts';
import { createIssuer, draft, issue } from '../support/issue-standard.js';

const issuer = createIssuer();
const expired = await issue(issuer, draft(issuer, { validUntil: '2025-01-01T00:00:00Z' }));

test('a wrong option is refused by name before anything is judged', async () => {
  const wrong = {
    now: [new Date(NaN), NaN, 0, '2024-06-01', '', {}],
    keys: [new Uint8Array(32), ['00'.repeat(32)], [undefined]],
    contexts: [[], new Map(), { 'https://press.example/context': '{}' }],
    answers: [{}, [{ name: 'a', url: 'a', body: '', fetchedAt: 'yesterday' }]],
    fetch: [true, 'fetch'],
    allowHosts: ['keys.example', true, ['https://keys.example'], ['*']],
    blockExplorer: ['blocks.example', 1],
    calendars: ['https://calendar.example', [1]],
  };
  for (const [name, values] of Object.entries(wrong)) {
    const error = { name: 'TypeError', message: new RegExp(`"${name}"`) };
    for (const value of values) {
      await assert.rejects(verify(expired, { [name]: value }), error);
      assert.throws(() => verifyEach(expired, { [name]: value }), error);
    }
  }
  for (const options of [null, new Date(), 'online'])
    await assert.rejects(verify(expired, options), /must be an object/);
});

test('options may be empty, unknown or from another realm', async () => {
  for (const options of [
    { now: undefined, keys: [], contexts: {}, calendars: [], blockExplorer: '' },
    { now: null, fetch: false, calendars: null, label: 'mine' },
    { keys: [Buffer.alloc(32), new Uint8Array(3)], calendars: ['https://*.calendar.example'] },
    runInNewContext('({ now: new Date(), keys: [new Uint8Array(32)], contexts: {} })'),
  ]) {
    assert.equal((await verify(expired, options))[0].reason, 'expired');
  }
});
