import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CID } from 'multiformats/cid';
import { makeCase } from '../../src/demo/case.ts';
import { callWorker, importCredentials, listedFiles, openView } from '../support/actions.js';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';
import {
  click,
  fill,
  launchFor,
  query,
  textOf,
  until,
  upload,
  waitForText,
} from '../support/browser.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  EXAMPLES,
  issue,
  statusEntry,
  V2,
} from '../support/issue-standard.js';
import { serve } from '../support/server.js';
import { serveSource } from '../support/source.js';
import { attestMined, serveTimestamps } from '../support/timestamps.js';

const IN_TABS = { within: '.tabs' };
const row = (page, pattern) => waitForText(page, pattern, { selector: '.attributes > div' });
const moment = (page, pattern) => waitForText(page, pattern, { selector: '.timeline > li' });
const heldKeys = (page) => callWorker(page, 'readCollection', { name: 'keys' });

function judgeSigner(page, { issuer, name }, trust) {
  return callWorker(page, 'changeCollection', {
    name: 'signers',
    changes: [[issuer, { name, trust }]],
  });
}

/** Holds back the answer about signers in the page's next load, until it calls `answerSigners`. */
function withholdSigners(page) {
  return page.evaluateOnNewDocument(() => {
    const send = chrome.runtime.sendMessage.bind(chrome.runtime);
    const released = new Promise((release) => (window.answerSigners = release));
    chrome.runtime.sendMessage = async (request) => {
      const error = JSON.stringify(request).includes('"signers"') && (await released);
      return error ? { error } : send(request);
    };
  });
}

test('no credential is shown before the trust in its signer is known', async (t) => {
  const signer = makeSigner();
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [
    attest(signer, { subject: fileCid('Quay'), attribute: 'note', value: 'Seen at dawn' }),
  ]);
  await judgeSigner(page, signer, 'distrusted');
  await withholdSigners(page);
  await page.reload();
  await waitForText(page, 'Add files');
  // The worker answers in order, so the page has had every other answer by now.
  for (let round = 0; round < 5; round++) await listedFiles(page);
  assert.doesNotMatch(await textOf(page), /1 credential/);

  await page.evaluate(() => window.answerSigners());
  await click(page, /^Unnamed file/);
  await click(page, 'Details of note');
  assert.match(await waitForText(page, 'The signature holds over'), /Distrusted signer/);

  await page.reload();
  await page.evaluate(() => window.answerSigners({ code: 'failed', message: 'No disk.' }));
  await waitForText(page, /signers could not be read[^]*No disk\./);
  await openView(page, 'Lock and backup');
  await waitForText(page, 'Save a backup');
});

test('a capture, its redacted copy, a signer who disagrees and a sealed witness', async (t) => {
  const { signers, files, attestations, witness } = await makeCase();
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, attestations);
  await click(page, 'Fire at the Pier 4 warehouse');
  await waitForText(page, 'Signers disagree on Time of event.');
  await row(page, /^Location\s+Signers agree/);

  // Between unknown signers the later word leads. Trust overturns that, and distrust silences.
  await row(page, /^Time of event[^]*05:35[^]*A different value[^]*04:10/);
  await judgeSigner(page, signers.archive, 'trusted');
  await row(page, /04:10[^]*Example Archive Desk\s+Trusted signer[^]*A different value[^]*05:35/);
  await judgeSigner(page, signers.reviewer, 'distrusted');
  await row(page, /^Review\s+No value that counts/);
  assert.doesNotMatch(await row(page, /^Time of event/), /05:35|disagree/);

  await click(page, '2 versions');
  await moment(page, /Claimed Mar 15[^]*Time not proven[^]*Current\s+A worker’s post/);
  await moment(page, /Claimed Mar 14[^]*Replaced by its signer\s+A forum post/);
  await click(page, 'Claims', IN_TABS);

  await row(page, /^Witness\s+Seems to be sealed[^]*unproven/);
  await fill(page, 'Key in hex or base64', 'not a key');
  await click(page, 'Add key');
  await waitForText(page, 'A key is 32 bytes');
  await upload(page, 'Choose key files', await wallet.file(witness.keyFile.name, makeKey()));
  await waitForText(page, /opens neither “witness”[^]*not kept/);
  assert.deepEqual(await heldKeys(page), []);
  const { name, bytes } = witness.keyFile;
  await upload(page, 'Choose key files', await wallet.file(name, bytes));
  await waitForText(
    page,
    /^Example Archive Desk\s+Trusted signer[^]*Witness\s+W\. Example\s+Confidential/,
    { selector: '.claims > section' },
  );

  await click(page, 'Details of Witness');
  for (const spelling of ['hex', 'base64']) {
    await click(page, 'Forget the key');
    await click(page, 'Forget it for good');
    await fill(page, 'Key in hex or base64', Buffer.from(bytes).toString(spelling));
    assert.doesNotMatch(await textOf(page), /W\. Example/);
    await click(page, 'Add key');
    await waitForText(page, 'W. Example');
  }

  await click(page, 'Fire at the Pier 4 warehouse');
  await click(page, `${files.redacted.cid}`, { within: '.attributes' });
  await waitForText(page, '(redacted)', { selector: 'h1' });
  await row(page, new RegExp(`^Made from\\s+redacted\\s+${files.capture.cid}`));
});

test('markup stays text in every view, and nothing remote loads', async (t) => {
  const bait = await serve({ '/*': 'bait' });
  t.after(bait.close);
  const markup = (word) => `<img id="planted" src="${bait.origin}/${word}">`;
  const signer = { ...makeSigner(), name: markup('signer') };
  const issuer = createIssuer();
  const values = {
    name: markup('name'),
    [markup('attribute')]: { [markup('member')]: [markup('item')] },
    original_url: 'javascript:alert(1)',
    preview: `${bait.origin}/preview.png`,
    file_name: 'photo\u202egnp.exe',
  };
  const credentials = Object.entries(values).map(
    ([attribute, value]) => attest(signer, { attribute, value }).credential,
  );
  credentials[0][markup('unsigned')] = markup('hidden');
  const about = { id: `urn:cid:${fileCid('example')}`, note: markup('note') };
  const members = { name: markup('title'), description: markup('about'), credentialSubject: about };
  credentials.push(await issue(issuer, draft(issuer, members)));

  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, credentials);
  await judgeSigner(page, signer, 'trusted');
  async function showsAsText(view, ...words) {
    for (const word of words) await waitForText(view, markup(word));
    assert.equal(await view.$('#planted, a[href^=javascript]'), null);
  }
  async function walk(view) {
    await showsAsText(view, 'name');
    await click(view, markup('name'));
    await showsAsText(view, 'signer', 'attribute', 'member', 'item', 'note');
    await row(view, 'photoU+202Egnp.exe');
    await click(view, 'Details of Name');
    await showsAsText(view, 'unsigned');
    assert.doesNotMatch(await textOf(view), /hidden/);
    await click(view, 'Raw form');
    await waitForText(view, '/hidden');
    await showsAsText(view);
    await click(view, markup('name'));
    await click(view, `Details of ${markup('title')}`);
    await showsAsText(view, 'title', 'about', 'note');
    await click(view, markup('name'));
  }

  await walk(page);
  await click(page, 'History', IN_TABS);
  await showsAsText(page, 'attribute', 'item');
  await click(page, /^Evidence/, IN_TABS);
  await showsAsText(page, 'attribute', 'title');
  await walk(await wallet.popup(page));
  assert.deepEqual(bait.requests, []);
});

test('a timestamp is upgraded on request, at the services that the user set', async (t) => {
  const services = await serveTimestamps('pending');
  t.after(services.close);
  const { calendar, explorer } = services;
  const stamped = attestMined(calendar.origin);
  const wallet = await launchFor(t);
  await wallet.allow(calendar.origin);
  const page = await wallet.options();
  await upload(page, 'Add files', await wallet.file('record.cbor', stamped.record));
  await waitForText(page, '1 saved');

  await click(page, 'Harbour at dawn');
  await click(page, 'Details of Name');
  await waitForText(page, 'not among the allowed calendars');
  assert.equal(await query(page, 'Check online'), null);

  await openView(page, 'Timestamp services');
  await fill(page, 'Block service (Esplora)', 'http://blocks.example');
  await click(page, 'Save services');
  await waitForText(page, 'must start with https://');
  await fill(page, 'Block service (Esplora)', explorer.origin);
  await fill(page, 'Allowed calendars', calendar.origin);
  await click(page, 'Save services');
  await waitForText(page, /^Saved$/m);

  await click(page, 'Library');
  await upload(page, 'Add files', await wallet.file('unstamped.json', stamped.bytes));
  await waitForText(page, '0 saved, 1 already held');
  await click(page, 'Harbour at dawn');
  await click(page, 'History', IN_TABS);
  await moment(page, 'Timestamp pending');
  assert.deepEqual([...calendar.requests, ...explorer.requests], []);
  for (const [state, message] of [
    ['pending', /No time is proven yet/],
    ['calendar-down', /503/],
    ['wrong-header', /not that of the block it named/],
    ['explorer-down', /header has not been checked[^]*503/],
  ]) {
    services.state = state;
    await click(page, 'Check online');
    await waitForText(page, message, { selector: '.notice' });
    assert.doesNotMatch(await textOf(page), /existed by/i);
  }

  services.state = 'complete';
  await click(page, 'Check online');
  const proven = await moment(page, 'Existed by Jun 1, 2010, 14:00 UTC');
  assert.match(proven, /Claimed Jun 1, 2010, 12:00 UTC/);
  assert.ok(proven.includes(`block 59000, according to ${new URL(explorer.origin).host}`));

  await services.close();
  await wallet.restart();
  const reopened = await wallet.options();
  await click(reopened, 'Harbour at dawn');
  await waitForText(reopened, 'Existed by Jun 1, 2010, 14:00 UTC');
});

test('a standard credential is shown under each subject, and checked online', async (t) => {
  const issuer = createIssuer();
  const site = await serve({ '/list': { json: await issue(issuer, draftStatusList(issuer)) } });
  t.after(site.close);
  const card = await issue(
    issuer,
    draft(issuer, {
      name: [
        { '@value': 'Carte de presse', '@language': 'fr' },
        { '@value': 'Press card', '@language': 'en' },
      ],
      nonTransferable: true,
      credentialStatus: { ...statusEntry(`${site.origin}/list`, 1), id: 'urn:example:entry' },
      credentialSubject: [
        { id: 'did:example:reporter', role: 'Photographer' },
        { id: `ipfs://${fileCid('portrait')}`, shows: 'The holder' },
      ],
    }),
  );
  const wallet = await launchFor(t);
  await wallet.allow(site.origin);
  const { page } = await importCredentials(wallet, [card]);
  await click(page, 'Unnamed file');
  await click(page, /^Evidence/, IN_TABS);
  await click(page, 'Press card');
  const text = await waitForText(page, 'Whether it has been withdrawn is not known');
  assert.match(text, /That is its wish: nothing enforces it/);
  for (const [label, id] of [
    ['Subject', 'did:example:reporter'],
    ['File', `ipfs://${fileCid('portrait')}`],
    ['Issuer', issuer.id],
    ['This credential', card.id],
    ['Status entry', 'urn:example:entry'],
  ]) {
    assert.match(text, new RegExp(`${label}\\s+${id}`));
  }
  assert.deepEqual(site.requests, []);

  await click(page, 'Check online');
  await waitForText(page, /neither revoked nor suspended\. Last checked on \w/);
  await site.close();
  await click(page, 'Check online');
  await waitForText(page, 'The status shown is that of');
  assert.deepEqual((await page.evaluate(() => chrome.permissions.getAll())).origins, []);

  await click(page, 'Library');
  await fill(page, 'Search', 'did:example:reporter');
  await until(async () => (await page.$$('.file-list > li')).length === 1);
  await click(page, /^(Press card|Carte de presse)$/);
  await waitForText(page, /Signed\s+Role\s+Photographer/, { selector: '.claims > section' });
  await waitForText(page, /^Press card\s+Signed\s+Holder/, { selector: '.credential-cards' });
  assert.doesNotMatch(await textOf(page), /The holder/);
});

test('a credential that lacks a context leads to the Contexts view', async (t) => {
  const issuer = createIssuer();
  const card = await issue(issuer, draft(issuer), { suite: 'eddsa-rdfc-2022' });
  card['@context'] = [V2, EXAMPLES, 'https://press.example/terms'];
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [card]);
  await click(page, 'Unconfirmed: Press card');
  await click(page, 'Press card', { within: '.credential-cards' });
  await click(page, 'Add the context');
  await waitForText(page, 'Contexts', { selector: 'h1' });
  await waitForText(page, 'https://press.example/terms');
});

test('a file is refreshed at the sources, under each of its linked CIDs', async (t) => {
  const signer = makeSigner();
  const raw = fileCid('the bytes');
  const unixfs = CID.createV0(fileCid('their tree').multihash).toV1();
  const source = await serveSource(t, [attest(signer, { subject: unixfs, value: 'Newly said' })]);
  const wallet = await launchFor(t);
  await wallet.allow(source.origin);
  const { page } = await importCredentials(wallet, [
    attest(signer, { subject: raw, attribute: 'name' }),
  ]);
  await callWorker(page, 'linkFile', { cids: [`${raw}`, `${unixfs}`] });
  await callWorker(page, 'changeCollection', {
    name: 'sources',
    changes: [[source.origin, { name: 'Desk' }]],
  });

  await click(page, 'An example');
  await click(page, 'Content identifier (CID)');
  await waitForText(page, new RegExp(`The same bytes also go by\\s+${unixfs}`));
  assert.deepEqual(source.requests, []);
  await click(page, 'Look up');
  await click(page, /^Save/);
  await row(page, /^Description\s+Newly said/);
});
