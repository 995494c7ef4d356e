import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  inOrder,
  mergeSigners,
  namesakes,
  parseIssuer,
  readSignerList,
  toRow,
  writeSignerList,
} from '../../options/signers/signer-list.ts';
import { makeSigner } from '../support/attest.js';

const { issuer, publicKey } = makeSigner('desk');
const listOf = (signers, version = 1) =>
  new Blob([JSON.stringify({ type: 'AttestationWalletSigners', version, signers })]);

test('a key is one signer however it is spelled', () => {
  const url = Buffer.from(publicKey).toString('base64url');
  for (const text of [issuer, ` ${url}\n`, `urn:authattr:pubkey:${url}`])
    assert.equal(parseIssuer(text), issuer);
  assert.equal(parseIssuer('did:web:press.example'), 'did:web:press.example');
  for (const text of ['', 'Archive desk', issuer.slice(0, -4)])
    assert.equal(parseIssuer(text), undefined);
});

test('a list reads back as it was written, in UTF-16 too', async () => {
  const signers = new Map([
    [issuer, { name: 'Łódź desk', trust: 'trusted' }],
    ['did:web:a.example', { trust: 'distrusted' }],
  ]);
  const text = writeSignerList(signers);
  for (const content of [text, Buffer.from(`\ufeff${text}`, 'utf16le')])
    assert.deepEqual(await readSignerList(new Blob([content])), signers);
});

test('a faulty list is refused whole', async () => {
  for (const [file, code] of [
    [new Blob(['[]']), 'not-a-signer-list'],
    [listOf([{ issuer }]).slice(0, 70), 'not-a-signer-list'],
    [listOf([], 2), 'newer-version'],
    [listOf([{ issuer, trust: 'very' }]), 'bad-signer'],
    [listOf([{ issuer: 'desk' }]), 'bad-signer'],
    [listOf([{ issuer }, { issuer: issuer.slice(0, -1) }]), 'bad-signer'],
  ])
    await assert.rejects(readSignerList(file), { code });
});

test('a list fills in only what the user left open', () => {
  const own = new Map(Object.entries({ a: { trust: 'distrusted' }, b: { name: 'Mine' } }));
  const offered = {
    a: { name: 'A', trust: 'trusted' },
    b: { name: 'Mine' },
    c: { name: 'C' },
    d: {},
  };
  assert.deepEqual(mergeSigners(own, new Map(Object.entries(offered))), {
    changes: [
      ['a', { name: 'A', trust: 'distrusted' }],
      ['c', { name: 'C' }],
    ],
    overruled: 1,
  });
});

test('names that look alike are found, and sort before unnamed signers', () => {
  const names = { z: 'Desk', y: 'DÉ\u200bSK', x: 'Archive' };
  const signers = new Map(Object.entries(names).map(([id, name]) => [id, { name }]));
  assert.deepEqual([...namesakes(signers)], ['z', 'y']);
  assert.deepEqual(inOrder(['a', 'z', 'x'], signers), ['x', 'z', 'a']);
});

test('a signer with no name and no trust is forgotten', () => {
  assert.equal(toRow({ name: ' ', trust: '' }), null);
});
