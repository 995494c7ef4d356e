import assert from 'node:assert/strict';
import { test } from 'node:test';
import { allFiles, CAPTURE, heldOn, newWallet, put, reopen } from '../support/wallet.js';
import { openBackup } from '../../src/backup/read.ts';
import { writeBackup } from '../../src/backup/write.ts';
import { itemsOf } from '../../src/base/pages.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { checkOnline } from '../../src/wallet/check-online.ts';
import { transaction } from '../../src/wallet/transaction.ts';
import { attest, base64, fileCid, jsonBytes, makeSigner } from '../support/attest.js';
import { collect } from '../support/collect.js';
import {
  append,
  attestMined,
  inBlock,
  pendingAt,
  proofOf,
  serveTimestamps,
  stampAt,
} from '../support/timestamps.js';

const MIB = 2 ** 20;
const CALENDAR = 'https://alice.btc.calendar.opentimestamps.org';
const desk = makeSigner('desk');
const photo = fileCid('example');
const genuine = attest(desk);

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const padded = (credential, index, size) =>
  jsonBytes({ ...credential, padding: `${index}`.padEnd(size, '.') });
const evidenceOf = (item) => [
  { type: 'OpenTimestampsProof', proof: base64(item.recordFields.timestamp.ots.proof) },
];
const stamped = (stamp) => ({
  ...genuine.credential,
  evidence: evidenceOf(attest(desk, { stamp })),
});
const madeUp = (index, end) => stamped((digest) => proofOf(digest, append(`${index}`), end));
const only = async (wallet, file = photo) => {
  const [held, ...more] = await heldOn(wallet, file);
  assert.equal(more.length, 0);
  return held;
};
const asked = ({ examination }) => examination.details.onlineChecks?.[0];

test('padded copies take no room, in whatever order they come', async () => {
  const copies = [genuine.bytes, ...times(12, (index) => padded(genuine.credential, index, MIB))];
  for (const order of [copies, copies.toReversed()]) {
    const wallet = await newWallet();
    await put(wallet, order.slice(0, 9));
    for (const copy of order.slice(9)) assert.deepEqual(await put(wallet, [copy]), [0, 1, 0]);
    assert.deepEqual((await only(wallet)).entry.copies, [base64(genuine.bytes)]);
  }
});

test('a large second copy is kept for its timestamp proof', async () => {
  const large = attest(desk, { value: 'x'.repeat(4 * MIB), stamp: stampAt(CALENDAR) });
  const wallet = await newWallet();
  await put(wallet, [large.bytes]);
  await put(wallet, [large.record]);
  const held = await only(wallet);
  assert.deepEqual(held.copies.map(base64), [base64(large.record)]);
  assert.match(asked(held), /^https:\/\/alice/);
});

test('made-up proofs of other kinds do not crowd out a real one, before or after it', async () => {
  const real = jsonBytes(stamped(stampAt(CALENDAR)));
  const junk = [
    ...times(80, (index) => madeUp(index, inBlock(1))),
    ...times(80, (index) => madeUp(index, pendingAt('https://tracker.example'))),
    ...times(80, (index) => ({ ...genuine.credential, note: index })),
  ].map(jsonBytes);
  const kept = [];
  for (const order of [
    [junk, [real]],
    [[real], junk.toReversed()],
  ]) {
    const wallet = await newWallet();
    for (const batch of order) await put(wallet, batch);
    kept.push((await only(wallet)).entry.copies.sort());
  }
  assert.equal(kept[0].length, 64);
  assert.ok(kept[0].includes(base64(real)));
  assert.deepEqual(kept[0], kept[1]);
});

test('a padded copy’s proof is kept without its padding', async () => {
  const wallet = await newWallet();
  const copies = times(12, (index) => madeUp(index, pendingAt(CALENDAR)));
  await put(
    wallet,
    copies.map((copy, index) => padded(copy, index, MIB)),
  );
  const held = (await only(wallet)).copies.map((bytes) => JSON.parse(Buffer.from(bytes)));
  const proofs = (list) => list.map(({ evidence }) => evidence[0].proof).sort();
  assert.deepEqual(proofs(held), proofs(copies));
  assert.equal(held.filter(({ padding }) => padding).length, 1);
});

test('a proof that waits at a calendar that is not allowed makes no copy the preferred one', async () => {
  const planted = stamped(stampAt('https://tracker.example'));
  const wallet = await newWallet();
  await put(wallet, [jsonBytes(planted), jsonBytes({ ...planted, note: 'Approved' }), genuine]);
  assert.deepEqual((await only(wallet)).copies[0], genuine.bytes);
});

test('captures are bounded, and one site’s do not crowd out another’s', async () => {
  const wallet = await newWallet();
  const captures = times(1500, (index) => ({ ...CAPTURE, url: `https://flood.example/${index}` }));
  const entry = { copies: [base64(genuine.bytes)], captures };
  await restoreBatch(wallet, { table: 'evidence', rows: [['id', entry]] });
  const later = { ...CAPTURE, at: '2026-01-01T00:00:00.000Z' };
  await put(wallet, [genuine], { capture: { ...later, label: 'x'.repeat(MIB) } });
  const held = (await only(wallet)).entry.captures;
  assert.equal(held.length, 1000);
  assert.deepEqual(held.at(-1), { ...later, label: 'x'.repeat(8192) });
});

/** An entry past every bound, whose one real proof lies among padding and rests on its oldest answer. */
async function overgrown(t, paddingBytes) {
  const services = await serveTimestamps();
  t.after(services.close);
  const mined = attestMined(undefined, { complete: true });
  const wallet = await newWallet();
  await put(wallet, [mined.record]);
  const { id } = await only(wallet, fileCid('timestamped'));
  await checkOnline(wallet, [id], services.options);
  const { entry } = await only(wallet, fileCid('timestamped'));
  const copies = times(24, (index) => padded(mined.credential, index, paddingBytes));
  copies.push(padded({ ...mined.credential, evidence: evidenceOf(mined) }, 0, paddingBytes));
  const junk = times(400, (index) => ({
    name: `junk ${index}`,
    url: 'https://junk.example/',
    fetchedAt: '2999-01-01T00:00:00.000Z',
    body: 'AAAA',
  }));
  const answers = [...entry.answers, ...junk];
  return [id, { copies: [mined.bytes, ...copies].map(base64), captures: [CAPTURE], answers }];
}

async function assertMended(wallet) {
  const { entry, examination } = await only(wallet, fileCid('timestamped'));
  assert.equal(examination.verdict.checks.timestamp, 'pass');
  assert.ok(entry.copies.join().length < 6 * MIB);
  assert.deepEqual([entry.answers.length, entry.captures], [256, [CAPTURE]]);
}

test('an overgrown entry is mended when the wallet opens, and proves what it did', async (t) => {
  const row = await overgrown(t, MIB);
  const before = await reopen();
  await transaction(before, async () => {
    await before.evidence.put([row]);
    await before.upkeep.put([['state', { version: 4 }]]);
  });
  await allFiles(await reopen());
  await assertMended(await reopen());
});

test('a backup with an entry past the size of a message restores in parts', async (t) => {
  const { partsOf } = await import('../../src/backup/parts.ts');
  const { writeFrames } = await import('../../src/backup/write.ts');
  const content = JSON.stringify({ table: 'evidence', rows: [await overgrown(t, 2 * MIB)] });
  assert.ok(content.length > 64 * MIB);
  const file = new Blob(await collect(writeFrames([content], 'words', new Date())));
  const wallet = await newWallet();
  for await (const batch of (await openBackup(file, 'words')).batches()) {
    for (const { part } of partsOf(batch)) {
      assert.ok(JSON.stringify(part).length < 9 * MIB);
      await restoreBatch(wallet, part);
    }
  }
  await assertMended(wallet);
});

test('a credential of the largest size is saved and backed up beside its other copies', async () => {
  const room = 24 * MIB - attest(desk, { value: '' }).bytes.length;
  const largest = attest(desk, { value: 'x'.repeat(room) });
  const wallet = await newWallet();
  assert.deepEqual(await put(wallet, [largest.record, largest.bytes]), [1, 1, 0]);
  const rows = await itemsOf((after) => backupRows(wallet, 'evidence', after));
  const frames = await collect(writeBackup([{ table: 'evidence', rows }], 'words', new Date()));
  const [batch] = await collect((await openBackup(new Blob(frames), 'words')).batches());
  const { copies } = batch.rows[0][1];
  assert.ok(copies.length === 1 && [largest.record, largest.bytes].map(base64).includes(copies[0]));
});
