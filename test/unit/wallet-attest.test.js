import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { newWallet, heldOn, put, reopen } from '../support/wallet.js';
import { readSignerList, writeSignerList } from '../../options/signers/signer-list.ts';
import { readPem } from '../../src/attest/signing-key.ts';
import { TABLE_NAMES } from '../../src/backup/contents.ts';
import { openBackup } from '../../src/backup/read.ts';
import { writeBackup } from '../../src/backup/write.ts';
import { toBase64 } from '../../src/base/bytes.ts';
import { shareDownloads } from '../../src/base/download.ts';
import { examine } from '../../src/credential/examine.ts';
import { asCredential } from '../../src/credential/export.ts';
import { attributesOf } from '../../src/inspect/attributes.ts';
import { attest, sealingKeyFiles } from '../../src/wallet/attest.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { changeCollection, readCollection } from '../../src/wallet/collections.ts';
import { toHeld } from '../../src/wallet/read.ts';
import { remove } from '../../src/wallet/remove.ts';
import * as keys from '../../src/wallet/signing-keys.ts';
import { changePassphrase } from '../../src/wallet/storage/keyring.ts';
import {
  completeProofs,
  completeProofsIfDue,
  pendingProofs,
  stamp,
} from '../../src/wallet/timestamps.ts';
import { attest as attestAs, fileCid, makeSigner } from '../support/attest.js';
import { serveCalendar } from '../support/calendar.js';
import { attestMined, serveTimestamps } from '../support/timestamps.js';

const photo = fileCid('photo');
const draft = (attribute, value, seal) => ({ subject: `${photo}`, attribute, value, seal });
const drafts = [draft('name', 'Quay')];
const set = (wallet, settings) => changeCollection(wallet, 'settings', Object.entries(settings));
const examinations = async (wallet, cid = photo) =>
  (await heldOn(wallet, cid)).map(({ examination }) => examination);

async function backupOf(wallet) {
  const tables = [];
  for (const table of TABLE_NAMES)
    tables.push({ table, rows: (await backupRows(wallet, table)).items });
  const frames = [];
  for await (const frame of writeBackup(tables, 'for the backup', new Date())) frames.push(frame);
  return openBackup(new Blob(frames), 'for the backup');
}

async function restore(wallet, backup) {
  for await (const batch of backup.batches(() => {})) await restoreBatch(wallet, batch);
}

describe('signing keys', () => {
  test('the first use makes one, which is a trusted signer', async () => {
    const wallet = await newWallet();
    assert.deepEqual(await keys.listSigningKeys(wallet), []);
    const [{ issuer }, again] = await Promise.all([
      attest(wallet, { drafts }),
      attest(wallet, { drafts }),
    ]);
    assert.equal(again.issuer, issuer);
    await keys.renameSigningKey(wallet, issuer, ' Byline ');
    assert.deepEqual(
      [...(await readCollection(wallet, 'signers'))],
      [[issuer, { name: 'Byline', trust: 'trusted' }]],
    );
    const [{ createdAt, ...listed }] = await keys.listSigningKeys(wallet);
    assert.deepEqual(listed, { issuer, name: 'Byline' });
    assert.deepEqual([...(await readCollection(wallet, 'identities'))], []);

    const list = new Map([[issuer, { name: listed.name }]]);
    assert.deepEqual(await readSignerList(new Blob([writeSignerList(list)])), list);
  });

  test('among several, one must be named, and a retired one signs no more', async () => {
    const wallet = await newWallet();
    const byline = await keys.createSigningKey(wallet, 'Byline');
    const pseudonym = await keys.createSigningKey(wallet, 'Pseudonym');
    await assert.rejects(attest(wallet, { drafts }), { code: 'choose-key' });
    await assert.rejects(attest(wallet, { drafts, signer: 'other' }), { code: 'no-such-key' });
    await assert.rejects(keys.createSigningKey(wallet, ' '), { code: 'bad-key-name' });

    await keys.retireSigningKey(wallet, byline.issuer);
    await keys.importSigningKey(
      wallet,
      await keys.exportSigningKey(wallet, byline.issuer),
      'Again',
    );
    await assert.rejects(attest(wallet, { drafts, signer: byline.issuer }), {
      code: 'key-retired',
    });
    assert.equal((await attest(wallet, { drafts })).issuer, pseudonym.issuer);
  });

  test('the calls for collections refuse their table', async () => {
    const wallet = await newWallet();
    const { issuer } = await keys.createSigningKey(wallet, 'Byline');
    for (const name of ['signingKeys', ['signingKeys'], '__proto__']) {
      const refusal = { code: 'no-such-collection' };
      await assert.rejects(readCollection(wallet, name), refusal);
      await assert.rejects(changeCollection(wallet, name, [[issuer, null]]), refusal);
    }
    assert.equal((await keys.listSigningKeys(wallet)).length, 1);
  });

  test('one survives a change of passphrase, a backup and a restore', async () => {
    const first = await newWallet();
    const { issuer } = await attest(first, { drafts: [draft('source', 'A. Witness', 'salted')] });
    const pem = await keys.exportSigningKey(first, issuer);
    await first.store.close();
    (await changePassphrase(undefined, 'one')).vault.close();
    (await changePassphrase('one', 'two')).vault.close();
    const reopened = await reopen({ passphrase: 'two' });
    assert.equal(await keys.exportSigningKey(reopened, issuer), pem);

    const backup = await backupOf(reopened);
    const other = await newWallet();
    const own = await keys.createSigningKey(other, 'Made here');
    await restore(other, backup);
    assert.deepEqual(
      (await keys.listSigningKeys(other)).map((key) => key.issuer),
      [own.issuer, issuer],
    );
    await attest(other, { drafts, signer: issuer });
    assert.deepEqual(
      (await examinations(other)).map(({ verdict }) => [verdict.issuer, verdict.claims[0].value]),
      [
        [issuer, 'A. Witness'],
        [issuer, 'Quay'],
      ],
    );
  });

  test('a restore neither replaces a key nor brings a retired one back', async () => {
    const wallet = await newWallet();
    const { issuer } = await keys.createSigningKey(wallet, 'Byline');
    const pem = await keys.exportSigningKey(wallet, issuer);
    const row = { seed: toBase64(readPem(pem)), name: 'Old name', createdAt: '2020' };
    const restoreRow = (row) =>
      restoreBatch(wallet, { table: 'signingKeys', rows: [[issuer, row]] });

    await restoreRow({ ...row, seed: toBase64(new Uint8Array(32)), name: 'Impostor' });
    assert.equal(await keys.exportSigningKey(wallet, issuer), pem);
    await restoreRow({ ...row, retiredAt: '2021' });
    await restoreRow(row);
    assert.deepEqual(
      (await keys.listSigningKeys(wallet)).map(({ name, retiredAt }) => [name, retiredAt]),
      [
        ['Byline', '2021'],
        ['Impostor', undefined],
      ],
    );
  });
});

describe('attesting', () => {
  test('a batch with one bad draft, or that cannot be written, leaves nothing', async (t) => {
    const wallet = await newWallet();
    const sealed = draft('source', 'A. Witness', 'salted');
    for (const bad of [draft('', 1), draft('a', NaN), { ...draft('a', 1), subject: 'did:key:z' }])
      await assert.rejects(attest(wallet, { drafts: [sealed, bad] }), { code: 'bad-statement' });
    t.mock.method(wallet.evidence, 'put', () => Promise.reject(new Error('No room')));
    await assert.rejects(attest(wallet, { drafts: [sealed] }), /No room/);
    assert.deepEqual(await heldOn(wallet, photo), []);
    assert.equal((await readCollection(wallet, 'keys')).size, 0);
  });

  test('a salted value agrees with another signer’s, and its key can be handed on', async () => {
    const wallet = await newWallet();
    await put(wallet, [
      attestAs(makeSigner('desk'), { subject: photo, attribute: 'source', value: 'A. Witness' }),
    ]);
    const { ids } = await attest(wallet, {
      drafts: [draft('source', 'A. Witness', 'salted'), ...drafts],
    });
    const held = await heldOn(await reopen(), photo);
    const source = attributesOf(held.map(toHeld), [`${photo}`], new Map()).find(
      ({ name }) => name === 'source',
    );
    assert.equal(source.agreement, 'agree');

    const [file, ...others] = await sealingKeyFiles(wallet, ids);
    assert.deepEqual([file.name, others], [`${photo}_source.key`, []]);
    const [bytes] = held.find(({ id }) => id === ids[0]).copies;
    const inClear = JSON.stringify(asCredential(bytes, { openWith: [file.bytes] }));
    assert.equal((await examine(Buffer.from(inClear))).verdict.claims[0].value, 'A. Witness');
  });

  test('a relation extends the signer’s own list in clear, and no other', async () => {
    let now = Date.now();
    const wallet = await newWallet({ clock: () => new Date(now++) });
    const [a, b, secret, theirs] = ['a', 'b', 'secret', 'theirs'].map(fileCid);
    const relate = (child) =>
      attest(wallet, { relations: [{ parent: `${photo}`, child: `${child}`, type: 'redacted' }] });
    await put(wallet, [
      attestAs(makeSigner('desk'), {
        subject: photo,
        attribute: 'children',
        value: { redacted: [theirs] },
      }),
    ]);
    await attest(wallet, { drafts: [draft('children', { redacted: [secret] }, 'salted')] });
    await Promise.all([relate(a), relate(b)]);
    const { value } = (await examinations(wallet)).at(-1).verdict.claims[0];
    assert.deepEqual(value.redacted.map(String), [`${a}`, `${b}`]);
  });
});

describe('stamping', () => {
  async function withCalendar(t) {
    const [wallet, calendar] = [await newWallet(), await serveCalendar()];
    t.after(calendar.close);
    await set(wallet, { calendars: [calendar.origin], blockExplorer: calendar.origin });
    return [wallet, calendar];
  }

  test('what no calendar stamped is kept, and is stamped later with others’ attestations', async (t) => {
    const [wallet, calendar] = await withCalendar(t);
    const theirs = attestAs(makeSigner('desk'), {
      subject: photo,
      attribute: 'name',
      value: 'Pier',
    });
    await put(wallet, [Buffer.from(JSON.stringify(asCredential(theirs.bytes)))]);
    await attest(wallet, { drafts: [...drafts, draft('source', 'A. Witness', 'salted')] });
    const ids = (await heldOn(wallet, photo)).map(({ id }) => id);
    const states = async () =>
      (await examinations(wallet)).map(
        ({ verdict, details }) => `${verdict.status} ${details.timestamp?.state}`,
      );

    calendar.reply = { status: 500 };
    const failed = await stamp(wallet, ids, fetch);
    assert.deepEqual([failed.stamped, failed.unstamped, failed.failures.length], [0, 3, 1]);
    assert.deepEqual(await states(), Array(3).fill('verified undefined'));

    calendar.reply = undefined;
    assert.deepEqual(await stamp(wallet, ids, fetch), { stamped: 3, unstamped: 0, failures: [] });
    assert.deepEqual(await states(), Array(3).fill('verified pending'));
    assert.equal((await stamp(wallet, ids, fetch)).stamped, 0);
    assert.deepEqual(await pendingProofs(wallet), { ids, origins: [calendar.origin] });
    assert.equal(calendar.requests.length, 2);

    assert.equal((await completeProofs(wallet, ids, shareDownloads(fetch))).waiting, 3);
    assert.equal(calendar.requests.length, 3, 'one question serves the whole tree');
  });

  test('what is deleted while the calendar answers stays deleted', async (t) => {
    const [wallet] = await withCalendar(t);
    const { ids } = await attest(wallet, { drafts });
    const slow = async (...request) => (await remove(wallet, { ids }, 'token'), fetch(...request));
    assert.equal((await stamp(wallet, ids, slow)).stamped, 0);
    assert.deepEqual(await heldOn(wallet, photo), []);
  });

  test('proofs are completed daily only once that is turned on', async (t) => {
    const services = await serveTimestamps('pending');
    t.after(services.close);
    const { calendar, explorer } = services;
    let now = Date.now();
    const wallet = await newWallet({ clock: () => new Date(now) });
    await set(wallet, { calendars: [calendar.origin], blockExplorer: explorer.origin });
    await put(wallet, [attestMined(calendar.origin).record]);
    const requestsAfter = async (hours) => {
      now += hours * 3_600_000;
      await completeProofsIfDue(wallet, fetch);
      return calendar.requests.length;
    };

    assert.equal(await requestsAfter(48), 0);
    await set(wallet, { completeDaily: true });
    assert.deepEqual([await requestsAfter(0), await requestsAfter(23)], [1, 1]);
    services.state = 'complete';
    assert.equal(await requestsAfter(1), 2);
    const [{ verdict }] = await examinations(wallet, fileCid('timestamped'));
    assert.equal(verdict.checks.timestamp, 'pass');
    assert.deepEqual(await pendingProofs(wallet), { ids: [], origins: [] });
  });
});

test('a batch that is cancelled after it is signed keeps no claim and no sealing key', async () => {
  const wallet = await newWallet();
  const stopper = new AbortController();
  const { sign } = crypto.subtle;
  crypto.subtle.sign = (...input) => (stopper.abort(), sign.apply(crypto.subtle, input));
  const signing = attest(wallet, { drafts: [draft('source', 'Kim', 'salted')] }, stopper.signal);
  await assert.rejects(
    signing.finally(() => delete crypto.subtle.sign),
    { name: 'AbortError' },
  );
  assert.deepEqual(await heldOn(wallet, photo), []);
  assert.equal((await readCollection(wallet, 'keys')).size, 0);
});
