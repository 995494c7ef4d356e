import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isBatch } from '../../src/backup/contents.ts';
import { findEvidence } from '../../src/credential/find-evidence.ts';
import {
  downloadTrustList,
  PUBLISHED_LISTS,
  trustListInFile,
} from '../../src/source/trust-lists.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { changeCollection } from '../../src/wallet/collections.ts';
import { save } from '../../src/wallet/save.ts';
import { c2paSigner, signedFile } from '../support/c2pa.js';
import { allFiles, CAPTURE, heldOn, newWallet } from '../support/wallet.js';

const now = new Date('2025-03-01T00:00:00Z');
const signer = c2paSigner();
const [OFFICIAL, INTERIM] = PUBLISHED_LISTS;

/** Answers in place of the publishers, by the last part of the address. */
const publisher = (bodies) => async (url) => new Response(bodies[url.split('/').at(-1)]);

async function walletWithPicture() {
  const wallet = await newWallet();
  const { file } = await signedFile(signer);
  for await (const { bytes, answers } of findEvidence(new Blob([file])))
    await save(wallet, [{ credentials: [bytes], answers, capture: CAPTURE }]);
  return wallet;
}

async function standing(wallet) {
  const [{ key, mark }] = await allFiles(wallet);
  const [{ examination }] = await heldOn(wallet, key);
  return [mark, examination.details.trustList?.kind];
}

test('held evidence is judged again as lists come and go, and the official one comes first', async () => {
  const wallet = await walletWithPicture();
  const stranger = c2paSigner();
  const fetch = publisher({
    'C2PA-TRUST-LIST.pem': signer.rootPem,
    'C2PA-TSA-TRUST-LIST.pem': stranger.rootPem,
    'anchors.pem': signer.rootPem,
    'allowed.pem': stranger.leafPem,
    'store.cfg': '//id-kp-emailProtection\n1.3.6.1.5.5.7.3.4\n',
  });
  assert.deepEqual(await standing(wallet), ['unchecked', undefined]);
  for (const published of [INTERIM, OFFICIAL]) {
    const list = await downloadTrustList(published, { fetch, now });
    assert.equal(list.date, now.toISOString());
    await changeCollection(wallet, 'trustLists', [[list.kind, list]]);
    assert.deepEqual(await standing(wallet), ['signed', published.kind]);
  }
  await changeCollection(wallet, 'trustLists', (all) => [...all.keys()].map((id) => [id, null]));
  assert.deepEqual(await standing(wallet), ['unchecked', undefined]);
});

test('a backup carries the lists', async () => {
  const first = await newWallet();
  const own = await trustListInFile(new File([signer.rootPem], 'desk.pem'), now);
  await changeCollection(first, 'trustLists', [own]);
  const batch = { table: 'trustLists', rows: (await backupRows(first, 'trustLists')).items };
  assert.ok(isBatch(batch));
  assert.ok(!isBatch({ ...batch, rows: [['id', { name: 'Empty', kind: 'own' }]] }));

  const wallet = await walletWithPicture();
  await restoreBatch(wallet, batch);
  assert.deepEqual(await standing(wallet), ['signed', 'own']);
});

test('what is no list is refused, and a private key beside a certificate is not kept', async () => {
  const fetch = publisher({ 'C2PA-TRUST-LIST.pem': signer.rootPem });
  await assert.rejects(downloadTrustList(OFFICIAL, { fetch, now }), { code: 'bad-trust-list' });
  await assert.rejects(trustListInFile(new File(['<html>'], 'page.pem'), now), /page.pem is not/);

  const key = '-----BEGIN PRIVATE KEY-----\nc2VjcmV0\n-----END PRIVATE KEY-----\n';
  const [, list] = await trustListInFile(new File([key, signer.rootPem], 'both.pem'), now);
  assert.doesNotMatch(JSON.stringify(list), /c2VjcmV0/);
});

test('a list with a damaged certificate does not make held evidence unreadable', async () => {
  const wallet = await walletWithPicture();
  const damaged = '-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n';
  const list = await trustListInFile(new File([damaged, signer.rootPem], 'desk.pem'), now);
  await changeCollection(wallet, 'trustLists', [list]);
  assert.deepEqual(await standing(wallet), ['signed', 'own']);
});
