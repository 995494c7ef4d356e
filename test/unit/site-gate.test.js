import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDB } from 'idb';
import { emptyStorage, fillDiskAfter } from '../support/storage.js';
import { mirrorSites, accessOf } from '../../src/wallet/site-gate.ts';

const [DESK, ARCHIVE] = ['https://desk.example', 'https://archive.example'];
const sites = (desk) =>
  new Map([
    [DESK, desk],
    [ARCHIVE, { watched: true }],
  ]);

async function hashesOnDisk() {
  const database = await openDB('site-gate');
  const keys = await database.getAllKeys('origins');
  database.close();
  return keys.filter(([kind]) => kind === 'site').length;
}

test('a site that was switched off leaves the records that are outside the lock', async () => {
  emptyStorage();
  await mirrorSites(sites({ connected: true }));
  assert.equal(await hashesOnDisk(), 2);
  await mirrorSites(sites({ connected: false, watched: false }));
  assert.equal(await hashesOnDisk(), 1);
  assert.deepEqual(await accessOf(DESK), { connected: false, watched: false, replays: false });
  assert.deepEqual(await accessOf(ARCHIVE), { connected: false, watched: true, replays: false });
});

test('the gate is written only when a site has changed', async (t) => {
  emptyStorage();
  await mirrorSites(sites({ connected: true }));
  t.after(fillDiskAfter(0));
  await mirrorSites(sites({ connected: true }));
  await assert.rejects(mirrorSites(sites({ watched: true })), { code: 'disk-full' });
});
