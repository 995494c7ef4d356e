// Every view takes a file's marks and current values from the same code.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addSource, callWorker } from '../support/actions.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { click, textOf, until, waitForText } from '../support/browser.js';
import { inScript, openPopupAt } from '../support/capture.js';
import { askUser, connectedSite, decline, requestFor } from '../support/presenting.js';
import { serveSource } from '../support/source.js';

const [desk, lab] = [makeSigner(), makeSigner()];
const photo = fileCid('photo');
const says = (signer, attribute, value, year = 2021) =>
  attest(signer, { subject: photo, attribute, value, time: `${year}-01-01T00:00:00.000Z` });
const name = says(lab, 'name', 'Quay');
const [drill, fire] = [
  says(desk, 'description', 'Drill', 2020),
  says(desk, 'description', 'Blaze'),
];
const [north, south] = [says(desk, 'location', 'Northside'), says(lab, 'location', 'Southside')];

const VALUES = /Drill|Blaze|Northside|Southside/g;
const CONCERNS = /disagree|corrected|distrusted signer/gi;
const found = (text, pattern) => [...new Set(text.match(pattern))].sort();

/** Runs in the page: the text of every shown element that matches. */
const textsOf = (selector) =>
  [...document.querySelectorAll(selector)].map((node) => node.innerText);

/** What a view says: `summary` and `values` are selectors, and `stale` marks a value that is not current. */
async function readView(page, { summary, values, stale = /Earlier version|Distrusted signer/ }) {
  const text = await textOf(page, summary);
  const rows = values && (await page.evaluate(textsOf, values));
  return {
    mark: /Trusted signer|Distrusted signer|Signed/.exec(text)?.[0],
    concerns: found(text.toLowerCase(), CONCERNS),
    ...(rows && { values: found(rows.filter((row) => !stale.test(row)).join(), VALUES) }),
  };
}

/** Views catch up with a change a moment after it. */
async function expectView(page, where, { values, ...rest }) {
  const expected = { ...rest, ...(where.values && { values }) };
  const check = async () => (assert.deepEqual(await readView(page, where), expected), true);
  await until(check, `${where.summary} to agree`, { timeout: 20_000 });
}

const IN_POPUP = { summary: '.page-file .summary-line', values: '.file-claims > dl > dd' };

test('list, popup, file page, consent and report agree, whoever is trusted', async (t) => {
  const held = [name, drill, fire, north, south];
  const routes = { '/': inScript(drill.credential) };
  const scene = await connectedSite(t, held, { routes });
  const { wallet, options, site } = scene;

  async function expectEverywhere(trust, expected) {
    const changes = [[desk.issuer, { name: 'The desk', trust }]];
    await callWorker(options, 'changeCollection', { name: 'signers', changes });

    await click(options, 'Library');
    await expectView(options, { summary: '.file-list .summary-line' }, expected);
    await click(options, 'Quay');
    await expectView(options, { summary: '.summary', values: '.attributes > div > dd' }, expected);

    await click(options, 'Export');
    await click(options, /^Report/);
    const { bytes } = await wallet.download(() => click(options, 'Save file'));
    site.routes['/report'] = Buffer.from(bytes).toString();
    const report = await wallet.visit(`${site.origin}/report`);
    await expectView(report, { summary: '.finding', values: 'table tr' }, expected);
    await report.close();

    await scene.page.bringToFront();
    const popup = await wallet.popup(scene.page);
    await expectView(popup, { summary: IN_POPUP.summary }, expected);
    await click(popup, 'Quay', { within: '.this-page' });
    await expectView(popup, IN_POPUP, expected);
    await popup.close();

    await askUser(scene, 'request', requestFor(photo), async (consent) => {
      await expectView(consent, { summary: '.summary-line', values: '.candidate' }, expected);
      await decline(consent);
    });
  }

  await expectEverywhere('trusted', {
    mark: 'Trusted signer',
    concerns: ['corrected', 'disagree'],
    values: ['Blaze', 'Northside', 'Southside'],
  });
  await expectEverywhere('distrusted', {
    mark: 'Signed',
    concerns: ['distrusted signer'],
    values: ['Southside'],
  });
});

test('the page, a look-up and the wallet correct and dispute one another', async (t) => {
  const routes = { '/old': inScript([drill.credential, north.credential]) };
  const scene = await connectedSite(t, [name, fire], { routes });
  const { wallet, options, site } = scene;
  await addSource(wallet, options, 'The lab', (await serveSource(t, [south])).origin);

  const { popup } = await openPopupAt(t, wallet, `${site.origin}/old`);
  await click(popup, 'Quay', { within: '.this-page' });
  const values = ['Blaze', 'Northside'];
  await expectView(popup, IN_POPUP, { mark: 'Signed', concerns: ['corrected'], values });
  await click(popup, 'Look up');
  await expectView(popup, IN_POPUP, {
    mark: 'Signed',
    concerns: ['corrected', 'disagree'],
    values: [...values, 'Southside'],
  });
  await click(popup, 'Save all');
  await waitForText(popup, '2 saved');
  await popup.close();

  // The later description is not asked for, and still makes this one an earlier version.
  const example = { credentialSubject: { id: `urn:cid:${photo}`, value: 'Drill' } };
  await scene.page.bringToFront();
  await askUser(scene, 'request', requestFor([], { example }), async (consent) => {
    await waitForText(consent, /Earlier versions: Description[^]*1 of 1 ticked/);
    await decline(consent);
  });
});
