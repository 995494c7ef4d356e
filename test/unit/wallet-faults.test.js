import assert from 'node:assert/strict';
import { test } from 'node:test';
import { damageRecord, fillDiskAfter, loseFiles, withRawDatabase } from '../support/storage.js';
import { allFiles, heldOn, newWallet, put, reopen } from '../support/wallet.js';
import { changeCollection } from '../../src/wallet/collections.ts';
import { dismissDamage, unseenDamage } from '../../src/wallet/damage.ts';
import { fileCid, named, namer } from '../support/attest.js';

const many = (count) => Array.from({ length: count }, (_, index) => `file ${index}`);
const outcomes = async (wallet) => [
  ...new Set((await unseenDamage(wallet)).map(({ outcome }) => outcome)),
];

async function filled(count) {
  const wallet = await newWallet();
  await put(wallet, many(count).map(named));
  await changeCollection(wallet, 'signers', [[namer.issuer, { name: 'Night Desk' }]]);
  return wallet;
}

async function assertWhole(wallet, count) {
  assert.deepEqual((await allFiles(wallet)).map(({ name }) => name).sort(), many(count).sort());
  assert.equal((await allFiles(wallet, { text: 'night' })).length, count);
  assert.equal((await heldOn(wallet, ...many(count).map(fileCid))).length, count);
}

test('whichever one record is damaged or gone, nothing is lost', async () => {
  await filled(3);
  const addresses = await withRawDatabase((database) => database.getAllKeys('records'));
  assert.ok(addresses.length > 10);
  const erase = (store, key) => withRawDatabase((database) => database.delete(store, key));
  const replace = (store, key) =>
    withRawDatabase((database) => database.put(store, { junk: 1 }, key));

  for (const address of addresses) {
    for (const harm of [damageRecord, erase, replace]) {
      await filled(3);
      await harm('records', address);
      const wallet = await reopen();
      await assertWhole(wallet, 3);
      const [table, part] = address;
      const derived = ['files', 'terms', 'upkeep'].includes(table);
      assert.deepEqual(
        await outcomes(wallet),
        part === 'rows' ? [derived ? 'rebuilt' : 'mended'] : [],
        `${address}`,
      );
    }
  }
});

test('a mended page is written again, so its mirror can fail next', async () => {
  await filled(3);
  await damageRecord('records', ['evidence', 'rows', 1]);
  await assertWhole(await reopen(), 3);
  await damageRecord('records', ['evidence', 'mirror', 1]);
  await assertWhole(await reopen(), 3);
});

test('a page lost with every copy is reported once, spares the rest, and can be saved again', async () => {
  await filled(300);
  await damageRecord('records', ['evidence', 'rows', 2]);
  await damageRecord('records', ['evidence', 'mirror', 2]);
  loseFiles();
  const wallet = await reopen();
  const left = (await heldOn(wallet, ...many(300).map(fileCid))).length;
  assert.ok(left > 200 && left < 300);
  assert.deepEqual(await outcomes(wallet), ['lost']);

  await dismissDamage(wallet);
  assert.deepEqual(await put(wallet, many(300).map(named)), [300 - left, left, 0]);
  await assertWhole(wallet, 300);
  assert.deepEqual(await outcomes(wallet), []);
});

test('a full disk fails the save, says so, and leaves no half of it', async (t) => {
  const wallet = await filled(3);
  const freeDisk = fillDiskAfter(2);
  t.after(freeDisk);
  await assert.rejects(put(wallet, many(5).map(named)), { code: 'disk-full' });
  await assertWhole(wallet, 3);
  await assertWhole(await reopen(), 3);

  freeDisk();
  assert.deepEqual(await put(wallet, many(5).map(named)), [2, 3, 0]);
});
