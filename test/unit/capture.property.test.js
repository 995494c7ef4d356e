import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { withoutSecrets } from '../../src/capture/address.ts';
import { ARCHIVES } from '../../src/content/archives/index.ts';
import { cidsInText } from '../../src/content/find/cids.ts';
import { credentialsInText } from '../../src/credential/input/find-in-text.ts';
import { parseReplayAddress, unmodifiedAddress } from '../../src/content/replay-address.ts';
import { inSlices } from '../../src/content/slices.ts';
import { fileCid } from '../support/attest.js';
import { describing } from '../support/capture.js';
import { checkProperty } from '../support/property.js';

const template = describing('file');
const madeOf = (...parts) =>
  fc
    .array(fc.oneof(fc.constantFrom(...parts), fc.string({ unit: 'binary', maxLength: 3 })), {
      maxLength: 40,
    })
    .map((chosen) => chosen.join(''));

test('a credential with any value is cut out whole from any JSON around it', () =>
  checkProperty(
    fc.asyncProperty(
      fc.jsonValue(),
      fc.jsonValue(),
      fc.jsonValue(),
      fc.nat(2),
      async (before, value, after, indent) => {
        const credential = JSON.stringify(
          { ...template, credentialSubject: { value } },
          null,
          indent,
        );
        const text = `{"a":${JSON.stringify(before)},"b":[${credential},${JSON.stringify(after)}]}`;
        assert.deepEqual(await inSlices(credentialsInText(text)), [credential]);
      },
    ),
    300,
  ));

test('finds in any text are parts of it that do not overlap', () =>
  checkProperty(
    fc.asyncProperty(
      madeOf(
        ...'{}"“”\\:\n.',
        '{"type":"VerifiableCredential",',
        '"issuer":',
        '"proof":',
        ' eyJhbGciOiJ9.eyJ2YyI6e319.',
        ' eyAAAAAAAAAA.eyA.',
      ),
      async (text) => {
        let end = 0;
        for (const found of await inSlices(credentialsInText(text))) {
          const start = text.indexOf(found, end);
          assert.ok(found && start >= 0);
          end = start + found.length;
        }
      },
    ),
    1000,
  ));

test('exactly the CIDs among any words are found', () =>
  checkProperty(
    fc.asyncProperty(fc.array(fc.tuple(fc.string(), fc.boolean())), async (words) => {
      const cids = words.map(([word]) => `${fileCid(word)}`);
      const text = words.map(
        ([word, isUpper], index) => `${word} ${isUpper ? cids[index].toUpperCase() : cids[index]} `,
      );
      assert.deepEqual(await inSlices(cidsInText(text.join(''))), cids);
    }),
  ));

test('a secret is dropped however deep the address that holds it', () =>
  checkProperty(
    fc.property(
      fc.webUrl(),
      fc.constantFrom('AES', 'config', 'key', 'id_token', 'X-Amz-Signature'),
      fc.array(fc.constantFrom('?source=', '#url=', '?a=1&to='), { maxLength: 7 }),
      (url, name, wrappers) => {
        const address = wrappers.reduce(
          (inner, wrapper) => url + wrapper + encodeURIComponent(inner),
          `${url}?${name}=hunter2`,
        );
        assert.doesNotMatch(withoutSecrets(address), /hunter2/);
      },
    ),
    300,
  ));

test('no address makes a reader throw, and an unmodified form stays on its origin', () =>
  checkProperty(
    fc.property(
      madeOf(
        ...'/?#&=%@:',
        '/web/',
        '20240301120000',
        'mp_',
        '/https://b.example/',
        '/ipfs/',
        'key',
        '.wacz',
        `${fileCid('a')}`,
      ),
      (rest) => {
        const url = new URL(`https://a.example/${rest}`);
        assert.match(withoutSecrets(`https://a.example/${rest}`), /^https:\/\/a\.example\//);
        for (const { fileAt } of ARCHIVES) fileAt?.(url);
        const unmodified = unmodifiedAddress(url.href);
        if (!unmodified) return;
        assert.equal(new URL(unmodified).origin, url.origin);
        assert.deepEqual(parseReplayAddress(unmodified), parseReplayAddress(url.href));
      },
    ),
    1000,
  ));

test('any listing gives files of the right shape, or none', () => {
  const member = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom('a.wacz', 'ab'.repeat(32), `${fileCid('a')}`),
  );
  const entry = fc.dictionary(fc.constantFrom('name', 'path', 'hash', 'cid', 'sha256'), member);
  const listings = fc.oneof(
    member,
    fc.record({ resources: fc.oneof(member, fc.array(entry)) }),
    fc.record({ content: entry }),
  );
  return checkProperty(
    fc.property(listings, (listing) => {
      const file = { listing: 'https://a.example/replay.json', cids: [] };
      for (const { name = '', url = '', cids } of ARCHIVES.flatMap(
        ({ readListing }) => readListing?.(listing, file) ?? [],
      )) {
        assert.equal(typeof name + typeof url, 'stringstring');
        assert.ok(cids.every((cid) => /^baf\w+$/.test(cid)));
      }
    }),
    300,
  );
});
