// A large file opens with a brief, which must say what all its credentials would.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { heldOn, newWallet, put, reopen } from '../support/wallet.js';
import { summaryOfBrief } from '../../src/inspect/brief.ts';
import { summaryOf } from '../../src/inspect/summary.ts';
import { valueKey } from '../../src/inspect/value-key.ts';
import { changeCollection, readCollection } from '../../src/wallet/collections.ts';
import { linkFile } from '../../src/wallet/links.ts';
import { describeFiles } from '../../src/wallet/list.ts';
import { openFile, openRechecked } from '../../src/wallet/open-file.ts';
import { toHeld } from '../../src/wallet/read.ts';
import { remove } from '../../src/wallet/remove.ts';
import { stamp } from '../../src/wallet/timestamps.ts';
import { transaction } from '../../src/wallet/transaction.ts';
import { attest, fileCid, jsonBytes, makeKey, makeSigner } from '../support/attest.js';
import { serveCalendar } from '../support/calendar.js';

const COUNT = 520;
const subject = fileCid('large');
const key = `${subject}`;
const [desk, rival, stranger] = ['desk', 'rival', 'stranger'].map(makeSigner);
const at = (minute) => new Date(Date.UTC(2025, 0, 1, 0, minute)).toISOString();
const say = (signer, attribute, value, minute, more) =>
  attest(signer, { subject, attribute, value, time: at(minute), ...more });
const times = (make) => Array.from({ length: COUNT }, (_, index) => make(index));

function altered({ credential }) {
  const credentialSubject = { ...credential.credentialSubject, value: 'forged' };
  return jsonBytes({ ...credential, credentialSubject });
}

async function walletWith(credentials) {
  const wallet = await newWallet();
  for (let from = 0; from < credentials.length; from += 200)
    await put(wallet, credentials.slice(from, from + 200), { keepInvalid: true });
  return wallet;
}

/** Compares the brief with the summary of every credential, and gives what it lists by name. */
async function assertTrue(wallet) {
  const { summary, brief } = await openFile(wallet, key);
  assert.deepEqual([summary], await describeFiles(wallet, [key]));
  assert.ok(brief.credentials.length < 80);
  const { attributes, ...rest } = summaryOfBrief(brief, summary.keys);
  const all = (await heldOn(wallet, key)).map(toHeld);
  const whole = summaryOf(all, summary.keys, await readCollection(wallet, 'signers'));
  const { attributes: everyAttribute, ...expected } = whole;
  assert.deepEqual(rest, expected);

  const told = ({ positions: [current], versions, inAll, agreement, corrected }) => ({
    current: current && [valueKey(current.value), current.versions[0].credential.id],
    versions: inAll?.versions ?? versions.length,
    agreement,
    corrected,
  });
  for (const attribute of attributes) {
    const full = everyAttribute.find(({ name }) => name === attribute.name);
    assert.deepEqual(told(attribute), told(full), attribute.name);
    const standing = full.positions.map(({ value }) => valueKey(value));
    for (const { value } of attribute.positions) assert.ok(standing.includes(valueKey(value)));
  }
  const values = attributes.map(({ name, positions }) => [name, positions.map((one) => one.value)]);
  return { values: Object.fromEntries(values), concerns: rest.concerns };
}

const trust = (wallet, { issuer }, trust) =>
  changeCollection(wallet, 'signers', [[issuer, { trust }]]);

test('with many attributes, what is wrong among the last credentials shows', async () => {
  const wallet = await walletWith([
    ...times((index) => say(desk, `note_${index}`, index, index + 10)),
    say(rival, 'note_500', 'otherwise', 1),
    say(desk, 'note_510', 'corrected', 9000),
    say(desk, 'source', 'secret', 9001, { key: makeKey() }),
    say(desk, 'media_type', 'image/png', 9002),
    altered(say(desk, 'note_3', 3, 9003)),
  ]);
  const { values, concerns } = await assertTrue(wallet);
  assert.deepEqual(
    concerns.map(({ kind }) => kind),
    ['disputed', 'altered', 'corrected', 'sealed'],
  );
  const { note_0, note_3, note_500, note_510, source, media_type } = values;
  assert.deepEqual(
    [note_0, note_3, note_500, note_510, source, media_type],
    [[0], [3], [500, 'otherwise'], ['corrected'], [], ['image/png']],
  );

  await trust(wallet, rival, 'trusted');
  assert.deepEqual((await assertTrue(wallet)).values.note_500, ['otherwise', 500]);
  await trust(wallet, desk, 'distrusted');
  assert.deepEqual((await assertTrue(wallet)).values.note_500, ['otherwise']);
});

test('with many versions, saved in no order, the latest is the one shown', async () => {
  const wallet = await walletWith(
    times((index) => (index * 77) % COUNT).map((minute) =>
      say([desk, rival][minute % 2], `a${minute % 3}`, minute, minute),
    ),
  );
  assert.deepEqual((await assertTrue(wallet)).values, {
    a0: [519, 516],
    a1: [517, 514],
    a2: [518, 515],
  });
  const { brief } = await openFile(wallet, key);
  await remove(wallet, { ids: brief.attributes.flatMap(({ ids }) => ids) });
  assert.deepEqual((await assertTrue(await reopen())).values.a0, [513, 510]);

  await remove(wallet, { keys: [key] });
  assert.deepEqual(await openFile(wallet, key), {});
  assert.equal((await transaction(wallet, () => wallet.sketches.all())).size, 0);
});

test('one signer that differs from hundreds is heard', async () => {
  const wallet = await walletWith(
    times((index) => say(makeSigner(`${index}`), 'place', index === 260 ? 'pier' : 'dock', index)),
  );
  assert.deepEqual((await assertTrue(wallet)).values, { place: ['dock', 'pier'] });
});

test('a stranger cannot crowd out a trusted signer, under any of the file’s CIDs', async () => {
  const other = fileCid('the same bytes');
  const wallet = await walletWith([
    ...times((index) => say(stranger, `a_${index}`, index, index)),
    say(desk, 'zone', 'harbour', 700, { subject: other }),
  ]);
  await linkFile(wallet, [key, `${other}`]);
  await trust(wallet, desk, 'trusted');
  assert.deepEqual((await assertTrue(wallet)).values.zone, ['harbour']);
});

test('a timestamp that is added later reaches the summary', async (t) => {
  const wallet = await walletWith(times((index) => say(desk, `note_${index}`, index, index)));
  const { id } = (await heldOn(wallet, key))[300];
  const calendar = await serveCalendar();
  t.after(calendar.close);
  await changeCollection(wallet, 'settings', [['calendars', [calendar.origin]]]);
  assert.equal((await stamp(wallet, [id], fetch)).stamped, 1);
  assert.equal((await openFile(wallet, key)).needsRecheck, true);
  const { brief } = await openRechecked(wallet, key);
  assert.equal(summaryOfBrief(brief, [key]).hasUnconfirmedTimestamp, true);
  await assertTrue(wallet);
});

test('there is no brief when a credential is not what the index says', async () => {
  const wallet = await walletWith(times((index) => say(desk, 'note', index, index)));
  const { id, entry } = (await heldOn(wallet, key)).at(-1);
  const copies = [Buffer.from(altered(say(desk, 'note', 519, 519))).toString('base64')];
  await transaction(wallet, () => wallet.evidence.put([[id, { ...entry, copies }]]));
  assert.equal((await openFile(wallet, key)).brief, undefined);
  await openRechecked(wallet, key);
  assert.deepEqual((await assertTrue(wallet)).values.note, [518]);
});
