import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { verify } from '../../src/credential/index.ts';
import { makeCase } from '../../src/demo/case.ts';
import { callWorker, importCredentials } from '../support/actions.js';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';
import {
  click,
  fill,
  find,
  launch,
  textOf,
  until,
  upload,
  waitForText,
} from '../support/browser.js';
import { createIssuer, draft, issue } from '../support/issue-standard.js';
import { serve } from '../support/server.js';

const { signers, files, credentials, witness } = await makeCase();
const CAPTURE = 'Fire at the Pier 4 warehouse';
const REDACTED = `${CAPTURE} (redacted)`;
const MARKUP = '</dd><script>document.title="ran"</script><img src=/bait onerror=alert(1)>';

let wallet;
let page;
before(async () => {
  wallet = await launch();
  ({ page } = await importCredentials(wallet, credentials));
});
after(() => wallet.close());

const add = (items) =>
  callWorker(page, 'save', {
    offers: [
      {
        credentials: items.map((item) => item.bytes ?? Buffer.from(JSON.stringify(item))),
        capture: { via: 'import', at: new Date().toISOString(), label: 'private-folder.json' },
      },
    ],
  });
const setSigner = ({ issuer }, row) =>
  callWorker(page, 'changeCollection', { name: 'signers', changes: [[issuer, row]] });

async function openFile(name) {
  await click(page, 'Library');
  await fill(page, 'Search', name);
  await click(page, name);
  await waitForText(page, name, { selector: 'h1' });
}

async function startExport(form, ...ticks) {
  await click(page, 'Export');
  for (const name of [form, ...ticks]) await click(page, name, { within: 'dialog' });
}

/** Exports, and goes past the warning that is expected. */
async function exportDespite(warning, form, ...ticks) {
  await startExport(form, ...ticks);
  await click(page, 'Save file');
  await waitForText(page, warning, { selector: 'dialog [role=alert]' });
  return wallet.download(() => click(page, 'Save anyway'));
}

async function read(t, { bytes }) {
  const site = await serve({ '/': Buffer.from(bytes).toString() });
  const report = await wallet.visit(site.origin);
  t.after(() => report.close().then(site.close));
  return { report, site, text: await textOf(report) };
}

test('a signer is named and trusted, and leads to what it signed', async () => {
  const boaster = createIssuer();
  const claimed = { issuer: { id: boaster.id, name: 'The Real Archive' } };
  await add([await issue(boaster, draft(boaster, claimed))]);
  await click(page, 'Signers');
  const before = await waitForText(page, boaster.id, { selector: 'main' });
  assert.equal(before.match(/Unknown signer/g).length, 3);
  assert.doesNotMatch(before, /The Real Archive/);

  const rows = await page.$$eval('[aria-label=Signers] li', (items) =>
    items.map((item) => item.innerText),
  );
  const row = rows.findIndex((text) => text.includes(signers.reviewer.issuer));
  await click(page, 'Name this signer', {
    within: `[aria-label=Signers] li:nth-child(${row + 1})`,
  });
  await fill(page, 'Your name for this signer', signers.reviewer.name);
  await (await find(page, 'Trust')).select('trusted');
  await click(page, 'Save signer');
  await waitForText(page, /Verification Lab[^]*Trusted/, {
    selector: '[aria-label=Signers] li:first-child',
  });

  await click(page, 'Show what it signed');
  await until(async () => {
    const text = await textOf(page, '.file-list');
    return text.includes(CAPTURE) && !text.includes(REDACTED);
  }, 'the reviewer’s one file');
});

test('a list of signers is reviewed first, and overrules nothing', async () => {
  await click(page, 'Signers');
  const saved = await wallet.download(() => click(page, 'Export list'));
  const list = JSON.parse(Buffer.from(saved.bytes));
  assert.deepEqual(list.signers, [
    { issuer: signers.reviewer.issuer, name: signers.reviewer.name, trust: 'trusted' },
  ]);

  await upload(page, 'Import list', await wallet.file('cut.json', saved.bytes.slice(0, 60)));
  await waitForText(page, 'not a whole list of signers', { selector: '[role=alert]' });

  list.signers[0].trust = 'distrusted';
  list.signers.push({ issuer: signers.archive.issuer, name: signers.archive.name });
  await upload(page, 'Import list', await wallet.file('list.json', JSON.stringify(list)));
  await waitForText(page, 'Your choice stays');
  const held = () => callWorker(page, 'readCollection', { name: 'signers' });
  assert.equal((await held()).length, 1);
  await click(page, 'Accept list');
  await until(async () => (await held()).length === 2);
  assert.equal(new Map(await held()).get(signers.reviewer.issuer).trust, 'trusted');
});

test('a key can be added ahead of its credentials, but not over a known one', async () => {
  const stranger = makeSigner();
  const submit = async ({ publicKey }) => {
    await fill(page, 'Public key or identifier', Buffer.from(publicKey).toString('base64url'));
    await click(page, 'Save signer');
  };
  await click(page, 'Add a signer');
  await fill(page, 'Your name for this signer', 'Night desk');
  await submit(signers.reviewer);
  await waitForText(page, 'in your list already');
  await submit(stranger);
  const row = await waitForText(page, stranger.issuer, { selector: 'li' });
  assert.match(row, /Night desk[^]*No credentials held/);
});

test('every form of a file’s export warns of the sealed value, and verifies again', async () => {
  await openFile(CAPTURE);
  const { items } = await callWorker(page, 'credentials', { keys: [String(files.capture.cid)] });
  const statuses = (verdicts) => verdicts.map(({ status }) => status);
  for (const [form, name] of [
    ['Array of credentials', 'credentials.json'],
    ['Presentation', 'presentation.json'],
    ['DAG-CBOR records', 'records.cbor'],
  ]) {
    const saved = await exportDespite('can test guesses', form);
    assert.equal(saved.name, name);
    assert.deepEqual(
      statuses(await verify(saved.bytes)),
      statuses(items.map((one) => one.verdict)),
    );
  }
  const zip = await exportDespite('can test guesses', 'Original bytes');
  await click(page, 'Library');
  await upload(page, 'Add files', zip.path);
  await waitForText(page, `0 saved, ${items.length} already held, 0 rejected`);
});

test('an export leaves out a sealed value unless told otherwise', async (t) => {
  async function exportByDefault(form) {
    await startExport(form);
    await click(page, 'Save file');
    await find(page, 'Save without the sealed value');
    return wallet.download(() => page.keyboard.press('Enter'));
  }
  await openFile(CAPTURE);
  const { items } = await callWorker(page, 'credentials', { keys: [String(files.capture.cid)] });
  const others = items.filter(({ details }) => !details.encryption).map(() => 'verified');
  const statusesIn = async (bytes) => (await verify(bytes)).map(({ status }) => status);
  assert.equal(others.length, items.length - 1);
  assert.deepEqual(await statusesIn((await exportByDefault('Array of credentials')).bytes), others);

  const { report, text } = await read(t, await exportByDefault('Report'));
  const url = await report.$eval('a[download]', ({ href }) => href);
  assert.deepEqual(await statusesIn(Buffer.from(url.split(',')[1], 'base64')), others);
  assert.match(text, /1 value is sealed/);
  for (const { details } of items) assert.equal(text.includes(details.id), !details.encryption);
});

test('one credential and a selection export without a warning', async () => {
  await openFile(REDACTED);
  await click(page, 'Details of Name');
  await find(page, 'Change name or trust');
  await startExport('Credential');
  const one = await wallet.download(() => click(page, 'Save file'));
  assert.equal(JSON.parse(Buffer.from(one.bytes)).issuer, signers.archive.issuer);

  await click(page, 'Library');
  await click(page, `Select ${REDACTED}`);
  await startExport('Array of credentials');
  const several = await verify((await wallet.download(() => click(page, 'Save file'))).bytes);
  assert.deepEqual(
    new Set(several.flatMap(({ subjects }) => subjects)),
    new Set([`urn:cid:${files.redacted.cid}`]),
  );
  await click(page, `Select ${REDACTED}`);
});

test('the report stands alone, and reveals an encrypted value only when told to', async (t) => {
  const key = Buffer.from(witness.keyFile.bytes).toString('base64');
  await callWorker(page, 'changeCollection', {
    name: 'keys',
    changes: [['witness', { key, addedAt: new Date().toISOString() }]],
  });
  await openFile(CAPTURE);
  const discreet = await exportDespite('can test guesses', 'Report');
  const frank = await exportDespite('readable by anyone', 'Report', /^Reveal encrypted/);
  assert.equal(discreet.name, 'report.html');

  for (const [saved, reveals] of [
    [discreet, false],
    [frank, true],
  ]) {
    const { report, text } = await read(t, saved);
    assert.equal(text.includes(witness.value), reveals);
    assert.equal(text.includes('it is withheld here'), !reveals);
    assert.match(
      text,
      /^Attestation report[^]*Findings[^]*Signers disagree on Time of event[^]*latest values/,
    );
    assert.match(text, /Time of event\s+Signers disagree/);
    assert.match(text, /What was not checked[^]*attestation-wallet verify/);
    const url = await report.$eval('a[download]', ({ href }) => href);
    const carried = await verify(Buffer.from(url.split(',')[1], 'base64'));
    assert.equal(carried.length, text.match(/^\[\d+\] /gm).length);
    assert.equal(carried.filter(({ status }) => status !== 'verified').length, reveals ? 0 : 1);
  }
});

test('a withheld value replaces an earlier one in the report, and agrees with none', async (t) => {
  const [ada, ben, cy] = [makeSigner(), makeSigner(), makeSigner()];
  const key = makeKey();
  const says = (signer, attribute, value, rest) =>
    attest(signer, { subject: fileCid('discreet'), attribute, value, ...rest });
  await add([
    says(ada, 'name', 'Discreet'),
    says(ada, 'location', 'Old town', { time: '2020-01-01T00:00:00.000Z' }),
    says(ada, 'location', 'Safe house', { key }),
    says(ada, 'count', 1),
    says(ben, 'count', '1'),
    says(ada, 'day', 'Monday'),
    says(ben, 'day', 'Monday'),
    says(cy, 'day', 'Tuesday', { key }),
    says(
      ada,
      'track',
      Array.from({ length: 3000 }, (_, index) => `point ${index}`),
    ),
  ]);
  await callWorker(page, 'addKeys', { keys: [{ key }] });
  await openFile('Discreet');
  const { text } = await read(t, await exportDespite('can test guesses', 'Report'));
  const [table] = /latest values[^]*?\nCredentials\n/.exec(text);
  assert.match(
    table,
    /\nday\s+Monday[^]*Encrypted, and withheld[^]*Location\s+Encrypted, and withheld/,
  );
  assert.match(text, /Findings[^]*2 sealed values are withheld[^]*latest values/);
  assert.match(table, /count\s+Signers disagree[^]*“1”/);
  assert.doesNotMatch(table.slice(table.indexOf('\nday')), /Old town|agree/);
  assert.doesNotMatch(text, /Safe house|Tuesday|point 1000/);
  assert.match(table, /point 999\s+This value is too long/);
});

test('markup stays text in the graph and in the report', async (t) => {
  const signer = makeSigner();
  const about = (attribute, value) =>
    attest(signer, { subject: fileCid('markup'), attribute, value });
  await add([
    about('name', 'Markup'),
    about(MARKUP, { [MARKUP]: [MARKUP, 'javascript:alert(1)', 'a\u202eb'] }),
    about('children', { [MARKUP]: [fileCid('absent')] }),
  ]);
  await setSigner(signer, { name: MARKUP });
  await openFile('Markup');
  await click(page, 'Provenance');
  await waitForText(page, MARKUP, { selector: '.arrow-label' });
  await waitForText(page, 'Not in your wallet', { selector: '.node' });
  assert.equal(await page.$('main script, main img'), null);

  await startExport('Report');
  const saved = await wallet.download(() => click(page, 'Save file'));
  const { report, site, text } = await read(t, saved);
  assert.ok(text.includes(MARKUP) && text.includes('aU+202Eb'));
  assert.doesNotMatch(text, /private-folder/);
  assert.equal(await report.$('script, img, a:not([download])'), null);
  assert.equal(await report.title(), 'Attestation report');
  assert.ok(!site.requests.some(({ url }) => url.includes('bait')));
});

test('returning to the list does not take the focus from someone who has begun to type', async () => {
  await openFile(CAPTURE);
  // A busy browser draws its next frame late.
  await page.evaluate(() => {
    const { requestAnimationFrame: original } = window;
    const held = [];
    window.requestAnimationFrame = (callback) => held.push(callback);
    window.drawFrame = () => {
      window.requestAnimationFrame = original;
      for (const callback of held) callback();
      return new Promise((drawn) => requestAnimationFrame(drawn));
    };
    [...document.querySelectorAll('nav a')].find((link) => link.innerText === 'Library').click();
  });
  await fill(page, 'Search', 'pier');
  await page.evaluate(() => window.drawFrame());
  assert.equal(await page.evaluate(() => document.activeElement.type), 'search');
});

test('the graph moves between files, and a distrusted signer’s edge is no fact', async () => {
  await openFile(CAPTURE);
  await click(page, 'Provenance');
  await waitForText(page, /redacted\s+Example Archive Desk/, { selector: '.arrow-label' });
  await click(page, REDACTED, { within: '.relation-graph' });
  await waitForText(page, REDACTED, { selector: 'h1' });
  await click(page, 'List');
  await waitForText(page, `${CAPTURE} is a parent of This file`);

  await setSigner(signers.archive, { trust: 'distrusted' });
  await waitForText(page, 'Does not count', { selector: '[aria-label=Relations]' });
});

test('a cycle and a thousand children are drawn in part and listed in full', async () => {
  const signer = makeSigner();
  const [hub, twin] = [fileCid('hub'), fileCid('twin')];
  const frames = Array.from({ length: 1000 }, (_, index) => fileCid(`frame ${index}`));
  const says = (subject, attribute, value) => attest(signer, { subject, attribute, value });
  await add([
    says(hub, 'name', 'Hub'),
    says(hub, 'children', { copy: [twin, hub], frame: frames }),
    says(twin, 'children', { copy: [hub] }),
  ]);
  await openFile('Hub');
  await click(page, 'Provenance');
  await waitForText(page, 'of 1,003 relations');
  await click(page, 'List');
  await waitForText(page, '953 left');
});
