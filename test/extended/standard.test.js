import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { callWorker, importCredentials, listedFiles, openView } from '../support/actions.js';
import {
  click,
  launchFor,
  query,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  envelop,
  issue,
  issueJwt,
  statusEntry,
  V2,
} from '../support/issue-standard.js';
import { serve } from '../support/server.js';

const FILE = 'bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku';
const SUBJECT = 'did:example:reporter';
const RDFC = { suite: 'eddsa-rdfc-2022' };
const issuer = createIssuer();
const shared = (json) => ({ json, headers: { 'access-control-allow-origin': '*' } });

async function heldAbout(page, key = SUBJECT) {
  return (await callWorker(page, 'credentials', { keys: [key] })).items;
}

function listedAs(page, status) {
  return until(async () => (await listedFiles(page))[0].worstStatus === status, `status ${status}`);
}

test('every kind of proof is imported, and listed under each subject', async (t) => {
  const [p256, p384, k1, rsa] = ['P-256', 'P-384', 'secp256k1', 'RSA'].map((type) =>
    createIssuer({ type }),
  );
  const credentialSubject = [
    { id: `urn:cid:${FILE}`, caption: 'Empty' },
    { id: SUBJECT, took: 'it' },
  ];
  const token = issueJwt(issuer);
  const wallet = await launchFor(t);
  const { page, tally } = await importCredentials(wallet, [
    await issue(issuer, draft(issuer, { credentialSubject }), RDFC),
    await issue(issuer),
    await issue(issuer, draft(issuer), { suite: 'Ed25519Signature2020' }),
    await issue(p256, draft(p256), { suite: 'ecdsa-jcs-2019' }),
    await issue(p384, draft(p384), { suite: 'ecdsa-rdfc-2019' }),
    issueJwt(k1),
    issueJwt(rsa),
    token,
    envelop(token),
    await issue(createIssuer(), draft(issuer)),
  ]);
  assert.match(tally, /8 saved, 1 already held, 1 rejected/);
  assert.deepEqual(
    (await listedFiles(page))
      .map(({ key, isFile, count, worstStatus }) => [key, isFile, count, worstStatus])
      .sort(),
    [
      [FILE, true, 1, 'verified'],
      [SUBJECT, false, 8, 'verified'],
    ],
  );

  await t.test('neither the popup nor the worker’s start loads JSON-LD code', async () => {
    const popup = await wallet.popup();
    const session = await popup.createCDPSession();
    const paths = [];
    session.on(
      'Debugger.scriptParsed',
      ({ url }) => url.startsWith(wallet.origin) && paths.push(url.slice(wallet.origin.length)),
    );
    await session.send('Debugger.enable');
    const hasJsonLd = async (path) =>
      (await readFile(new URL(`../../dist/chromium${path}`, import.meta.url), 'utf8')).includes(
        'jsonld.SyntaxError',
      );
    assert.ok(paths.includes('/popup/index.js'));
    const chunks = await readdir(new URL('../../dist/chromium/background', import.meta.url));
    const found = await Promise.all(chunks.map((name) => hasJsonLd(`/background/${name}`)));
    assert.ok(found.includes(true), 'the search itself works');
    for (const path of [...paths, '/background/index.js'])
      assert.equal(await hasJsonLd(path), false, path);
  });

  await t.test('a worker that has woken again loads it when it is needed', async () => {
    await wallet.stopWorker();
    const [{ verdict }] = await heldAbout(page, FILE);
    assert.equal(verdict.status, 'verified');
  });
});

test('a credential waits for its context, and is judged again as that comes and goes', async (t) => {
  const context = { '@context': { PressCard: 'urn:press:Card', role: 'urn:press:role' } };
  const site = await serve({ '/context': shared(context) });
  t.after(site.close);
  const url = `${site.origin}/context`;
  const credential = await issue(issuer, draft(issuer, { '@context': [V2, url] }), {
    ...RDFC,
    contexts: { [url]: context },
  });
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [credential]);
  await listedAs(page, 'unverifiable');

  await openView(page, 'Contexts');
  await click(page, `Use this address: ${url}`);
  await upload(page, 'Choose context file', await wallet.file('page.html', '<html>'));
  await click(page, 'Add context');
  await waitForText(page, 'not a JSON-LD context');
  assert.deepEqual(site.requests, []);

  await wallet.allow(site.origin);
  await click(page, 'Fetch from its address');
  await waitForText(page, createHash('sha256').update(JSON.stringify(context)).digest('hex'));
  await click(page, 'Add context');
  await waitForStatus(page, 'Context added');
  await listedAs(page, 'verified');
  assert.deepEqual((await heldAbout(page))[0].verdict.claims, [
    { subject: SUBJECT, attribute: 'role', value: 'Photographer' },
  ]);
  await until(async () => !(await query(page, /^Use this address/)));

  await click(page, `Remove ${url}`);
  await listedAs(page, 'unverifiable');
  await click(page, 'Bundled contexts');
  await waitForText(page, V2);
  assert.equal(site.requests.length, 1);
});

test('versions of Open Badges’ unversioned context are added side by side', async (t) => {
  const url = 'https://purl.imsglobal.org/spec/ob/v3p0/context.json';
  const [other, signedUnder] = ['other', 'signed'].map((name) => ({
    '@context': { PressCard: `urn:${name}:Card`, role: `urn:${name}:role` },
  }));
  const credential = await issue(issuer, draft(issuer, { '@context': [V2, url] }), {
    ...RDFC,
    contexts: { [url]: signedUnder },
  });
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [credential]);
  await openView(page, 'Contexts');
  for (const text of [other, signedUnder].map((version) => JSON.stringify(version))) {
    await listedAs(page, 'unverifiable');
    await click(page, `Use this address: ${url}`);
    await upload(page, 'Choose context file', await wallet.file('context.json', text));
    const hash = createHash('sha256').update(text).digest('hex');
    await waitForText(page, hash);
    await click(page, 'Add context');
    await until(() => query(page, `Remove ${url}#${hash}`));
  }
  await listedAs(page, 'verified');
});

test('expiry shows without a new import', async (t) => {
  const validUntil = new Date(Date.now() + 3_600_000).toISOString();
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [
    await issue(issuer, draft(issuer, { validUntil })),
  ]);
  await listedAs(page, 'verified');

  await (
    await wallet.worker()
  ).evaluate(() => {
    const later = Date.now() + 7_200_000;
    globalThis.Date = class extends Date {
      constructor(moment = later) {
        super(moment);
      }
    };
  });
  await listedAs(page, 'invalid');
  assert.equal((await heldAbout(page))[0].verdict.reason, 'expired');
});

test('a status list is asked for only when the user says, and its answer is kept', async (t) => {
  const site = await serve({
    '/list': shared(await issue(issuer, draftStatusList(issuer, { set: [2] }))),
  });
  t.after(site.close);
  const card = (index) =>
    issue(issuer, draft(issuer, { credentialStatus: statusEntry(`${site.origin}/list`, index) }));
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [await card(1)]);
  const [{ id, verdict }] = await heldAbout(page);
  assert.equal(verdict.reason, 'revocation-unknown');
  assert.deepEqual(site.requests, []);

  const [checked] = await callWorker(page, 'checkOnline', { ids: [id] });
  assert.equal(checked.verdict.status, 'verified');

  await openView(page, 'Contexts');
  await click(page, 'Check online when saving');
  await until(
    async () => (await callWorker(page, 'readCollection', { name: 'settings' })).length > 0,
  );
  const saving = await importCredentials(wallet, [await card(2), await card(3)]);
  assert.match(saving.tally, /1 saved, 0 already held, 1 rejected/);
  await waitForText(saving.page, /revoked/);

  await site.close();
  await wallet.restart();
  const reopened = await wallet.options();
  await listedAs(reopened, 'verified');
  const [again] = await callWorker(reopened, 'checkOnline', { ids: [id] });
  assert.equal(again.verdict.status, 'verified');
  assert.equal(again.details.revocationCheckedAt, checked.details.revocationCheckedAt);
  assert.ok(again.verdict.warnings.some(({ code }) => code === 'status-not-refreshed'));
});

test('a host that the issuer does not name is asked only by its own button', async (t) => {
  const site = await serve({ '/list': shared(await issue(issuer, draftStatusList(issuer))) });
  const other = await serve({});
  t.after(site.close);
  t.after(other.close);
  const { host } = new URL(other.origin);
  const cosigner = createIssuer({ id: `https://${host}/keys` });
  other.routes['/keys'] = shared(cosigner.document);
  const members = { name: 'Press card', credentialStatus: statusEntry(`${site.origin}/list`, 1) };
  const card = await issue(cosigner, await issue(issuer, draft(issuer, members)));

  const wallet = await launchFor(t);
  await wallet.allow(site.origin);
  const page = await wallet.options();
  // Key documents are served by https alone, for which the test has no certificate.
  await (
    await wallet.worker()
  ).evaluate(() => {
    const { fetch } = globalThis;
    globalThis.fetch = (url, init) => fetch(String(url).replace(/^https:/, 'http:'), init);
  });
  await openView(page, 'Contexts');
  await click(page, 'Check online when saving');
  await until(
    async () => (await callWorker(page, 'readCollection', { name: 'settings' })).length > 0,
  );
  const { page: library } = await importCredentials(wallet, [card]);
  await click(library, 'Unconfirmed: Press card');
  await click(library, 'Check online');
  await waitForText(library, `is at ${host}, which its issuer does not name`, {
    selector: '.notice',
  });
  assert.deepEqual([site.requests.length, other.requests.length], [2, 0]);

  await wallet.allow(`https://${host}`);
  await wallet.allow(site.origin);
  await click(library, `Allow ${host} and check`);
  await waitForText(library, 'Checked online.');
  await listedAs(library, 'verified');
  assert.equal(other.requests.length, 1);

  await click(library, /^Evidence/, { within: '.tabs' });
  await click(library, 'Press card');
  const text = await waitForText(library, /suspended\. Last checked on .* UTC, at 127\.0\.0\.1/);
  assert.doesNotMatch(text, /stored answer/);
});
