// The main jobs on dist/firefox, in one real Firefox, since it is slow to start.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { draftsAbout } from '../../src/attest/file.ts';
import { serveDemo } from '../../src/demo/index.ts';
import {
  addSource,
  callWorker,
  checkFile,
  importCredentials,
  openView,
  saveBackup,
  setPassphrase,
  submitBackup,
  TALLY,
  unlock,
} from '../support/actions.js';
import { fileCid, named } from '../support/attest.js';
import {
  click,
  fill,
  launchFor,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { serveCalendar } from '../support/calendar.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  issue,
  statusEntry,
} from '../support/issue-standard.js';
import { serve } from '../support/server.js';
import { serveSource } from '../support/source.js';

const PASSPHRASE = 'a long walk by the harbour';

const allowedData = (page) =>
  page.evaluate(async () => (await chrome.permissions.getAll()).data_collection.sort());

test('Firefox', needsFirefox, async (t) => {
  const { archive, newsroom, theCase, close } = await serveDemo();
  t.after(close);
  const wallet = await launchFor(t, { browser: 'firefox' });

  async function saveAll(url) {
    const popup = await wallet.popup(await wallet.visit(url));
    await click(popup, 'Save all');
    return waitForStatus(popup, TALLY);
  }

  await t.test('captures what a page embeds', async () => {
    assert.equal(await saveAll(archive.origin), '23 saved, 0 already held, 1 rejected');
  });

  await t.test('captures linked files, whose bytes come from the page’s realm', async (t) => {
    const site = await serve({
      '/': '<a href="/a.json">Credential</a> <a href="/b.cbor">Record</a>',
      '/a.json': named('Linked credential').bytes,
      '/b.cbor': named('Linked record').record,
    });
    t.after(site.close);
    assert.equal(await saveAll(site.origin), '2 saved, 0 already held, 0 rejected');
  });

  await t.test('captures a tab that is a credential', async (t) => {
    const site = await serve({ '/a.json': named('A whole tab').bytes });
    t.after(site.close);
    assert.equal(await saveAll(`${site.origin}/a.json`), '1 saved, 0 already held, 0 rejected');
  });

  const library = await wallet.options();

  await t.test('imports a record, and finds it from the popup', async () => {
    await upload(library, 'Add files', await wallet.file('a.cbor', named('Ferry log').record));
    assert.equal(await waitForStatus(library, TALLY), '1 saved, 0 already held, 0 rejected');
    const popup = await wallet.popup(library);
    await waitForText(popup, 'Pier 4');
    await fill(popup, 'Search', 'ferry');
    await until(async () => /^(?![^]*Pier 4)[^]*Ferry log/.test(await textOf(popup)), 'one match');
  });

  await t.test('imports from the clipboard', async () => {
    await library.bringToFront();
    await library.click('h1');
    const text = JSON.stringify(named('Pasted').credential);
    await library.evaluate((text) => navigator.clipboard.writeText(text), text);
    const modifier = process.platform === 'darwin' ? 'Meta' : 'Control';
    await library.keyboard.down(modifier);
    await library.keyboard.press('v');
    await library.keyboard.up(modifier);
    await waitForText(library, 'Pasted');
  });

  await t.test('checks a downloaded file', async () => {
    const { name, bytes } = theCase.files.capture;
    await checkFile(library, await wallet.file(name, bytes));
    await waitForText(library, /SHA-256\s+Matches the bytes/);
  });

  const desk = await wallet.visit(newsroom.origin);

  await t.test('presents, though the background page stops meanwhile', async () => {
    assert.equal(await desk.evaluate(() => 'attestationWallet' in window), false);
    await click(await wallet.popup(desk), 'Connect this site');
    await click(desk, 'Send credentials');
    const consent = await wallet.consent();
    await waitForText(consent, newsroom.origin.replace('http://', ''));
    assert.deepEqual(await allowedData(library), []);
    await wallet.stopWorker();
    await click(consent, 'Share');
    await waitForStatus(desk, 'Accepted 22 claims');
    assert.deepEqual(await allowedData(library), [
      'locationInfo',
      'personallyIdentifyingInfo',
      'websiteContent',
    ]);
  });

  await t.test('connecting one port connects no other', async (t) => {
    const other = await serve({ '/': '<p>Another port' }, { host: 'localhost' });
    t.after(other.close);
    const page = await wallet.visit(other.origin);
    // The API comes late here, so the connected port, opened after it, shows when it would have.
    const connected = await wallet.visit(newsroom.origin);
    const hasApi = () => 'attestationWallet' in window;
    await until(() => connected.evaluate(hasApi), 'the page API');
    assert.equal(await page.evaluate(hasApi), false);
    await connected.close();
  });

  await t.test('asks for consent to send CIDs at a look-up', async (t) => {
    const source = await serveSource(t);
    const page = await wallet.options();
    const data_collection = await allowedData(page);
    await page.evaluate((taken) => chrome.permissions.remove(taken), { data_collection });
    await addSource(wallet, page, 'Desk', source.origin);
    await checkFile(page, await wallet.file('notes.txt', 'notes'));
    assert.deepEqual(await allowedData(page), []);
    await click(page, 'Look up');
    await waitForText(page, 'has no records');
    assert.deepEqual(await allowedData(page), ['websiteContent']);
    await page.close();
  });

  await t.test('locks, and presents only once unlocked', async () => {
    await setPassphrase(library, PASSPHRASE);
    await click(library, 'Lock');
    await waitForText(library, 'The wallet is locked');
    await click(desk, 'Send credentials');
    const consent = await wallet.consent();
    assert.doesNotMatch(await waitForText(consent, /unlock/i), /warehouse/);
    await unlock(consent, PASSPHRASE);
    await click(consent, 'Share');
    await waitForStatus(desk, 'Accepted 22 claims');
  });

  await t.test('is locked and whole after a restart, and reads its own backup', async () => {
    await wallet.restart();
    const page = await wallet.options();
    await unlock(page, PASSPHRASE);
    await waitForText(page, 'Ferry log');
    await submitBackup(page, await saveBackup(wallet, page, PASSPHRASE), PASSPHRASE);
    await waitForText(page, '29 already held');
  });
});

test('Firefox asks no host without permission, and gives it back', needsFirefox, async (t) => {
  const issuer = createIssuer();
  const site = await serve({ '/list': { json: await issue(issuer, draftStatusList(issuer)) } });
  t.after(site.close);
  const credentialStatus = statusEntry(`${site.origin}/list`, 1);
  const card = await issue(issuer, draft(issuer, { credentialStatus }));
  const wallet = await launchFor(t, { browser: 'firefox' });
  const page = await wallet.options();
  const granted = () => page.evaluate(async () => (await chrome.permissions.getAll()).origins);
  const isTicked = () => page.$eval('input[type=checkbox]', ({ checked }) => checked);

  await openView(page, 'Contexts');
  await click(page, 'Check online when saving');
  await until(async () => (await callWorker(page, 'readCollection', { name: 'settings' })).length);
  assert.deepEqual(await granted(), ['https://*/*']);

  // The list is served over http, which that permission does not cover.
  await click(page, 'Library');
  await upload(page, 'Add files', await wallet.file('card.json', JSON.stringify(card)));
  assert.equal(await waitForStatus(page, TALLY), '1 saved, 0 already held, 0 rejected');
  assert.deepEqual(site.requests, []);

  await click(page, 'Library');
  await click(page, 'Unconfirmed: Press card');
  await click(page, 'Check online');
  await waitForText(page, 'Checked online.');
  assert.deepEqual(
    site.requests.map(({ headers }) => headers.origin),
    [undefined],
  );
  assert.deepEqual(await granted(), ['https://*/*']);

  await openView(page, 'Contexts');
  await until(isTicked);
  await click(page, 'Check online when saving');
  await until(async () => (await granted()).length === 0);
});

test('Firefox does not name the installation in a POST', needsFirefox, async (t) => {
  const calendar = await serveCalendar();
  t.after(calendar.close);
  const wallet = await launchFor(t, { browser: 'firefox' });
  const page = await wallet.options();
  const changes = [['calendars', [calendar.origin]]];
  await callWorker(page, 'changeCollection', { name: 'settings', changes });
  // Firefox grants access only on a click.
  await page.evaluate(() => {
    addEventListener('click', () =>
      chrome.permissions.request({ origins: ['http://127.0.0.1/*'] }),
    );
  });
  await click(page, 'Settings');
  await until(() => page.evaluate(async () => (await chrome.permissions.getAll()).origins.length));
  await callWorker(page, 'createSigningKey', { name: 'Byline' });
  const drafts = draftsAbout(`${fileCid('photo')}`, { name: 'Quay' });
  const { ids } = await callWorker(page, 'attest', { drafts });
  assert.equal((await callWorker(page, 'stamp', { ids })).stamped, 1);
  assert.deepEqual(
    calendar.requests.map(({ headers }) => headers.origin),
    ['null'],
  );
});

test('Firefox does not suspend the background page during long work', needsFirefox, async (t) => {
  const idleMs = 3000;
  const wallet = await launchFor(t, {
    browser: 'firefox',
    firefoxPreferences: { 'extensions.background.idle.timeout': idleMs },
  });
  const { page } = await importCredentials(wallet, [named('First')]);

  // The next call waits behind this transaction, for longer than Firefox waits for it.
  await page.evaluate(async (holdMs) => {
    const [{ name }] = await indexedDB.databases();
    const opening = indexedDB.open(name);
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const names = [...opening.result.objectStoreNames];
    const store = opening.result.transaction(names, 'readwrite').objectStore(names[0]);
    const end = performance.now() + holdMs;
    const hold = () => performance.now() < end && (store.count().onsuccess = hold);
    hold();
  }, 3 * idleMs);
  await callWorker(page, 'setIdleMinutes', { minutes: 5 });
  assert.equal(await callWorker(page, 'idleMinutes'), 5);
});
