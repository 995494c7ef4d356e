// axe-core over every view, in both colour schemes. Any violation fails, however minor.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { makeCase } from '../../src/demo/case.ts';
import {
  callWorker,
  checkFile,
  importCredentials,
  setPassphrase,
  TALLY,
} from '../support/actions.js';
import { attest, fileCid } from '../support/attest.js';
import { violationsOn } from '../support/axe.js';
import {
  click,
  fill,
  find,
  inBothSchemes,
  launchFor,
  upload,
  waitForText,
} from '../support/browser.js';
import { describing, inPre, openPopupAt } from '../support/capture.js';
import { createIssuer, draft, issue, V2 } from '../support/issue-standard.js';
import { askUser, connect, decline, requestFor, serveFor, share } from '../support/presenting.js';
import { serveSource } from '../support/source.js';
import { stampAt } from '../support/timestamps.js';

const CAPTURE = 'Fire at the Pier 4 warehouse';
const { signers, files, credentials, tampered } = await makeCase();

/** A subtest that audits the page, once it shows a heading, and `ready` if that is given. */
function audit(t, page, name, ready) {
  return t.test(name, async () => {
    await waitForText(page, /\S/, { selector: 'h1' });
    if (ready) await waitForText(page, ready);
    await inBothSchemes(page, async (scheme) => {
      assert.deepEqual({ [scheme]: await violationsOn(page) }, { [scheme]: [] });
    });
  });
}

/** Every view in the menu, so a new one is audited without being listed here. */
async function auditMenu(t, page, state, ready = {}) {
  await find(page, 'Library');
  const namesOf = (links) => page.$$eval(links, (all) => all.map((link) => link.innerText));
  async function open(name) {
    await click(page, name, { within: 'nav' });
    await waitForText(page, name, { selector: 'nav [aria-current]' });
  }
  for (const section of await namesOf('nav > a')) {
    await open(section);
    const views = await namesOf('nav .submenu a');
    for (const name of views.length > 0 ? views : [section]) {
      await open(name);
      await audit(t, page, `${name}, ${state}`, ready[name]);
    }
  }
}

test('the audit can fail', async (t) => {
  const wallet = await launchFor(t);
  const page = await wallet.options();
  await waitForText(page, 'Nothing here yet');
  await page.$eval('h1', ({ style }) => (style.color = '#222'));
  await inBothSchemes(page, async (scheme) => {
    assert.equal(/color-contrast/.test(`${await violationsOn(page)}`), scheme === 'dark');
  });
});

test('an empty wallet', async (t) => {
  const wallet = await launchFor(t);
  const page = await wallet.options();
  await auditMenu(t, page, 'empty', {
    Library: 'Nothing here yet',
    Signers: 'No signers yet',
    Sites: 'No site is connected',
    'Sharing history': 'Nothing shared',
  });
  await audit(t, await wallet.options('#save'), 'saving from the context menu');
  const { popup } = await openPopupAt(t, wallet, (await serveFor(t)).origin);
  await audit(t, popup, 'the popup', 'Nothing here yet');
});

test('a full wallet', async (t) => {
  const wallet = await launchFor(t);
  const issuer = createIssuer();
  const about = (attribute, value, more) =>
    attest(signers.reviewer, { subject: files.capture.cid, attribute, value, ...more });
  const { page } = await importCredentials(wallet, [
    ...credentials,
    about('parents', { verified: [fileCid('not held')] }),
    await issue(issuer, draft(issuer, { name: 'Press card' })),
    {
      ...(await issue(issuer, draft(issuer), { suite: 'eddsa-rdfc-2022' })),
      '@context': [V2, 'https://press.example/v1'],
    },
  ]);
  await audit(t, page, 'an import with a rejection', TALLY);

  const stamped = about('note', 'a\u202eb', { stamp: stampAt('https://calendar.example') });
  const source = await serveSource(t, [stamped]);
  const capture = { via: 'source', at: new Date().toISOString(), url: source.origin };
  const offers = [
    { credentials: [stamped.record, Buffer.from(JSON.stringify(tampered))], capture },
  ];
  await callWorker(page, 'save', { offers, keepInvalid: true });
  const change = (name, ...changes) => callWorker(page, 'changeCollection', { name, changes });
  await change('sources', [source.origin, { name: 'The archive' }]);
  await change(
    'signers',
    [signers.archive.issuer, { name: signers.archive.name, trust: 'trusted' }],
    [issuer.id, { name: signers.archive.name, trust: 'distrusted' }],
  );
  await wallet.allow(source.origin);

  const html = `<title>Newsroom</title>${inPre([describing('new'), tampered])}
    <a href="/ipfs/${files.capture.cid}">The capture</a>`;
  const site = await serveFor(t, { '/': html });
  const scene = { wallet, page: await connect(wallet, site.origin) };
  const consenting = (method, input, name, ready, decide = decline) =>
    askUser(scene, method, input, async (consent) => {
      await audit(t, consent, `consent: ${name}`, ready);
      await decide(consent);
    });
  const request = requestFor(files.capture.cid, { reason: 'For our story' });
  await consenting('request', request, 'a request', 'will leave', share);
  await consenting('request', requestFor(fileCid('none')), 'no match', 'Nothing in your wallet');
  await consenting('store', [describing('offered'), tampered], 'an offer', 'will be saved');

  await t.test('the popup', async (t) => {
    const popup = await wallet.popup(scene.page);
    await audit(t, popup, 'a page with credentials', 'Save all');
    await click(popup, 'Save all');
    await audit(t, popup, 'after saving', TALLY);
    await click(popup, CAPTURE, { within: '.file-list' });
    await audit(t, popup, 'a file', 'Signers disagree');
    await click(popup, 'Details of note');
    await audit(t, popup, 'a credential', 'What it says');
    await popup.close();
  });

  await auditMenu(t, page, 'full', {
    Library: CAPTURE,
    Signers: 'Another key has this name',
    Sources: 'The archive',
    Sites: site.origin,
    'Sharing history': site.origin,
    Contexts: 'press.example',
  });

  /** Clicks the controls in turn, and audits what they lead to. */
  async function after(controls, name, ready) {
    for (const control of controls) await click(page, control);
    await audit(t, page, name, ready);
  }
  await after(['Signers', 'Add a signer', 'Edit'], 'editing signers', 'Public key');
  const list = {
    type: 'AttestationWalletSigners',
    version: 1,
    signers: [{ issuer: 'did:web:a.example', name: 'A' }],
  };
  await upload(page, 'Import list', await wallet.file('signers.json', JSON.stringify(list)));
  await audit(t, page, 'reviewing a list of signers', 'Accept list');
  await after(['Sharing', 'Reset identity'], 'a question before a reset', 'cannot be brought back');
  await click(page, 'Cancel');

  await checkFile(page, await wallet.file(files.capture.name, files.capture.bytes));
  await audit(t, page, 'a checked file', 'Matches the bytes');

  await after(['Library', 'Filters', 'Select all'], 'filters and a selection', 'files selected');
  await after([CAPTURE, 'Look up'], 'a file’s attributes, and a look-up', /already/i);
  await after(['Name this signer'], 'naming a signer', 'Paste a key');
  await after(['Cancel', 'History'], 'its history', 'Replaced by its signer');
  await after(['Provenance'], 'its provenance', 'Not in your wallet');
  await after(['List'], 'its provenance as a list', 'is a parent of');
  await after([/^Evidence/], 'its credentials', 'Select all');
  await after(['Share as a file'], 'sharing as a file', 'will leave');
  await after(['Cancel', 'Export'], 'exporting', 'Original bytes');
  await after(['Save file'], 'a warning before an export', 'Save anyway');
  const { bytes } = await wallet.download(() => click(page, 'Save anyway'));
  site.routes['/report'] = Buffer.from(bytes).toString();
  await audit(
    t,
    await wallet.visit(`${site.origin}/report`),
    'the report',
    'How to check it again',
  );

  await after(['Claims', 'Details of note', 'Raw form'], 'a credential', 'shown in base64');
  await after([CAPTURE, 'Details of Witness'], 'a sealed credential', 'Add key');
  await after(['Delete'], 'after a deletion', 'Undo');
  await after([`${fileCid('not held')}`], 'a file that is not held', 'holds nothing about');

  await setPassphrase(page, 'a long enough passphrase');
  await audit(t, page, 'with a passphrase set');
  await click(page, 'Lock');
  await waitForText(page, 'The wallet is locked');
  await auditMenu(t, page, 'locked');
  await fill(page, 'Passphrase', 'not the passphrase');
  await after(['Unlock'], 'a wrong passphrase', /wrong|not the/i);
  await consenting('request', request, 'locked', 'The wallet is locked');
  await audit(t, await wallet.popup(scene.page), 'the popup, locked', 'The wallet is locked');
});
