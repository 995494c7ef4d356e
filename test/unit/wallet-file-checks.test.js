import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findEvidence } from '../../src/credential/find-evidence.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { checkOnline } from '../../src/wallet/check-online.ts';
import { save } from '../../src/wallet/save.ts';
import { fileCid } from '../support/attest.js';
import { altered, c2paSigner, signedFile } from '../support/c2pa.js';
import { collect } from '../support/collect.js';
import { allFiles, CAPTURE, heldOn, newWallet, put, reopen } from '../support/wallet.js';

const signer = c2paSigner();
const { file, store } = await signedFile(signer);
const cid = String(fileCid(file));

async function add(wallet, content, options) {
  const [{ bytes, answers }] = await collect(findEvidence(new Blob([content])));
  const offer = { credentials: [bytes], answers, capture: CAPTURE };
  const { saved, alreadyHeld, rejected } = await save(wallet, [offer], options);
  return [saved, alreadyHeld, rejected.length];
}

const keysIn = async (wallet, filter) => (await allFiles(wallet, filter)).map(({ key }) => key);

async function assertMatched(wallet) {
  assert.deepEqual(await keysIn(wallet), [cid]);
  const [{ examination }, ...others] = await heldOn(wallet, cid);
  const { signature, binding } = examination.verdict.checks;
  assert.deepEqual([signature, binding, others], ['pass', 'pass', []]);
  return examination;
}

test('Content Credentials are kept under their file, found, backed up and restored', async () => {
  assert.deepEqual(await add(await newWallet(), file), [1, 0, 0]);
  const wallet = await reopen();
  const { details } = await assertMatched(wallet);
  assert.deepEqual(await keysIn(wallet, { text: 'harbour' }), [cid]);

  const batch = { table: 'evidence', rows: (await backupRows(wallet, 'evidence')).items };
  assert.deepEqual(batch.rows[0][1].copies, [Buffer.from(store).toString('base64')]);
  const restored = await newWallet();
  await restoreBatch(restored, batch);
  assert.deepEqual((await assertMatched(restored)).details.fileChecks, details.fileChecks);
});

test('a store that comes alone stands apart until its file is added', async () => {
  const wallet = await newWallet();
  assert.deepEqual(await put(wallet, [store]), [1, 0, 0]);
  const [key] = await keysIn(wallet);
  assert.equal((await heldOn(wallet, key))[0].examination.verdict.reason, 'needs-file');
  assert.deepEqual(await heldOn(wallet, cid), []);

  assert.deepEqual(await add(wallet, file), [0, 1, 0]);
  await assertMatched(wallet);
  await put(wallet, [store], { capture: { ...CAPTURE, url: 'https://elsewhere.example/' } });
  await assertMatched(wallet);
});

test('the record of one store says nothing of another', async () => {
  const wallet = await newWallet();
  const [{ answers }] = await collect(findEvidence(new Blob([file])));
  const other = await signedFile(signer, { title: 'Another' });
  await save(wallet, [{ credentials: [other.store], answers, capture: CAPTURE }]);
  assert.deepEqual(await heldOn(wallet, cid), []);
});

test('an altered copy is rejected, and if kept does not spoil the original', async () => {
  const wallet = await newWallet();
  assert.deepEqual(await add(wallet, altered(file)), [0, 0, 1]);
  await add(wallet, altered(file), { keepInvalid: true });
  assert.deepEqual(await keysIn(wallet, { status: 'invalid' }), [String(fileCid(altered(file)))]);
  await add(wallet, file);
  const { verdict } = await assertMatched(wallet);
  assert.deepEqual(
    verdict.warnings.map(({ code }) => code),
    ['other-file-mismatch'],
  );
});

test('a remote manifest is fetched later, and compared with the file’s CID', async () => {
  const remoteUrl = 'https://manifests.example/1';
  const remote = await signedFile(signer, { isSidecar: true, remoteUrl });
  const wallet = await newWallet();
  await add(wallet, remote.file);
  const [{ id, examination }] = await heldOn(wallet, fileCid(remote.file));
  assert.equal(examination.verdict.reason, 'remote-manifest');

  const fetch = async () => new Response(remote.store);
  await checkOnline(wallet, [id], { fetch, allowHosts: ['manifests.example'] });
  const [held] = await heldOn(await reopen(), fileCid(remote.file));
  assert.equal(held.examination.verdict.checks.binding, 'pass');
});
