import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { openView } from '../support/actions.js';
import { violationsOn } from '../support/axe.js';
import { click, find, inBothSchemes, textOf, waitForText } from '../support/browser.js';
import { issueCard, PRESS_CARD } from '../support/issue-sd-jwt.js';
import { createIssuer } from '../support/issue-standard.js';
import { decodedLayersOf } from '../support/leaks.js';
import {
  askUser,
  CHALLENGE,
  connect,
  connectedSite,
  decline,
  serveFor,
  share,
} from '../support/presenting.js';

/** The consent window without its title bar. A headless browser ignores the size that it asks for. */
const WINDOW = { width: 580, height: 680 };

const claims = {
  given_name: 'Amara',
  family_name: 'Okonkwo',
  birth_date: '1990-04-12',
  outlet: 'Harbour Courier',
  role: 'Photographer',
};
const token = await issueCard(createIssuer(), {
  holder: createIssuer(),
  claims: { ...claims, address: undefined, beats: undefined, exp: 4102444800 },
  frame: { _sd: Object.keys(claims) },
});
const card = {
  '@context': 'https://www.w3.org/ns/credentials/v2',
  type: 'EnvelopedVerifiableCredential',
  id: `data:application/dc+sd-jwt,${token}`,
};

function digital(wanted) {
  const credentials = [
    { id: 'card', format: 'dc+sd-jwt', meta: { vct_values: [PRESS_CARD] }, ...wanted },
  ];
  const data = {
    response_type: 'vp_token',
    response_mode: 'dc_api',
    nonce: CHALLENGE,
    dcql_query: { credentials },
  };
  return { digital: { requests: [{ protocol: 'openid4vp-v1-unsigned', data }] } };
}

function valuesIn(document) {
  const text = decodedLayersOf(document);
  return Object.values(claims).filter((value) => text.includes(value));
}

async function tickedClaims(page) {
  await waitForText(page, 'Always leaves with this credential');
  return page.$$eval('.claim-ticks label:has(:checked)', (all) =>
    all.map((label) => label.innerText).sort(),
  );
}

const tick = (page, name) => click(page, name, { within: '.candidate' });

test('a press card leaves claim by claim', async (t) => {
  const other = await serveFor(t);
  const scene = await connectedSite(t, [card]);
  const { wallet, site, options } = scene;

  await t.test('through the page API, without a claim that the site asked for', async () => {
    const example = { vct: PRESS_CARD, outlet: '', family_name: '' };
    const credentialQuery = { example, reason: 'Show that you are accredited' };
    const request = { query: { type: 'QueryByExample', credentialQuery }, challenge: CHALLENGE };
    const { value } = await askUser(scene, 'request', request, async (consent) => {
      await consent.setViewport(WINDOW);
      assert.deepEqual(await tickedClaims(consent), []);
      await waitForText(consent, 'No credential is ticked.');
      assert.match(await textOf(consent), /Always leaves[^]*Valid until[^]*2100[^]*Holder key/);
      await waitForText(consent, 'Two sites can tell that it is the same credential');
      await waitForText(consent, 'Not in this wallet, so you cannot prove');
      await tick(consent, 'Press card');
      assert.deepEqual(await tickedClaims(consent), ['Family name', 'Outlet']);
      await tick(consent, 'Family name');
      await waitForText(consent, 'The site asked for Family name. It will not get that');
      const overflow = () => document.documentElement.scrollHeight - innerHeight;
      assert.equal(await consent.evaluate(overflow), 0);
      await inBothSchemes(consent, async () => assert.deepEqual(await violationsOn(consent), []));
      await share(consent);
    });
    assert.deepEqual(valuesIn(value), ['Harbour Courier']);
  });

  await t.test('by DCQL, to a second site that tests a value', async () => {
    const second = { wallet, page: await connect(wallet, other.origin) };
    const wanted = { claims: [{ path: ['role'], values: ['Photographer'] }] };
    await askUser(second, 'get', digital(wanted), async (consent) => {
      await waitForText(consent, '1 credential matches, but is not offered');
      await decline(consent);
    });

    const request = digital({ ...wanted, require_cryptographic_holder_binding: false });
    const { value } = await askUser(second, 'get', request, async (consent) => {
      await waitForText(consent, `You have already shown it to ${site.origin}.`);
      await tick(consent, 'Press card');
      assert.deepEqual(await tickedClaims(consent), ['Role']);
      await find(consent, 'Share', { usable: true });
      await tick(consent, 'Role');
      await waitForText(consent, 'The site’s request depends on Role');
      assert.ok(await (await find(consent, 'Share')).evaluate((button) => button.disabled));
      await tick(consent, 'Role');
      await share(consent);
    });
    assert.deepEqual(valuesIn(value), ['Photographer']);
  });

  await t.test('as a file, while an export says that it reveals everything', async () => {
    await click(options, 'Library', { within: 'nav' });
    await click(options, 'Press card');
    await click(options, 'Share as a file');
    assert.deepEqual(await tickedClaims(options), []);
    await tick(options, 'Given name');
    const file = await wallet.download(() => click(options, 'Save presentation'));
    assert.deepEqual(valuesIn(await readFile(file.path, 'utf8')), ['Amara']);

    await click(options, 'Export');
    await click(options, 'Report');
    await click(options, 'Save file');
    await waitForText(options, 'the report prints them all');
    const report = await wallet.download(() => click(options, 'Save anyway'));
    assert.doesNotMatch(await readFile(report.path, 'utf8'), /data:application/);
  });

  await t.test('and the history names the claims that left', async () => {
    await openView(options, 'Sharing history');
    for (const name of ['Outlet', 'Role', 'Given name'])
      await waitForText(options, new RegExp(`Claims that you ticked: ${name}$`, 'm'));
    assert.match(await textOf(options), /Left with it: .*Holder key/);
  });
});
