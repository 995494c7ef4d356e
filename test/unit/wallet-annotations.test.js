import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attest, fileCid, named, namer } from '../support/attest.js';
import { allFiles, newWallet, put, reopen } from '../support/wallet.js';
import { isBatch } from '../../src/backup/contents.ts';
import {
  addLabel,
  annotationsOf,
  listLabels,
  removeLabel,
  setNote,
} from '../../src/wallet/annotations.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { linkFile } from '../../src/wallet/links.ts';
import { idsOfFiles } from '../../src/wallet/read.ts';
import { remove } from '../../src/wallet/remove.ts';
import { undoRemoval } from '../../src/wallet/trash.ts';

const NAMES = ['Pier', 'Ferry', 'Gate'];
const [pier, ferry, gate] = NAMES.map((name) => String(fileCid(name)));

async function filled() {
  const wallet = await newWallet();
  await put(wallet, NAMES.map(named));
  return wallet;
}

const about = async (wallet, key) => (await annotationsOf(wallet, [key])).get(key);
const namesUnder = async (wallet, filter) =>
  (await allFiles(wallet, filter)).map(({ name }) => name).sort();
const stored = async (wallet) => (await backupRows(wallet, 'annotations')).items;

test('a label finds its files, alone and with a search, whatever its case', async () => {
  const before = await filled();
  await addLabel(before, [pier], ' Harbour  fire ');
  await addLabel(before, [ferry, pier], 'harbour FIRE');
  const wallet = await reopen();
  const [{ name, keys }, ...others] = await listLabels(wallet);
  assert.deepEqual([name, keys.sort(), others], ['Harbour fire', [pier, ferry].sort(), []]);
  assert.deepEqual(await namesUnder(wallet, { label: name }), ['Ferry', 'Pier']);
  assert.deepEqual(await namesUnder(wallet, { label: name, text: 'ferry' }), ['Ferry']);
  assert.deepEqual(await namesUnder(wallet, { label: name, text: 'gate' }), []);
  assert.deepEqual(await namesUnder(wallet, { label: 'Another' }), []);

  await removeLabel(wallet, [pier, ferry, gate], name);
  assert.deepEqual(await stored(wallet), []);
});

test('a subject that is no file takes a label too', async () => {
  const wallet = await newWallet();
  const credential = {
    '@context': ['https://www.w3.org/ns/credentials/v2'],
    type: ['VerifiableCredential'],
    issuer: 'did:example:desk',
    credentialSubject: { id: 'did:example:Reporter', name: 'A' },
  };
  await put(wallet, [Buffer.from(JSON.stringify(credential)), named('Pier')]);
  await addLabel(wallet, ['did:example:Reporter'], 'People');
  assert.deepEqual(
    (await allFiles(wallet, { label: 'People' })).map(({ key }) => key),
    ['did:example:Reporter'],
  );
});

test('a bad label or note is refused, and changes nothing', async () => {
  const wallet = await filled();
  await setNote(wallet, pier, 'Kept');
  for (const label of ['  ', 'x'.repeat(61)]) {
    await assert.rejects(addLabel(wallet, [pier], label), { code: 'bad-label' });
  }
  await assert.rejects(setNote(wallet, pier, 'x'.repeat(20_001)), { code: 'note-too-long' });
  await assert.rejects(setNote(wallet, String(fileCid('unknown')), 'A'), { code: 'not-held' });
  assert.deepEqual(await stored(wallet), [[pier, { labels: [], note: 'Kept' }]]);
});

test('CIDs that turn out to be one file share their labels and both notes', async () => {
  const wallet = await filled();
  for (const [key, text] of [
    [pier, 'One'],
    [ferry, 'Two'],
  ]) {
    await addLabel(wallet, [key], text);
    await addLabel(wallet, [key], 'Both');
    await setNote(wallet, key, text);
  }
  await linkFile(wallet, [pier, ferry]);
  assert.deepEqual(await about(wallet, ferry), {
    labels: ['One', 'Both', 'Two'],
    note: 'One\n\nTwo',
  });
  assert.deepEqual((await listLabels(wallet))[0], { name: 'Both', keys: [pier] });
  assert.equal((await allFiles(wallet, { label: 'Two', text: 'pier' })).length, 1);

  await setNote(wallet, ferry, '');
  await remove(wallet, { ids: (await idsOfFiles(wallet, [pier])).slice(0, 1) });
  assert.deepEqual(await about(wallet, ferry), { labels: ['One', 'Both', 'Two'] });
  await remove(wallet, { keys: [ferry] });
  assert.deepEqual(await stored(wallet), []);
});

test('they go with a file’s last credential, and come back with Undo', async () => {
  const wallet = await filled();
  await put(wallet, [attest(namer, { subject: pier })]);
  await linkFile(wallet, [pier, String(fileCid('its other CID'))]);
  await addLabel(wallet, [pier, ferry], 'Fire');
  await setNote(wallet, pier, 'Call the port');
  const [first, second] = await idsOfFiles(wallet, [pier]);

  await remove(wallet, { ids: [first] });
  assert.equal((await about(wallet, pier)).note, 'Call the port');
  const { token } = await remove(wallet, { ids: [second] });
  assert.deepEqual(await stored(wallet), [[ferry, { labels: ['Fire'] }]]);

  await put(wallet, [named('Pier')]);
  await setNote(wallet, pier, 'Written meanwhile');
  await undoRemoval(wallet, token);
  assert.deepEqual(await about(wallet, pier), {
    labels: ['Fire'],
    note: 'Call the port\n\nWritten meanwhile',
  });
});

test('a restore loses neither side’s labels or note, and a second one adds nothing', async () => {
  const other = await filled();
  await addLabel(other, [pier, gate], 'fire');
  await addLabel(other, [pier], 'Port');
  await setNote(other, pier, 'From the laptop');
  await setNote(other, ferry, 'First line');
  const batch = { table: 'annotations', rows: await stored(other) };
  assert.ok(isBatch(batch));

  const wallet = await filled();
  await addLabel(wallet, [pier], 'Fire');
  await setNote(wallet, pier, 'From the desk');
  await setNote(wallet, ferry, 'First line\nSecond line');
  for (let round = 0; round < 2; round++) {
    await restoreBatch(wallet, batch);
    assert.deepEqual(await about(wallet, pier), {
      labels: ['Fire', 'Port'],
      note: 'From the desk\n\nFrom the laptop',
    });
    assert.equal((await about(wallet, ferry)).note, 'First line\nSecond line');
    assert.deepEqual(await namesUnder(wallet, { label: 'Fire' }), ['Gate', 'Pier']);
  }
});
