import assert from 'node:assert/strict';
import { openAsBlob } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { CID } from 'multiformats/cid';
import { computeCids } from '../../src/credential/binding/cids.ts';
import { verify } from '../../src/credential/index.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { createIssuer, draft, issueJwt } from '../support/issue-standard.js';

const file = new TextEncoder().encode('A photograph');
const cids = await computeCids([file]);
const other = await computeCids([Uint8Array.of(1)]);
const signer = makeSigner('desk');
const issuer = await createIssuer();

const about = (cid, claim) => attest(signer, { subject: CID.parse(cid), ...claim }).credential;
const aboutEach = (...ids) =>
  issueJwt(issuer, draft(issuer, { credentialSubject: ids.map((id) => ({ id, role: 'Still' })) }));

async function outcome(input, options = { file }) {
  const [{ status, reason, checks }] = await verify(input, options);
  return [checks.binding, status, reason];
}

const PASS = ['pass', 'verified', undefined];
const MISMATCH = ['fail', 'invalid', 'file-mismatch'];
const UNCONFIRMED = ['unknown', 'unverifiable', 'file-unconfirmed'];

test('without a file, binding does not apply', async () => {
  assert.deepEqual(await outcome(about(other.raw), {}), ['none', 'verified', undefined]);
});

test('each CID of the file binds a credential to it', async () => {
  for (const cid of [cids.raw, cids.v0, cids.unixfsDagPb])
    assert.deepEqual(await outcome(about(cid)), PASS);
  assert.deepEqual(await outcome(about(cids.raw), { file: new Blob([file]) }), PASS);
});

test('only a hash of the whole file shows a mismatch', async () => {
  const stating = (value) => about(other.v0, { attribute: 'sha256', value });
  assert.deepEqual(await outcome(about(other.raw)), MISMATCH);
  assert.deepEqual(await outcome(about(other.v0)), UNCONFIRMED);
  assert.deepEqual(await outcome(stating(other.sha256)), MISMATCH);
  assert.deepEqual(await outcome(stating(cids.sha256)), PASS);
  assert.deepEqual(await outcome(stating('unreadable')), UNCONFIRMED);
});

test('a stated hash does not outweigh the CID', async () => {
  const claim = (value) => ({ attribute: 'sha256', value });
  assert.deepEqual(await outcome(about(other.raw, claim(cids.sha256))), MISMATCH);
  const [{ status, warnings }] = await verify(about(cids.raw, claim(other.sha256)), { file });
  assert.deepEqual(
    [status, ...warnings.map(({ code }) => code)],
    ['verified', 'claim-contradicts-file'],
  );
});

test('one of several subjects is enough, and a mismatch needs them all', async () => {
  const [mine, theirs, chunked] = [cids.raw, other.raw, other.v0].map((cid) => `urn:cid:${cid}`);
  assert.deepEqual(await outcome(aboutEach(theirs, mine)), PASS);
  assert.deepEqual(await outcome(aboutEach(theirs, chunked)), UNCONFIRMED);
  assert.deepEqual(await outcome(aboutEach(theirs, `urn:cid:${fileCid('third')}`)), MISMATCH);
  assert.deepEqual(await outcome(aboutEach('did:example:reporter')), UNCONFIRMED);
});

test('a forgery is reported first, and its binding is still checked', async () => {
  const forged = about(other.raw);
  forged.credentialSubject.value = 'Changed';
  assert.deepEqual(await outcome(forged), ['fail', 'invalid', 'content-mismatch']);
});

test('the file is read once, and one that cannot be read accuses nobody', async (t) => {
  const blob = new Blob([file]);
  const reads = ['stream', 'arrayBuffer', 'slice'].map((way) => t.mock.method(blob, way).mock);
  assert.equal((await verify([about(cids.raw), about(cids.v0)], { file: blob })).length, 2);
  assert.equal(reads.flatMap(({ calls }) => calls).length, 1);

  const folder = await mkdtemp(join(tmpdir(), 'attestation-wallet-'));
  await writeFile(join(folder, 'file'), file);
  const gone = await openAsBlob(join(folder, 'file'));
  await rm(folder, { recursive: true });
  assert.deepEqual(await outcome(about(other.raw), { file: gone }), UNCONFIRMED);
});

test('a path or empty text in place of the file is a wrong option', async () => {
  for (const wrong of ['photo.jpg', '', false])
    await assert.rejects(verify(about(cids.raw), { file: wrong }), /"file" must be a Blob/);
});
