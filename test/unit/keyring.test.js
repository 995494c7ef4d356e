import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { openDB } from 'idb';
import {
  damageRecord,
  databaseNames,
  emptyStorage,
  fillDiskAfter,
  loseFiles,
} from '../support/storage.js';
import { fromUtf8, toUtf8 } from '../../src/base/bytes.ts';
import { changePassphrase, openVault } from '../../src/wallet/storage/keyring.ts';
import { Vault } from '../../src/wallet/storage/vault.ts';

const TEXTS = Array.from({ length: 70 }, (_, page) => `record ${page}`);

beforeEach(async () => {
  emptyStorage();
  const { vault } = await openVault();
  await vault.commit(
    TEXTS.map((text, page) => ({ address: ['t', 'rows', page], plain: toUtf8(text) })),
  );
  vault.close();
});

async function assertWhole(opening) {
  const { vault } = await openVault(opening);
  const records = await Promise.all((await vault.addresses()).map((at) => vault.read(at)));
  vault.close();
  assert.deepEqual(records.map(fromUtf8), TEXTS);
}

async function change(current, next) {
  const { vault, ticket } = await changePassphrase(current, next);
  vault.close();
  return ticket;
}

/** Starts a change and stops it for good after its first records, as a killed worker would. */
async function interruptChange(current, next) {
  const { read } = Vault.prototype;
  await new Promise((stopped) => {
    function hang() {
      Vault.prototype.read = () => new Promise(() => {});
      setImmediate(stopped);
    }
    void changePassphrase(current, next, { onProgress: hang });
  });
  Vault.prototype.read = read;
}

test('a passphrase locks the wallet, under a fresh key in a fresh database', async () => {
  const before = await openVault();
  before.vault.close();
  const ticket = await change(undefined, 'café au lait');

  assert.notEqual(ticket.dataKey, before.ticket.dataKey);
  assert.deepEqual(await databaseNames(), ['attestation-wallet-2']);
  await assert.rejects(openVault(), { code: 'locked' });
  await assert.rejects(openVault({ ticket: before.ticket }), { code: 'locked' });
  await assert.rejects(openVault({ passphrase: 'cafe au lait' }), { code: 'wrong-passphrase' });
  await assertWhole({ passphrase: 'café au lait'.normalize('NFD') });
  await assertWhole({ ticket });
});

test('changing or removing the passphrase needs the current one', async () => {
  await change(undefined, 'first');
  await assert.rejects(change(undefined, 'second'), { code: 'wrong-passphrase' });
  await assert.rejects(change('wrong', undefined), { code: 'wrong-passphrase' });
  await change('first', undefined);
  await assertWhole();
});

test('an interrupted change resumes with the new passphrase', async () => {
  await interruptChange(undefined, 'new');
  assert.equal((await databaseNames()).length, 2);
  await assert.rejects(openVault(), { code: 'locked' });

  const progress = [];
  await assertWhole({ passphrase: 'new', onProgress: (done) => progress.push(done) });
  assert.deepEqual(progress, [64 / 70, 1], 'what had moved is not moved again');
  assert.deepEqual(await databaseNames(), ['attestation-wallet-2']);
});

test('an interrupted change is called off by the old passphrase', async () => {
  await change(undefined, 'old');
  await interruptChange('old', 'new');
  await assertWhole({ passphrase: 'old' });
  assert.deepEqual(await databaseNames(), ['attestation-wallet-2']);
});

for (const [when, stopsAt] of [
  ['before any record has moved', 0],
  ['midway', 32 / 70],
]) {
  test(`a change that is cancelled ${when} leaves the old passphrase`, async () => {
    const ticket = await change(undefined, 'old');
    const stopper = new AbortController();
    const onProgress = (done) => done === stopsAt && stopper.abort();
    onProgress(0);
    await assert.rejects(
      changePassphrase('old', undefined, { signal: stopper.signal, onProgress }),
      {
        name: 'AbortError',
      },
    );
    assert.deepEqual(await databaseNames(), ['attestation-wallet-2']);
    await assert.rejects(openVault(), { code: 'locked' });
    await assertWhole({ ticket });
    await assertWhole({ passphrase: 'old' });
  });
}

for (const [when, allowed] of [
  ['at once', 0],
  ['midway', 40],
]) {
  test(`a disk that fills ${when} leaves the wallet as it was`, async (t) => {
    const freeDisk = fillDiskAfter(allowed);
    t.after(freeDisk);
    await assert.rejects(change(undefined, 'new'), { code: 'disk-full' });
    freeDisk();
    await assertWhole();
    assert.deepEqual(await databaseNames(), ['attestation-wallet-1']);
  });
}

test('a damaged header is mended from its copy, and with all damaged nothing is wiped', async () => {
  await damageRecord('headers', 'first');
  await assertWhole();
  await damageRecord('headers', 'second');
  await assertWhole();

  await damageRecord('headers', 'first');
  await damageRecord('headers', 'second');
  loseFiles();
  await assert.rejects(openVault(), { code: 'damaged-header' });
  assert.deepEqual(await databaseNames(), ['attestation-wallet-1']);
});

test('a store written by a newer version is refused and left alone', async () => {
  const newer = await openDB('attestation-wallet-1', 99);
  await assert.rejects(openVault(), { code: 'newer-version' });
  assert.equal(await newer.count('records'), TEXTS.length);
});
