import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exportAs } from '../../options/export/forms.ts';
import { isPresentable } from '../../src/credential/formats/index.ts';
import { claimsNoSigner, markOf } from '../../src/inspect/mark.ts';
import { verify } from '../../src/credential/index.ts';
import { anchorsIn } from '../../src/credential/timestamp/known.ts';
import { parseProof } from '../../src/credential/timestamp/proof.ts';
import { summaryOf } from '../../src/inspect/summary.ts';
import { checkOnline } from '../../src/wallet/check-online.ts';
import { fileCid, sha256 } from '../support/attest.js';
import {
  append,
  EXISTED_BY,
  HEIGHT,
  inBlock,
  minedFile,
  proofOf,
  serveTimestamps,
  stampAt,
} from '../support/timestamps.js';
import { allFiles, heldOn, newWallet, put } from '../support/wallet.js';

const file = minedFile();
const cid = String(fileCid(file));
const pending = stampAt('https://calendar.example')(sha256(file));

test('a proof is about the file whose hash it names, and nobody signed it', async () => {
  const [verdict] = await verify(pending, { file });
  const { status, reason, format, subjects, checks } = verdict;
  assert.deepEqual([status, reason, format], ['unverifiable', 'no-proof', 'ots']);
  assert.deepEqual(subjects, [`urn:cid:${cid}`]);
  assert.deepEqual([checks.timestamp, checks.binding], ['unknown', 'pass']);
  assert.equal(isPresentable(verdict), false);
  assert.deepEqual([markOf(verdict, new Map()), claimsNoSigner(verdict)], ['timestamp', true]);
  assert.equal((await verify(pending, { file: Buffer.from('other') }))[0].reason, 'file-mismatch');
});

test('a proof of another hash, or a damaged one, is refused with its cause', async () => {
  const [ofSha1] = await verify(pending.with(32, 0x02));
  assert.equal(ofSha1.status, 'malformed');
  assert.match(ofSha1.message, /the SHA-1 hash [\da-f]{40},/);
  assert.match((await verify(pending.subarray(0, -3)))[0].message, /cut off/);
});

test('a held proof is completed online, dates its file, and is exported whole', async (t) => {
  const services = await serveTimestamps();
  t.after(services.close);
  const wallet = await newWallet();
  const wrong = proofOf(sha256(file), append('elsewhere'), inBlock(HEIGHT));
  const proofs = [stampAt(services.calendar.origin)(sha256(file)), wrong];
  assert.deepEqual(await put(wallet, proofs), [2, 0, 0]);
  assert.deepEqual(
    (await allFiles(wallet)).map(({ key }) => key),
    [cid],
  );
  async function summary() {
    const held = (await heldOn(wallet, cid)).map(({ id, examination }) => ({ id, ...examination }));
    const { mark, concerns, existedBy } = summaryOf(held, [cid], new Map());
    return [mark, concerns, existedBy];
  }
  assert.deepEqual(await summary(), ['timestamp', [], undefined]);

  const ids = (await heldOn(wallet, cid)).map(({ id }) => id);
  await checkOnline(wallet, ids, services.options);
  assert.deepEqual(await summary(), ['timestamp', [], EXISTED_BY]);

  const held = await heldOn(wallet, cid);
  const having = (outcome) =>
    held.find((one) => one.examination.verdict.checks.timestamp === outcome);
  assert.ok(
    having('fail').examination.verdict.warnings.some(({ code }) => code === 'timestamp-failed'),
  );
  const exported = await exportAs('original', [[having('pass')]]);
  const [anchor] = anchorsIn(parseProof(await exported.file.bytes()));
  assert.deepEqual([exported.name, anchor.height], ['original.ots', HEIGHT]);
});
