import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attest, fileCid, makeKey, makeSigner, named, namer } from '../support/attest.js';
import { allFiles, CAPTURE, heldOn, newWallet, put } from '../support/wallet.js';
import { TABLE_NAMES } from '../../src/backup/contents.ts';
import { makeCase } from '../../src/demo/case.ts';
import { makeSample } from '../../src/demo/sample.ts';
import { addLabel, setNote } from '../../src/wallet/annotations.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { changeCollection } from '../../src/wallet/collections.ts';
import { addKeys } from '../../src/wallet/keys.ts';
import { linkFile } from '../../src/wallet/links.ts';
import { remove } from '../../src/wallet/remove.ts';
import { addSample, readSamples, removeSample } from '../../src/wallet/sample.ts';
import { undoRemoval } from '../../src/wallet/trash.ts';

async function open(wallet) {
  const offer = { ...(await makeSample()), capture: CAPTURE };
  await addSample(wallet, offer);
  return { ...(await readSamples(wallet))[0], offer };
}

async function everyRow(wallet) {
  const tables = TABLE_NAMES.map(async (table) => ({
    table,
    rows: (await backupRows(wallet, table)).items,
  }));
  return Promise.all(tables);
}

const names = async (wallet) => (await allFiles(wallet)).map(({ name }) => name);

test('the sample verifies but for its sealed value, and its disputed file heads the list', async () => {
  const wallet = await newWallet();
  const { files } = await open(wallet);
  const outcomes = (await heldOn(wallet, ...files)).map(
    ({ examination: { verdict } }) => verdict.reason ?? verdict.status,
  );
  assert.deepEqual(outcomes.sort(), ['needs-key', ...Array(23).fill('verified')]);
  assert.deepEqual(await names(wallet), [
    'Fire at the Pier 4 warehouse',
    'Fire at the Pier 4 warehouse (redacted)',
    'Pier 4 ablaze, as shared online',
  ]);
});

test('its picture is made with AI, and its list holds no authority that could confirm another', async () => {
  const wallet = await newWallet();
  const { offer } = await open(wallet);
  const { mark, concerns } = (await allFiles(wallet)).at(-1);
  assert.deepEqual([mark, concerns], ['signed', [{ kind: 'ai', count: 1 }]]);
  const [[, list]] = offer.trustLists;
  assert.deepEqual(Object.keys(list), ['name', 'kind', 'date', 'allowedSigners']);
});

test('removing it leaves exactly what the user had', async () => {
  const wallet = await newWallet();
  const [key, own] = [makeKey(), String(fileCid('Own'))];
  await put(wallet, [named('Own'), attest(namer, { subject: own, key })]);
  await addKeys(wallet, [{ key }]);
  await addLabel(wallet, [own], 'Fire');
  await changeCollection(wallet, 'signers', [[namer.issuer, { name: 'Example Archive Desk' }]]);
  const before = await everyRow(wallet);

  const { files, signers, offer } = await open(wallet);
  assert.deepEqual(await addKeys(wallet, [{ key: offer.key }]), [1]);
  await linkFile(wallet, [files[0], String(fileCid('its other CID'))]);
  await addLabel(wallet, files, 'Fire');
  await setNote(wallet, files[0], 'Trying it out');
  await changeCollection(wallet, 'signers', [[signers[0], { name: 'Renamed' }]]);
  await removeSample(wallet);
  assert.deepEqual(await everyRow(wallet), before);
  assert.deepEqual(await names(wallet), ['Own']);
});

test('a stranger’s credential neither gains the mark nor goes with the sample', async () => {
  const wallet = await newWallet();
  const { files, signers } = await open(wallet);
  const forged = attest(makeSigner(), { subject: files[0], value: 'Forged' }).credential;
  const lookalikes = (await makeCase()).attestations.map(({ record }) => record);
  const others = [
    attest(namer, { subject: files[0] }),
    Buffer.from(JSON.stringify({ ...forged, issuer: signers[0] })),
  ];
  await put(wallet, [...lookalikes, ...others], { keepInvalid: true });
  assert.deepEqual(
    (await readSamples(wallet)).map((sample) => [sample.files, sample.signers]),
    [[files, signers]],
  );

  await removeSample(wallet);
  assert.deepEqual((await allFiles(wallet)).map(({ count }) => count).sort(), [16, 2, 7]);
});

test('Undo brings back the user’s files, and no part of a sample that was removed', async () => {
  const wallet = await newWallet();
  await put(wallet, [named('Own')]);
  const { files } = await open(wallet);
  await setNote(wallet, files[0], 'Trying it out');
  const { token } = await remove(wallet, { keys: [...files, String(fileCid('Own'))] });
  await removeSample(wallet);
  await undoRemoval(wallet, token);
  assert.deepEqual(await names(wallet), ['Own']);
  assert.deepEqual((await backupRows(wallet, 'annotations')).items, []);
});

test('it keeps its mark through a backup, and a new sample replaces every earlier one', async () => {
  const first = await newWallet();
  await open(first);
  const backup = await everyRow(first);

  const wallet = await newWallet();
  await open(wallet);
  for (const batch of backup) await restoreBatch(wallet, batch);
  const marked = (await readSamples(wallet)).flatMap(({ files }) => files);
  assert.deepEqual(marked.sort(), (await allFiles(wallet)).map(({ key }) => key).sort());
  assert.equal(marked.length, 6);
  await open(wallet);
  assert.equal((await allFiles(wallet)).length, 3);
});
