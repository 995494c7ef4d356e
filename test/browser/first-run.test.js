import assert from 'node:assert/strict';
import { test } from 'node:test';
import { callWorker, listedFiles } from '../support/actions.js';
import { named } from '../support/attest.js';
import {
  click,
  find,
  launchFor,
  query,
  until,
  waitForStatus,
  waitForText,
} from '../support/browser.js';

const badges = (page) => page.evaluate(() => document.querySelectorAll('.badge.sample').length);
const marked = (page, count) =>
  until(async () => (await badges(page)) >= count, `${count} sample badges`);

test('a newcomer reaches the sample’s dispute in two clicks, and removes the sample in one', async (t) => {
  const wallet = await launchFor(t, { keepWelcome: true });
  const page = await wallet.opened('options/');
  await waitForText(page, /puzzle piece[^]*beside Attestation Wallet/);
  await click(page, 'Open the sample case');
  await marked(page, 2);
  await click(page, 'See the dispute');
  await waitForText(page, /This file is a sample[^]*Signers disagree on Time of event/);
  await click(page, 'Open its sealed value');
  await waitForText(page, 'W. Example');

  await click(page, 'Export');
  await click(page, 'Save file');
  await waitForText(page, '16 of these credentials belong to the sample case');
  const report = await wallet.download(() => click(page, 'Save anyway'));
  assert.equal(report.name, 'sample-report.html');
  assert.match(String(report.bytes), /marked Sample belong to the wallet’s sample case/);

  await click(page, 'Signers');
  await waitForText(page, 'Example Verification Lab');
  await marked(page, 2);
  await marked(await wallet.popup(page), 2);

  await click(page, 'Library');
  await click(page, 'Remove the sample');
  await find(page, 'Open the sample case');
  assert.deepEqual(await listedFiles(page), []);
  for (const name of ['signers', 'keys', 'trustLists']) {
    assert.deepEqual(await callWorker(page, 'readCollection', { name }), []);
  }
});

test('the welcome page takes files, and does not open again', async (t) => {
  const wallet = await launchFor(t, { keepWelcome: true });
  const welcome = await wallet.opened('options/');
  const path = await wallet.file('ferry.json', named('Ferry log').bytes);
  await (await find(welcome, 'Add files', { within: '.welcome' })).uploadFile(path);
  await waitForStatus(welcome, '1 saved');
  await waitForText(welcome, 'Ferry log');
  assert.equal(await query(welcome, 'Open the sample case'), null);
  await welcome.close();

  // The browser installs the extension anew at each of these starts.
  await wallet.restart();
  const page = await wallet.options('#help');
  await waitForText(page, 'What the marks mean');
  assert.equal((await wallet.pages('options/')).length, 1);
});
