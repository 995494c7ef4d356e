import assert from 'node:assert/strict';
import { test } from 'node:test';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { changeCollection, readCollection } from '../../src/wallet/collections.ts';
import { confirmedSites, removeSite, setSwitches } from '../../src/wallet/sites.ts';
import { newWallet } from '../support/wallet.js';

const SITE = { connected: true, watched: true, autoSave: true };
const DECISIONS = {
  sites: SITE,
  sources: { name: 'Server' },
  signers: { name: 'Desk', trust: 'trusted' },
  trustLists: { kind: 'own', name: 'List', certificates: [] },
  contexts: { text: '{}', sha256: '', addedAt: '2025' },
  settings: ['https://calendar.example'],
};

for (const [table, row] of Object.entries(DECISIONS)) {
  test(`a restore leaves out what was removed from ${table}, and counts it`, async () => {
    const wallet = await newWallet();
    await changeCollection(wallet, table, [['removed', row]]);
    const rows = [...(await backupRows(wallet, table)).items, ['never held', row]];
    await changeCollection(wallet, table, [
      ['removed', null],
      ['never held', null],
    ]);
    const restored = await restoreBatch(wallet, { table, rows });
    assert.deepEqual([...(await readCollection(wallet, table)).keys()], ['never held']);
    assert.equal(restored.leftOut, 1);

    await changeCollection(wallet, table, [['removed', row]]);
    assert.equal((await restoreBatch(wallet, { table, rows })).leftOut, 0);
    assert.deepEqual((await readCollection(wallet, table)).get('removed'), row);
  });
}

test('a restore brings back a decryption key that was removed', async () => {
  const wallet = await newWallet();
  const rows = [['id', { key: Buffer.alloc(32).toString('base64'), addedAt: '2025' }]];
  await changeCollection(wallet, 'keys', rows);
  await changeCollection(wallet, 'keys', [['id', null]]);
  await restoreBatch(wallet, { table: 'keys', rows });
  assert.deepEqual([...(await readCollection(wallet, 'keys'))], rows);
});

test('a restored site has only the access that the user confirms', async () => {
  const wallet = await newWallet();
  await setSwitches(wallet, 'own', { connected: true });
  const rows = ['own', 'both', 'one', 'untouched', 'gone'].map((origin) => [origin, SITE]);
  await restoreBatch(wallet, { table: 'sites', rows });
  assert.deepEqual([...(await confirmedSites(wallet)).keys()], ['own']);

  await setSwitches(wallet, 'both', { connected: true, watched: true });
  await setSwitches(wallet, 'one', { connected: true });
  await setSwitches(wallet, 'untouched', { autoSave: false });
  await removeSite(wallet, 'gone');
  await restoreBatch(wallet, { table: 'sites', rows });
  const on = (site) => Object.keys(site).filter((name) => site[name]);
  assert.deepEqual(
    Array.from(await confirmedSites(wallet), ([origin, site]) => [origin, ...on(site).sort()]),
    [
      ['own', 'connected'],
      ['both', 'autoSave', 'connected', 'watched'],
      ['one', 'connected'],
    ],
  );
});
