import assert from 'node:assert/strict';
import { test } from 'node:test';
import { propose } from '../../options/attest/proposal.ts';
import { asTyped, readClaims } from '../../options/attest/typed-claim.ts';
import { computeCids } from '../../src/credential/binding/cids.ts';
import { completionPatterns } from '../../src/messaging/timestamp-hosts.ts';
import { fileCid } from '../support/attest.js';

test('typed text stays text, a blank is passed over, and JSON is read only when asked', () => {
  const { claims } = readClaims([
    { attribute: ' case ', text: ' 007 ', seal: 'salted' },
    { attribute: 'location', text: ' ' },
    { attribute: 'boats', text: '[1, 2]', isJson: true },
  ]);
  assert.deepEqual(claims, [
    { attribute: 'case', value: '007', seal: 'salted' },
    { attribute: 'boats', value: [1, 2] },
  ]);
});

test('a form with a fault signs nothing', () => {
  const good = { attribute: 'title', text: 'Quay' };
  const faults = {
    'no-attribute': { attribute: ' ', text: 'a' },
    'not-json': { attribute: 'a', text: 'two', isJson: true },
    rounded: { attribute: 'a', text: '12345678901234567890123', isJson: true },
    repeated: { attribute: 'title ', text: 'Pier', seal: 'salted' },
  };
  for (const [code, claim] of Object.entries(faults)) {
    const { claims, error } = readClaims([good, claim]);
    assert.deepEqual([claims, error?.code], [[], code]);
  }
});

test('a signed value keeps its type when it is edited, unless it cannot be typed', () => {
  for (const value of ['12', 12, null, { at: [1.5, true] }])
    assert.deepEqual(readClaims([{ attribute: 'a', ...asTyped(value) }]).claims[0].value, value);
  for (const value of [fileCid('a'), { bytes: new Uint8Array(1) }, [2n ** 60n]])
    assert.deepEqual(asTyped(value), { text: '' });
});

test('a download is proposed with its time and its address, without secrets', async () => {
  const examined = { cids: await computeCids([Buffer.from('a')]) };
  const downloadedAt = '2025-03-14T06:52:00.000Z';
  const proposed = (url) => {
    const [{ claims }] = propose([{ name: 'a.png', examined, link: { url }, downloadedAt }]);
    return Object.fromEntries(claims.map(({ attribute, value }) => [attribute, value]));
  };
  assert.deepEqual(proposed('https://me:pw@news.example/a.png?w=9&token=abc'), {
    file_name: 'a.png',
    media_type: 'image/png',
    file_size: 1,
    sha256: examined.cids.sha256,
    original_url: 'https://news.example/a.png?w=9',
    captured_at: downloadedAt,
  });
  assert.equal(proposed('data:image/png,a').original_url, undefined);
});

test('files with the same bytes are proposed once, and an unread file not at all', async () => {
  const examined = { cids: await computeCids([Buffer.from('a')]) };
  const files = [{ name: 'unread' }, { name: 'first', examined }, { name: 'second', examined }];
  assert.deepEqual(
    propose(files).map(({ name }) => name),
    ['first'],
  );
});

test('daily completion asks for the allowed calendars and the block service alone', () => {
  const calendars = ['https://*.calendar.example', 'http://127.0.0.1:9/'];
  assert.deepEqual(completionPatterns({ calendars, blockExplorer: 'https://blocks.example/api' }), [
    'https://*.calendar.example/*',
    'http://127.0.0.1/*',
    'https://blocks.example/*',
  ]);
});
