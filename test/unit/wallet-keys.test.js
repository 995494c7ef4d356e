import assert from 'node:assert/strict';
import { test } from 'node:test';
import { heldOn, newWallet, put } from '../support/wallet.js';
import { examine } from '../../src/credential/examine.ts';
import { changeCollection, readCollection } from '../../src/wallet/collections.ts';
import { verifyOptions } from '../../src/wallet/judge.ts';
import { addKeys, forgetKeys } from '../../src/wallet/keys.ts';
import { transaction } from '../../src/wallet/transaction.ts';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';

const signer = makeSigner();
const [first, second] = ['first', 'second'].map(fileCid);
const [firstKey, secondKey] = [makeKey(), makeKey()];

async function sealedWallet() {
  const wallet = await newWallet();
  await put(wallet, [
    attest(signer, { subject: first, key: firstKey }),
    attest(signer, { subject: second, key: secondKey }),
  ]);
  return wallet;
}

const statuses = async (wallet) =>
  (await heldOn(wallet, first, second)).map(({ examination }) => examination.verdict.status);

test('a key is kept only if it opens something', async () => {
  const wallet = await sealedWallet();
  const opened = await addKeys(wallet, [{ key: makeKey(), cid: `${first}` }, { key: secondKey }]);
  assert.deepEqual(opened, [0, 1]);
  assert.deepEqual(await statuses(wallet), ['unverifiable', 'verified']);
  assert.equal((await readCollection(wallet, 'keys')).size, 1);
});

test('a key under another file’s name still opens its own value, and is held once', async () => {
  const wallet = await sealedWallet();
  for (const cid of [second, first]) {
    assert.deepEqual(await addKeys(wallet, [{ key: firstKey, cid: `${cid}` }]), [1]);
  }
  assert.deepEqual(await statuses(wallet), ['verified', 'unverifiable']);
  assert.equal((await readCollection(wallet, 'keys')).size, 1);
});

test('forgetting a credential’s key leaves the other keys', async () => {
  const wallet = await sealedWallet();
  await addKeys(wallet, [{ key: firstKey }, { key: secondKey }]);
  await forgetKeys(wallet, (await heldOn(wallet, first))[0].id);
  assert.deepEqual(await statuses(wallet), ['unverifiable', 'verified']);
});

test('a key notes what it opens without naming the file, and a wrong note costs no verdict', async () => {
  const wallet = await sealedWallet();
  await addKeys(wallet, [{ key: firstKey, cid: `${first}` }, { key: secondKey }]);
  const [[nameA, a], [nameB, b]] = await readCollection(wallet, 'keys');
  assert.deepEqual([a.opens.length, b.opens.length], [1, 1]);
  assert.doesNotMatch(JSON.stringify([a, b]), /bafk/);

  const [{ copies }] = await heldOn(wallet, first);
  const { keyByLabel } = await transaction(wallet, () => verifyOptions(wallet));
  assert.equal((await examine(copies[0], { keyByLabel })).verdict.status, 'verified');

  await changeCollection(wallet, 'keys', [
    [nameA, { ...a, opens: b.opens }],
    [nameB, { ...b, opens: a.opens }],
  ]);
  assert.deepEqual(await statuses(wallet), ['verified', 'verified']);
});

test('a search that is cancelled keeps no key', async () => {
  const wallet = await sealedWallet();
  const stopper = new AbortController();
  const adding = addKeys(wallet, [{ key: secondKey }], stopper.signal);
  stopper.abort();
  await assert.rejects(adding, { name: 'AbortError' });
  assert.equal((await readCollection(wallet, 'keys')).size, 0);
});
