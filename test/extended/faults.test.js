import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { openBackup } from '../../src/backup/read.ts';
import { heldCount, importCredentials, listedFiles, saveBackup } from '../support/actions.js';
import { archiveProject, asJsonArray, projectFileName } from '../support/archive-project.js';
import {
  click,
  launchFor,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';

/** Opens the wallet's database from a page, as `version` if given, and runs `work` on it there. */
function inDatabase(page, work, version) {
  return page.evaluate(`new Promise((resolve, reject) => {
    const request = indexedDB.open('attestation-wallet-1', ${version});
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const transaction = request.result.transaction('records', 'readwrite');
      const made = (${work})(transaction.objectStore('records'));
      transaction.oncomplete = () => (request.result.close(), resolve(made.result));
    };
  })`);
}

test('a damaged record is mended, and the user is told', async (t) => {
  const wallet = await launchFor(t);
  const items = [...archiveProject(6, 3)];
  const { page } = await importCredentials(wallet, items);
  await inDatabase(page, (store) => store.put(new Uint8Array(99), ['evidence', 'rows', 1]));

  const again = await importCredentials(wallet, items);
  assert.equal(again.tally, '0 saved, 6 already held, 0 rejected');
  await waitForText(again.page, 'mended from its spare copy');
  await click(again.page, 'Dismiss');
  await until(async () => !(await textOf(again.page)).includes('mended'));
});

test('building the index again shows its progress, and then the whole list', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(3500, 20)]);
  await waitForText(page, 'Set a passphrase');
  await page.evaluate(() => {
    window.shown = new Set();
    const note = () => window.shown.add(document.querySelector('progress')?.value ?? null);
    new MutationObserver(note).observe(document.body, {
      subtree: true,
      childList: true,
      attributes: true,
    });
  });
  await inDatabase(page, (store) => store.put(new Uint8Array(99), ['files', 'rows', 1]));

  assert.equal(await heldCount(page), 3500);
  await waitForText(page, /index[^]*built again/);
  await until(async () => !(await page.$('progress')));
  const shown = await page.evaluate(() => [...window.shown].filter((done) => done !== null));
  assert.ok(shown.length > 0 && shown.every((done) => done > 0 && done < 1), `${shown}`);
});

test('building the index again can be cancelled, which loses nothing, and finished later', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(5000, 20)]);
  await waitForText(page, 'Set a passphrase');
  // From within the page, so that it is pressed as soon as it is drawn.
  await page.evaluate(() => {
    const watcher = new MutationObserver(() => {
      const cancel = document.querySelector('.progress button');
      cancel?.click();
      if (cancel) watcher.disconnect();
    });
    watcher.observe(document.body, { subtree: true, childList: true });
  });
  await inDatabase(page, (store) => store.put(new Uint8Array(99), ['files', 'rows', 1]));
  await assert.rejects(heldCount(page), { code: 'index-incomplete' });
  await waitForText(page, 'You cancelled the rebuilding');

  await wallet.stopWorker();
  await assert.rejects(heldCount(page), { code: 'index-incomplete' });
  const backup = await saveBackup(wallet, page, 'four random words here');
  let backedUp = 0;
  const opened = await openBackup(new Blob([await readFile(backup)]), 'four random words here');
  for await (const { table, rows } of opened.batches())
    if (table === 'evidence') backedUp += rows.length;
  assert.equal(backedUp, 5000);

  await click(page, 'Library', { within: 'nav' });
  await click(page, 'Finish rebuilding');
  await waitForText(page, projectFileName(249));
  assert.equal(await heldCount(page), 5000);
});

test('a full disk says so, and costs nothing that was saved', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(4, 2)]);
  // With unlimited storage the browser applies no quota, so the engine's refusal is staged.
  await (
    await wallet.worker()
  ).evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    let room = 2;
    IDBObjectStore.prototype.put = function (...all) {
      if (room-- > 0) return put.apply(this, all);
      IDBObjectStore.prototype.put = put;
      throw new DOMException('No room', 'QuotaExceededError');
    };
  });
  const path = await wallet.file('more.json', asJsonArray(archiveProject(10, 2)));
  await upload(page, 'Add files', path);
  await waitForText(page, 'The disk is full');
  assert.equal(await heldCount(page), 4);

  await upload(page, 'Add files', path);
  await waitForStatus(page, '6 saved, 4 already held, 0 rejected');
});

test('a worker that is stopped mid-import says so, and importing again completes it', async (t) => {
  const wallet = await launchFor(t);
  const page = await wallet.options();
  await listedFiles(page);
  // Holds the import partway, so that it cannot finish before the worker is stopped.
  await (
    await wallet.worker()
  ).evaluate(() => {
    const { transaction } = IDBDatabase.prototype;
    let hasSaved = false;
    IDBDatabase.prototype.transaction = function (...all) {
      const started = transaction.apply(this, all);
      if (started.mode !== 'readwrite') return started;
      // A transaction does not end while it has a request.
      const keepBusy = () => (started.objectStore('records').count().onsuccess = keepBusy);
      if (hasSaved) keepBusy();
      hasSaved = true;
      return started;
    };
  });
  const path = await wallet.file('many.json', asJsonArray(archiveProject(4000, 20)));
  await upload(page, 'Add files', path);
  await waitForText(page, /2,000 so far/);
  await wallet.stopWorker();
  await waitForText(page, 'worker stopped');
  await waitForStatus(page, '2000 saved');

  await upload(page, 'Add files', path);
  await waitForStatus(page, '2000 saved, 2000 already held, 0 rejected');
  assert.equal(await heldCount(page), 4000);
});

test('a store written by a newer version is refused, never wiped', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(4, 2)]);
  const records = await inDatabase(page, (store) => store.count(), 99);
  await wallet.restart();

  await waitForText(await wallet.popup(), 'newer version');
  const options = await wallet.options();
  await waitForText(options, 'newer version');
  assert.ok(records > 0);
  assert.equal(await inDatabase(options, (store) => store.count()), records);
});
