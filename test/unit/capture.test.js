import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { batchesBySize } from '../../src/base/batches.ts';
import { withoutSecrets } from '../../src/capture/address.ts';
import { cidsInText } from '../../src/content/find/cids.ts';
import { credentialsInText } from '../../src/credential/input/find-in-text.ts';
import { parseReplayAddress, unmodifiedAddress } from '../../src/content/replay-address.ts';
import { inSlices } from '../../src/content/slices.ts';
import { verify } from '../../src/credential/index.ts';
import { fileCid } from '../support/attest.js';
import { describing } from '../support/capture.js';
import { createIssuer, issueJwt, V2 } from '../support/issue-standard.js';

const find = (text) => inSlices(credentialsInText(text));
const good = JSON.stringify(describing('good'), null, 2);

describe('credentials in text', () => {
  const lookalikes = {
    'a schema': {
      type: 'object',
      required: ['issuer'],
      properties: {
        '@context': { const: V2 },
        type: { const: 'VerifiableCredential' },
        issuer: {},
        credentialSubject: {},
      },
    },
    'a query': {
      example: { '@context': [V2], type: 'VerifiableCredential', credentialSubject: { id: 'x' } },
    },
    'a context': {
      '@context': {
        type: '@type',
        VerifiableCredential: { '@context': { type: '@type', issuer: {}, proof: {} } },
      },
    },
    'an empty presentation': { '@context': [V2], type: 'VerifiablePresentation', proof: {} },
    'a session token': { token: issueJwt(createIssuer(), { iss: 'login', sub: 'reader' }) },
  };
  for (const [name, json] of Object.entries(lookalikes)) {
    test(`${name} is no find`, async () => assert.deepEqual(await find(JSON.stringify(json)), []));
  }

  const damaged = {
    truncated: good.slice(0, good.indexOf('"attribute"') + 5),
    'damaged-text': good.replace(/"([^"]*)"/g, '“$1”'),
    'duplicate-key': good.replace('"issuer"', '"issuer": "another", "issuer"'),
  };
  for (const [reason, text] of Object.entries(damaged)) {
    test(`one that is ${reason} is found as it is, and so is the next`, async () => {
      const [first, ...rest] = await find(`${text}\n${good}`);
      assert.equal(first.trim(), text);
      assert.deepEqual(rest, [good]);
      assert.equal((await verify(text))[0].reason, reason);
    });
  }

  test('one inside another is part of it', async () => {
    const outer = JSON.stringify(describing('outer', describing('inner')));
    assert.deepEqual(await find(outer), [outer]);
  });

  test('a flood of braces hides nothing after it', async () => {
    for (const count of [1022, 1023, 1024, 1e6])
      assert.deepEqual(await find('{'.repeat(count) + good), [good]);
  });
});

test('a CID is found wherever it falls in a long text, and a hash is not', async () => {
  const cid = `${fileCid('a')}`;
  for (let padding = 32_700; padding < 32_775; padding++) {
    const text = `${' '.repeat(padding)}${cid} x${cid} ${cid}/a.png ${cid}x f01551220${'ab'.repeat(32)}`;
    assert.deepEqual(await inSlices(cidsInText(text)), [cid]);
  }
});

test('a replay address gives its original, its time and its unmodified form', () => {
  const url = 'https://news.example/2024/a?b=1';
  const time = '2024-03-01T12:00:00.000Z';
  for (const [prefix, stamp, modifier, expected] of [
    ['https://web.archive.org/web/', '20240301120000', '', time],
    ['http://localhost:8080/news/', '20240301120000', 'mp_', time],
    ['https://a.example/replay/w/id-83bf/:37a8/', '20240301120000123', 'if_', time],
    ['https://a.example/replay/w/id-83bf/', '', 'mp_', undefined],
    ['https://a.example/news/', '20241301120000', '', undefined],
  ]) {
    const address = `${prefix}${stamp}${modifier}/${url}`;
    assert.deepEqual(parseReplayAddress(address).original, { url, time: expected });
    assert.equal(unmodifiedAddress(address), `${prefix}${stamp}id_/${url}`);
  }
  for (const address of [
    url,
    `https://a.example/2024/${url}`,
    `https://a.example/?to=/web/20240301120000/${url}`,
  ]) {
    assert.equal(parseReplayAddress(address), undefined);
  }
});

test('an address is stored without its secrets', () => {
  const site = 'https://a.example/';
  const signed = encodeURIComponent('https://s3.example/a.wacz?versionId=2&X-Amz-Signature=s');
  const unchanged = [
    `${site}?q=a%20b+c&author=Ann&keyword=x#section-2-what-the-witnesses-saw`,
    `${site}@desk?page`,
    `${site}#${fileCid('a')}`,
  ];
  for (const [address, expected] of [
    ...unchanged.map((address) => [address, address]),
    [`${site}?AES=s&id=1&config=s&key=s&access_token=s&apiKey=s&%74oken=s`, `${site}?id=1`],
    [
      `${site}?Expires=1&Signature=s&Key-Pair-Id=s&AWSAccessKeyId=s&X-Goog-Credential=s&sig=s`,
      site,
    ],
    [
      `${site}?source=${signed}`,
      `${site}?source=${encodeURIComponent('https://s3.example/a.wacz?versionId=2')}`,
    ],
    [`${site}#url=x&key=s`, `${site}#url=x`],
    [`${site}#/view?AES=s&id=1`, `${site}#/view?id=1`],
    [`${site}#Zk3vQ9xT-b8LmN2pR7sWy4Ac`, site],
    [`${site}?t=${issueJwt(createIssuer(), { sub: 'reader' })}`, site],
    [
      'https://ann:s@a.example/web/2024/https://bo:s@b.example/a;jsessionid=s',
      `${site}web/2024/https://b.example/a`,
    ],
    ['blob:https://a.example/1', undefined],
    ['data:text/plain,s', undefined],
  ]) {
    assert.equal(withoutSecrets(address), expected);
  }
});

test('batches stay within their size, and a larger item travels alone', () => {
  assert.deepEqual([...batchesBySize([9, 2, 3, 1, 9], 5, (size) => size)], [[9], [2, 3], [1], [9]]);
});
