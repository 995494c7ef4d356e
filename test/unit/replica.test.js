import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  damageRecord,
  loseDatabases,
  loseFiles,
  replicaFiles,
  withRawDatabase,
} from '../support/storage.js';
import { fromUtf8, toUtf8 } from '../../src/base/bytes.ts';
import { changeCollection } from '../../src/wallet/collections.ts';
import { dismissDamage, unseenDamage } from '../../src/wallet/damage.ts';
import { remove } from '../../src/wallet/remove.ts';
import { withChecksum } from '../../src/wallet/storage/checksum.ts';
import { changePassphrase, openVault } from '../../src/wallet/storage/keyring.ts';
import { emptyOldTrash } from '../../src/wallet/trash.ts';
import { contentsOf } from '../migration/fixtures.js';
import { fileCid, named, namer } from '../support/attest.js';
import { MemoryFile } from '../support/memory-folder.js';
import { checkProperty } from '../support/property.js';
import { allFiles, newWallet, put, reopen } from '../support/wallet.js';

const names = async (wallet) => (await allFiles(wallet)).map(({ name }) => name).sort();
const outcomes = async (wallet) => [
  ...new Set((await unseenDamage(wallet)).map(({ outcome }) => outcome)),
];

async function filled() {
  const wallet = await newWallet();
  await put(wallet, ['harbour', 'market'].map(named));
  await changeCollection(wallet, 'signers', [[namer.issuer, { name: 'Night Desk' }]]);
  return wallet;
}

/** Lets `allowed` files be written, then calls `instead` for each later one. */
function afterFiles(t, allowed, instead) {
  const { createWritable } = MemoryFile.prototype;
  return t.mock.method(MemoryFile.prototype, 'createWritable', function () {
    return allowed-- > 0 ? createWritable.call(this) : instead();
  }).mock;
}

test('a lost database is rebuilt from the replica, and the user is told once', async () => {
  const contents = await contentsOf(await filled());
  loseDatabases();
  assert.deepEqual(await contentsOf(await reopen()), contents);
  assert.deepEqual(await outcomes(await reopen()), ['restored']);
  await dismissDamage(await reopen());
  assert.deepEqual(await outcomes(await reopen()), []);
});

test('a database that went back in time is brought forward', async () => {
  const wallet = await filled();
  const stores = ['headers', 'records'];
  const earlier = await withRawDatabase((database) =>
    Promise.all(
      stores.map((name) => Promise.all([database.getAllKeys(name), database.getAll(name)])),
    ),
  );
  await put(wallet, [named('station')]);
  await remove(wallet, { keys: [`${fileCid('market')}`] }, 'token');
  await withRawDatabase(async (database) => {
    for (const [at, [keys, values]] of earlier.entries()) {
      await database.clear(stores[at]);
      for (const [index, key] of keys.entries()) await database.put(stores[at], values[index], key);
    }
  });
  const reopened = await reopen();
  assert.deepEqual(await names(reopened), ['harbour', 'station']);
  assert.deepEqual(await outcomes(reopened), ['restored']);
});

test('a page or a header that the database has lost entirely comes from the replica', async () => {
  await filled();
  await withRawDatabase((database) =>
    database.delete('records', IDBKeyRange.bound(['signers'], ['signers', []])),
  );
  const wallet = await reopen();
  assert.equal((await allFiles(wallet, { text: 'night' })).length, 2);
  assert.deepEqual(await outcomes(wallet), ['mended']);

  await damageRecord('headers', 'first');
  await damageRecord('headers', 'second');
  assert.deepEqual(await names(await reopen()), ['harbour', 'market']);
});

test('a lost replica is made again, and an audit mends a damaged one', async () => {
  const contents = await contentsOf(await filled());
  loseFiles();
  await reopen();
  for (const file of (await replicaFiles('records')).values()) file.bytes.fill(0);
  [...(await replicaFiles('catalogs')).values()][0].bytes.fill(0);
  await (await reopen()).store.auditReplica();
  assert.ok([...(await replicaFiles('catalogs')).values()].every(({ bytes }) => bytes[0]));
  loseDatabases();
  assert.deepEqual(await contentsOf(await reopen()), contents);
});

test('a rebuild from a damaged replica says that something is missing', async () => {
  await filled();
  [...(await replicaFiles('records')).values()].at(-1).bytes.fill(0);
  loseDatabases();
  const wallet = await reopen();
  assert.deepEqual(await names(wallet), ['harbour', 'market']);
  assert.deepEqual(await outcomes(wallet), ['lost']);
});

test('with both copies gone, any trace keeps the wallet from passing for new', async () => {
  assert.deepEqual(await outcomes(await newWallet({ findTrace: async () => false })), []);
  assert.deepEqual(await outcomes(await newWallet({ findTrace: async () => true })), ['wiped']);

  await filled();
  (await replicaFiles('catalogs')).clear();
  loseDatabases();
  await (await reopen()).store.close();
  (await changePassphrase(undefined, 'new words')).vault.close();
  assert.deepEqual(await outcomes(await reopen({ passphrase: 'new words' })), ['wiped']);
});

test('the lock and a change of passphrase cover the replica', async () => {
  await (await filled()).store.close();
  (await changePassphrase(undefined, 'first')).vault.close();
  (await changePassphrase('first', 'second')).vault.close();
  assert.deepEqual((await navigator.storage.getDirectory()).keys(), ['attestation-wallet-3']);

  loseDatabases();
  await assert.rejects(openVault(), { code: 'locked' });
  await assert.rejects(openVault({ passphrase: 'first' }), { code: 'wrong-passphrase' });
  assert.deepEqual(await names(await reopen({ passphrase: 'second' })), ['harbour', 'market']);
});

test('what is deleted leaves the replica', async () => {
  let now = Date.now();
  const wallet = await newWallet({ clock: () => new Date(now) });
  await put(wallet, [named('harbour')]);
  await remove(wallet, { keys: [`${fileCid('harbour')}`] }, 'token');
  assert.equal((await replicaFiles('records')).size, 1, 'it waits for Undo');
  now += 11 * 60_000;
  await emptyOldTrash(wallet);
  assert.equal((await replicaFiles('records')).size, 0);
});

test('a replica written by a newer version is refused and left alone', async () => {
  await filled();
  const catalogs = [...(await replicaFiles('catalogs')).values()];
  for (const file of catalogs) {
    const catalog = JSON.parse(fromUtf8(file.bytes).slice(64));
    file.bytes = toUtf8(withChecksum({ ...catalog, format: 99 }));
  }
  loseDatabases();
  await assert.rejects(openVault(), { code: 'newer-version' });
  assert.deepEqual([...(await replicaFiles('catalogs')).values()], catalogs);
});

test('whichever file fails or is cut short, all that was reported as saved survives', async (t) => {
  const step = fc.record({
    allowed: fc.nat(3),
    isStopped: fc.boolean(),
    loss: fc.constantFrom(loseDatabases, loseFiles, () => {}),
  });
  await checkProperty(
    fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 4 }), async (steps) => {
      let wallet = await newWallet();
      const promised = [];
      for (const [index, { allowed, isStopped, loss }] of steps.entries()) {
        let stop;
        const stopped = new Promise((resolve) => (stop = resolve));
        const fault = afterFiles(t, allowed, () => {
          if (!isStopped) throw new DOMException('No room', 'QuotaExceededError');
          setImmediate(stop);
          return new Promise(() => {});
        });
        const saving = put(wallet, [named(`file ${index}`)]).then(
          () => promised.push(`file ${index}`),
          ({ code }) => assert.equal(code, 'disk-full'),
        );
        await Promise.race([saving, stopped]);
        fault.restore();
        loss();
        wallet = await reopen();
        const held = await names(wallet);
        assert.deepEqual(
          promised.filter((name) => !held.includes(name)),
          [],
        );
        assert.ok(!(await outcomes(wallet)).includes('lost'));
      }
    }),
    25,
  );
});
