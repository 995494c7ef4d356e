import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toBase64 } from '../../src/base/bytes.ts';
import { holderKeyFrom, newHolderSecret } from '../../src/credential/keys/holder-key.ts';
import { ownTrustList } from '../../src/credential/trust-list.ts';
import { callWorker, importCredentials } from '../support/actions.js';
import { click, launchFor, textOf, until, waitForText } from '../support/browser.js';
import { issueCard } from '../support/issue-sd-jwt.js';
import { createIssuer } from '../support/issue-standard.js';
import { askUser, connect, decline, share, untilNoConsent } from '../support/presenting.js';
import { certifiedClient, createAuthority, startVerifier } from '../support/verifier.js';

test('a press card is presented over OpenID4VP', async (t) => {
  const [press, authority] = [createIssuer(), createAuthority()];
  const verifier = await startVerifier(t, press);
  const { origin, answers, requests } = verifier;
  const { host } = new URL(origin);
  const client = certifiedClient('x509_hash', { authority });
  const signed = { client, encrypt: {}, metadata: { client_name: 'The Ministry' } };

  const wallet = await launchFor(t);
  const secret = await newHolderSecret('ES256');
  const { publicJwk: jwk } = await holderKeyFrom('ES256', secret);
  const { page: options } = await importCredentials(wallet, [
    await issueCard(press, { holder: { jwk } }),
  ]);
  const rows = [['key', { algorithm: 'ES256', secret: toBase64(secret) }]];
  await callWorker(options, 'restoreBatch', { table: 'holderKeys', rows });
  const recorded = async () =>
    (await callWorker(options, 'readCollection', { name: 'history' })).length;

  /** Opens a link as the popup and the menus do, and returns the consent window. */
  async function open(more) {
    const link = await verifier.link({ ...signed, by: 'post', ...more });
    const before = requests.length;
    await wallet.allow(origin);
    const destination = { view: 'present', link, foundOn: `${origin}/` };
    await options.bringToFront();
    await options.evaluate(
      (destination) => chrome.storage.session.set({ destination }),
      destination,
    );
    await waitForText(options, new RegExp(`must contact\\s+${host}`));
    assert.equal(requests.length, before);
    await click(options, 'Read the request');
    return wallet.consent();
  }

  async function shareCard(consent) {
    await click(consent, /press.card/i, { within: '.candidate' });
    await share(consent);
  }

  function assertOutletOnly({ card: { claims } }) {
    assert.deepEqual(Object.keys(claims).sort(), ['cnf', 'iat', 'iss', 'outlet', 'vct']);
  }

  await t.test('by a link, though the worker stops and the first delivery fails', async () => {
    const consent = await open();
    await waitForText(consent, /proves no name[^]*calls itself.*The Ministry/);
    assert.equal(await textOf(consent, 'h1'), origin);
    assert.doesNotMatch(await textOf(consent, 'header'), /Harbour Newsroom/);
    await waitForText(consent, 'Harbour Courier');
    await wallet.stopWorker();

    let reply;
    verifier.reply = new Promise((resolve) => (reply = resolve));
    await shareCard(consent);
    await until(() => answers.length === 1, 'the answer');
    assert.equal(await recorded(), 1);
    reply({ status: 500, body: '' });
    await waitForText(consent, 'did not accept it (HTTP 500)');

    verifier.reply = { json: { redirect_uri: `${origin}/?done` } };
    await click(consent, 'Try again');
    await share(consent);
    await waitForText(consent, `${host} has your answer`);
    assertOutletOnly(answers[1]);
    const hasContinued = () => requests.some(({ url }) => url === '/?done');
    assert.equal(hasContinued(), false);
    await click(consent, 'Continue');
    await until(hasContinued, 'the verifier’s page');
    await untilNoConsent(wallet);
    assert.equal(answers.length, 2);
  });

  await t.test('a refusal and a request with no match get the same answer', async () => {
    const diploma = { id: 'card', format: 'dc+sd-jwt', meta: { vct_values: ['urn:diploma'] } };
    const isLent = () =>
      options.evaluate(() => chrome.permissions.contains({ origins: ['http://localhost/*'] }));
    for (const [more, shown] of [
      [{}, 'Harbour Courier'],
      [{ credentials: [diploma] }, 'Nothing in your wallet'],
    ]) {
      await until(async () => !(await isLent()), 'the host’s permission to be given back');
      answers.length = 0;
      const consent = await open(more);
      await waitForText(consent, shown);
      assert.deepEqual(answers, []);
      await decline(consent);
      await until(() => answers.length > 0, 'the refusal');
      assert.deepEqual(answers, [{ error: 'access_denied' }]);
      await untilNoConsent(wallet);
    }
    await until(async () => !(await isLent()), 'the host’s permission to be given back');
  });

  await t.test('by the Digital Credentials API, which a connected site finds', async () => {
    const changes = [['council', ownTrustList('Council', authority.pem)]];
    await callWorker(options, 'changeCollection', { name: 'trustLists', changes });
    const kindOfInterface = (page) =>
      page.evaluate(() =>
        String(window.DigitalCredential).includes('[native code]')
          ? 'native'
          : typeof window.DigitalCredential,
      );
    const before = await kindOfInterface(await wallet.visit(origin));
    assert.notEqual(before, 'function');
    const page = await connect(wallet, origin);
    assert.equal(await kindOfInterface(page), before === 'native' ? before : 'function');
    const { request, judge } = await verifier.digital(signed);
    assert.ok(
      await page.evaluate(
        (one) => window.DigitalCredential.userAgentAllowsProtocol(one),
        request.protocol,
      ),
    );

    const input = { digital: { requests: [request] } };
    const { value } = await askUser({ wallet, page }, 'get', input, async (consent) => {
      await waitForText(consent, 'The request is from Harbour Newsroom');
      await shareCard(consent);
    });
    assert.equal(value.protocol, 'openid4vp-v1-signed');
    assertOutletOnly(await judge(value.data));

    await callWorker(options, 'changeSite', { origin, change: { connected: false } });
    await until(async () => (await kindOfInterface(page)) === before, 'the interface to go');
  });
});
