import assert from 'node:assert/strict';
import { test } from 'node:test';
import { base36 } from 'multiformats/bases/base36';
import { makeCase } from '../../src/demo/case.ts';
import { callWorker, importCredentials, listedFiles } from '../support/actions.js';
import { archiveProject, projectFileName } from '../support/archive-project.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import {
  click,
  fill,
  find,
  launchFor,
  query,
  textOf,
  until,
  waitForText,
} from '../support/browser.js';
import { createIssuer, draft } from '../support/issue-standard.js';

const namesOn = (page) =>
  page.$$eval('.file-list .opener', (buttons) => buttons.map((button) => button.innerText));

function untilListed(page, ...names) {
  return until(async () => `${await namesOn(page)}` === `${names}`, `a list of ${names}`);
}

async function choose(page, name, text) {
  const select = await find(page, name);
  const valueOf = ({ options }, wanted) => [...options].find((one) => one.text === wanted).value;
  await select.select(await until(() => select.evaluate(valueOf, text)));
}

test('the popup finds a file, opens it down to a credential, deletes and undoes', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(4, 2)]);
  const popup = await wallet.popup(page);
  await untilListed(popup, projectFileName(1), projectFileName(0));

  await fill(popup, 'Search', 'MARKET');
  await untilListed(popup, projectFileName(1));
  await click(popup, projectFileName(1));
  assert.match(await waitForText(popup, 'market report'), /2 credentials/);
  await click(popup, 'Details of File name');
  assert.match(
    await waitForText(popup, 'The signature holds over'),
    /Unknown signer[^]*Imported on/,
  );
  await click(popup, 'Raw form');
  await waitForText(popup, 'authattr_ed25519_v1');

  const counts = async () => (await listedFiles(page)).map(({ count }) => count).sort();
  await click(popup, 'Delete');
  await waitForText(popup, '1 credential deleted');
  assert.deepEqual(await counts(), [1, 2]);
  await popup.close();

  const reopened = await wallet.popup(page);
  // The notice of the deletion must not cover the last button of a short popup.
  await click(reopened, 'No thanks');
  await click(reopened, 'Undo');
  await until(async () => !(await textOf(reopened)).includes('deleted'));
  assert.deepEqual(await counts(), [2, 2]);

  await click(reopened, projectFileName(0));
  await click(reopened, 'Open full page');
  await waitForText(page, projectFileName(0), { selector: 'h1' });
  assert.match(page.url(), /index\.html#library$/);
});

test('the library pages on, and selects, deletes and restores more than it shows', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(120, 1)]);
  const untilShown = (count) => until(async () => new Set(await namesOn(page)).size === count);
  await untilShown(50);
  await click(page, 'Show more');
  await untilShown(100);

  await click(page, 'Select all');
  await waitForText(page, '120 files selected');
  await click(page, `Select ${projectFileName(119)}`);
  await waitForText(page, '119 files selected');
  await click(page, 'Delete');
  await waitForText(page, 'Delete 119 credentials?', { selector: 'dialog' });
  await click(page, 'Delete all 119');
  await untilListed(page, projectFileName(119));

  await click(page, 'Undo');
  await untilShown(100);
  await click(page, 'Show more');
  await untilShown(120);
  assert.equal(await query(page, 'Show more'), null);
});

test('under a filter, Delete first says that every credential of the files goes', async (t) => {
  const subject = fileCid('Quay');
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [
    attest(makeSigner(), { subject, attribute: 'name', value: 'Quay' }),
    attest(makeSigner(), { subject, attribute: 'note', value: 'Disputed' }),
    attest(makeSigner(), { subject: fileCid('Pier'), attribute: 'name', value: 'Pier' }),
  ]);
  await fill(page, 'Search', 'disputed');
  await untilListed(page, 'Quay');
  await click(page, 'Select all');
  await click(page, 'Delete');
  await waitForText(page, /Delete 2 credentials\?[^]*does not match/);
  await click(page, 'Cancel');
  assert.equal((await listedFiles(page)).length, 2);

  await click(page, 'Delete');
  await click(page, 'Delete all 2');
  await waitForText(page, '2 credentials deleted');
  assert.equal((await listedFiles(page)).length, 1);
});

test('a checked file without credentials can be forgotten', async (t) => {
  const original = fileCid('original');
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [
    attest(makeSigner(), { subject: fileCid('copy'), attribute: 'source', value: original }),
  ]);
  const keys = [`${original}`, `${fileCid('its UnixFS form')}`];
  const changes = keys.map((key) => [key, { keys, checkedAt: '2025-06-01T00:00:00.000Z' }]);
  await callWorker(page, 'changeCollection', { name: 'links', changes });
  await click(page, 'Unnamed file');
  await click(page, `${original}`);
  await click(page, 'Forget this file');
  await waitForText(page, 'File forgotten');
  assert.deepEqual(await callWorker(page, 'readCollection', { name: 'links' }), []);
});

test('search and filters narrow the list, and drop the selection', async (t) => {
  const [desk, lab] = [makeSigner(), makeSigner()];
  const named = (signer, value, time) =>
    attest(signer, { subject: fileCid(value), attribute: 'name', value, time });
  const { proof: _, ...unproven } = named(desk, 'Unproven').credential;
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [unproven, named(desk, 'Café Öst')]);
  await callWorker(page, 'save', {
    offers: [
      {
        credentials: [named(lab, 'Quay', '2024-06-01T00:00:00.000Z').bytes],
        capture: { via: 'page', at: new Date().toISOString(), url: 'https://lab.example/a' },
      },
    ],
  });
  await callWorker(page, 'changeCollection', {
    name: 'signers',
    changes: [[lab.issuer, { name: 'The Lab' }]],
  });

  await click(page, 'Select Quay');
  await fill(page, 'Search', 'cafe OST');
  await untilListed(page, 'Café Öst');
  assert.equal(await query(page, 'Delete'), null);
  await fill(page, 'Search', fileCid('Quay').toString(base36));
  await untilListed(page, 'Quay');
  await fill(page, 'Search', 'zebra');
  await waitForText(page, 'Nothing matches');
  await fill(page, 'Search', '');

  await click(page, 'Filters');
  const setDay = async (name, day) =>
    (await find(page, name)).evaluate((input, value) => {
      input.value = value;
      input.dispatchEvent(new Event('change'));
    }, day);
  for (const [narrow, name] of [
    [() => choose(page, 'Signer', 'The Lab'), 'Quay'],
    [() => choose(page, 'Mark', 'Could not check'), 'Unnamed file'],
    [() => choose(page, 'Captured from', 'lab.example'), 'Quay'],
    [() => setDay('Signed until', '2024-06-01'), 'Quay'],
  ]) {
    await untilListed(page, 'Quay', 'Café Öst', 'Unnamed file');
    await narrow();
    await untilListed(page, name);
    await click(page, 'Clear filters');
  }
});

test('a file of many credentials is judged whole, and drawn in part', async (t) => {
  const signer = makeSigner();
  const versions = Array.from({ length: 1200 }, (_, index) =>
    attest(signer, { value: `Draft ${index}.`, time: new Date(1e12 + index * 1000).toISOString() }),
  );
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, versions);
  await click(page, '“Draft 1199.”');
  assert.match(await waitForText(page, /Draft \d+/, { selector: '.claims' }), /Draft 1199\./);
  await click(page, '1,200 versions');
  await waitForText(page, '1,150 left');
  assert.equal((await page.$$('.timeline > li')).length, 50);
});

test('what is offered for sharing is in the file’s order, with earlier and disputed values marked', async (t) => {
  const wallet = await launchFor(t);
  const signer = makeSigner();
  const says = (attribute, value, year) =>
    attest(signer, { attribute, value, time: `${year}-01-01T00:00:00Z` });
  const { page } = await importCredentials(wallet, [
    says('description', 'First', 2020),
    says('name', 'Quay', 2020),
    says('description', 'Second', 2021),
    attest(makeSigner(), { attribute: 'name', value: 'Quay', time: '2019-01-01T00:00:00Z' }),
    attest(makeSigner(), {
      attribute: 'description',
      value: 'Other',
      time: '2019-01-01T00:00:00Z',
    }),
  ]);
  await click(page, 'Quay');
  await click(page, 'Share as a file');
  await waitForText(page, 'First', { selector: '.candidate' });
  const rows = await page.$$eval('.candidate', (all) => all.map((row) => row.innerText));
  assert.deepEqual(
    rows.map((text) => `${text.match(/Quay|First|Second|Other|Earlier version|disagree/g)}`),
    ['Quay', 'Quay', 'disagree,Second', 'Earlier version,First', 'disagree,Other'],
  );
});

test('a row says who vouches and what is wrong, and follows a signer’s naming and trust', async (t) => {
  const { signers, credentials } = await makeCase();
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, credentials);
  const CAPTURE = 'Fire at the Pier 4 warehouse';
  const row = (pattern) => waitForText(page, pattern, { selector: '.file-list > li' });
  await row(
    /Signed\s+Unknown signer “\w+-\w+”\s+and 1 more signer\s+Signers disagree\s+Corrected\s+1 sealed$/,
  );
  assert.equal(await page.$('.file-list .good'), null);

  await page.setViewport({ width: 1280, height: 720 });
  await click(page, CAPTURE);
  await waitForText(page, /Who[^]*When[^]*Look\s+Signers disagree on Time of event/, {
    selector: '.summary',
  });
  assert.ok(
    await page.$eval(
      '.summary',
      (summary) => summary.getBoundingClientRect().bottom + scrollY < innerHeight,
    ),
  );

  await click(page, 'Name this signer');
  await fill(page, 'Your name for this signer', signers.archive.name);
  await choose(page, 'Trust', 'Trusted');
  await fill(page, 'Paste a key to compare', signers.reviewer.issuer);
  await click(page, 'Save signer');
  await waitForText(page, 'was not trusted, because the pasted key differs');
  await fill(
    page,
    'Paste a key to compare',
    Buffer.from(signers.archive.publicKey).toString('hex'),
  );
  await waitForText(page, 'What you pasted is this signer’s key');
  await click(page, 'Save signer');
  await click(page, 'All files');
  await row(/redacted[^]*Trusted signer\s+Example Archive Desk$/);

  await callWorker(page, 'changeCollection', {
    name: 'signers',
    changes: [[signers.archive.issuer, { trust: 'distrusted' }]],
  });
  await row(/^Unnamed file\s+7 credentials\s+Distrusted signer/);
  await row(/Signed\s+Unknown signer[^]*12 from a distrusted signer\s+1 sealed/);
  assert.equal(await page.$('.file-list .good'), null);
});

test('one doubtful credential is counted beside a file’s mark, and a badge shows its title', async (t) => {
  const wallet = await launchFor(t);
  const items = [...archiveProject(3, 3)];
  const { proof: _, ...unproven } = items.pop().credential;
  const issuer = createIssuer();
  const badge = draft(issuer, { name: 'Teamwork Badge', credentialSubject: { name: 'Sam' } });
  const { page } = await importCredentials(wallet, [...items, unproven, badge]);
  await waitForText(page, /3 credentials\s+Signed[^]*1 not checked/, {
    selector: '.file-list > li',
  });
  await click(page, 'Unconfirmed: Teamwork Badge');
  const card = await waitForText(page, /^Teamwork Badge\s+Could not check/, {
    selector: '.credential-cards',
  });
  assert.doesNotMatch(card, /Sam/);
});
