import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pack } from '../../src/messaging/wire.ts';
import { callWorker, importCredentials, openView } from '../support/actions.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { click, find, launchFor, query, until, waitForText } from '../support/browser.js';
import { createIssuer, draft, issue, statusEntry } from '../support/issue-standard.js';
import { playerRoutes } from '../support/player.js';
import {
  askUser,
  BLANK_PAGE,
  connect,
  connectedSite,
  consentWindows,
  decline,
  hasApi,
  inEachBrowser,
  outcomeOf,
  requestFor,
  serveFor,
  share,
  start,
  untilApi,
  untilNoConsent,
} from '../support/presenting.js';

const photo = fileCid('photo');
const held = [attest(makeSigner('desk'), { subject: photo })];
const REQUEST = requestFor(photo);

/** Notes every sign of the wallet that a page could listen or look for. */
const LOOKOUT = `${BLANK_PAGE}<script>
  window.signs = [];
  for (const name of ['ready', 'connected', 'disconnected', 'outcome'])
    addEventListener('attestationwallet:' + name, () => signs.push(name));
  window.look = () => {
    const detail = JSON.stringify({ id: 1, kind: 'vcalm', text: '{}' });
    dispatchEvent(new CustomEvent('attestationwallet:ask', { detail }));
    if ('attestationWallet' in window) signs.push('api');
    if (Object.hasOwn(navigator.credentials, 'get')) signs.push('get');
    return signs;
  };
</script>`;

/** Stands in for the browser's own `get`, from before the site is connected. */
const ECHO = `${BLANK_PAGE}<script>
  CredentialsContainer.prototype.get = function (options) { return { receiver: this, options }; };
</script>`;

async function assertRefused(frame, why) {
  await untilApi(frame);
  for (const [method, input] of [
    ['request', REQUEST],
    ['store', held[0].credential],
  ]) {
    const { error, message } = await outcomeOf(frame, method, input);
    assert.equal(error, 'SecurityError');
    assert.match(message, why);
  }
}

const frameAt = (page, url) => until(() => page.frames().find((frame) => frame.url() === url), url);

inEachBrowser((browser) => {
  test('what a connected site is refused', async (t) => {
    const scene = await connectedSite(t, held, {
      browser,
      routes: { '/': ECHO, '/lookout': LOOKOUT },
    });
    const { wallet, site, page } = scene;

    await t.test(
      'no match, declining and closing look alike, and all wait for the user',
      async () => {
        const noMatch = await start(page, 'request', requestFor(fileCid('not held')));
        const consent = await wallet.consent();
        await waitForText(consent, 'Nothing in your wallet answers this');
        assert.equal(
          await (await find(consent, 'Share')).evaluate(({ disabled }) => disabled),
          true,
        );
        assert.equal(await noMatch.peek(), null);
        await decline(consent);
        const outcome = await noMatch.outcome();
        await untilNoConsent(wallet);

        assert.equal(outcome.error, 'NotAllowedError');
        assert.deepEqual(await askUser(scene, 'request', REQUEST, decline), outcome);
        assert.deepEqual(
          await askUser(scene, 'request', REQUEST, (window) => window.close()),
          outcome,
        );
      },
    );

    await t.test('a malformed request and a foreign domain', async () => {
      const errorOf = async (...call) => (await outcomeOf(page, ...call)).error;
      assert.equal(await errorOf('request', { ...REQUEST, challenge: '' }), 'TypeError');
      assert.equal(await errorOf('request', null), 'TypeError');
      assert.equal(await errorOf('store', 42), 'TypeError');
      assert.equal(
        await errorOf('request', { ...REQUEST, domain: 'bank.example' }),
        'SecurityError',
      );
    });

    await t.test('passkey and other calls pass through untouched', async () => {
      const untouched = await page.evaluate(async () => {
        const asking = (protocol, format) => ({
          requests: [{ protocol, data: { dcql_query: { credentials: [{ id: 'a', format }] } } }],
        });
        const licenceAndPerhapsFile = {
          response_type: 'vp_token',
          response_mode: 'dc_api',
          nonce: 'n',
          dcql_query: {
            credentials: [
              { id: 'licence', format: 'mso_mdoc' },
              { id: 'file', format: 'ldp_vc' },
            ],
            credential_sets: [{ options: [['licence']] }, { options: [['file']], required: false }],
          },
        };
        const publicKey = { challenge: new Uint8Array(16) };
        const calls = [
          undefined,
          { publicKey, mediation: 'conditional' },
          { password: true },
          { digital: asking('openid4vp-v1-signed', 'ldp_vc') },
          { digital: asking('openid4vp-v1-unsigned', 'mso_mdoc') },
          {
            digital: {
              requests: [{ protocol: 'openid4vp-v1-unsigned', data: licenceAndPerhapsFile }],
            },
          },
          { publicKey, digital: asking('openid4vp-v1-unsigned', 'ldp_vc') },
        ];
        const { credentials } = navigator;
        const passes = (call) => {
          const { receiver, options } = credentials.get(call);
          return receiver === credentials && options === call;
        };
        return [Object.hasOwn(credentials, 'get'), ...calls.map(passes)];
      });
      assert.deepEqual(untouched, Array(8).fill(true));
    });

    await t.test('a frame inside another origin, at any depth', async () => {
      const outer = await serveFor(t, { '/': `<iframe src="${site.origin}/next"></iframe>` });
      const embedding = await wallet.visit(outer.origin);
      await assertRefused(await frameAt(embedding, `${site.origin}/next`), /another origin/);
      site.routes['/sandwich'] = `<iframe src="${outer.origin}/"></iframe>`;
      await embedding.goto(`${site.origin}/sandwich`);
      await assertRefused(await frameAt(embedding, `${site.origin}/next`), /another origin/);
      await embedding.close();
    });

    await t.test('an opaque origin', async () => {
      const headers = { 'content-security-policy': 'sandbox allow-scripts' };
      site.routes['/upload'] = { headers, body: BLANK_PAGE };
      const sandboxed = await wallet.visit(`${site.origin}/upload`);
      await assertRefused(sandboxed, /opaque/);
      await sandboxed.close();
    });

    await t.test('another port, and another subdomain, see no trace of the wallet', async () => {
      const named = await serveFor(t, { '/': LOOKOUT }, { host: 'news.localhost' });
      const otherPort = await serveFor(t, { '/': LOOKOUT });
      const subdomain = await wallet.visit(named.origin.replace('news.', 'old.news.'));
      await connect(wallet, named.origin);
      await subdomain.reload();
      const strangers = [subdomain, await wallet.visit(otherPort.origin)];
      for (const stranger of strangers) await stranger.evaluate(() => window.look());
      // Loaded last: once this one has heard from the wallet, the others would have too.
      const known = await wallet.visit(`${site.origin}/lookout`);
      await until(() =>
        known.evaluate(() => window.signs.includes('ready') && window.signs.includes('connected')),
      );
      for (const stranger of strangers)
        assert.deepEqual(await stranger.evaluate(() => window.look()), []);
    });

    await t.test(
      'disconnecting takes effect in open tabs, and so does connecting again',
      async () => {
        await page.evaluate(() => void (window.kept = window.attestationWallet));
        const waiting = await start(page, 'request', REQUEST);
        await click(await wallet.consent(), 'Disconnect');
        assert.equal((await waiting.outcome()).error, 'SecurityError');
        await untilNoConsent(wallet);
        await until(async () => !(await hasApi(page)), 'the page API to go');
        const viaKept = (request) => window.kept.request(request).catch(({ name }) => name);
        assert.equal(await page.evaluate(viaKept, REQUEST), 'SecurityError');
        assert.deepEqual(
          await (await wallet.visit(`${site.origin}/lookout`)).evaluate(() => window.look()),
          [],
        );

        await (await connect(wallet, site.origin)).close();
        await untilApi(page);
        assert.ok((await askUser(scene, 'request', REQUEST)).value.proof);
      },
    );

    await t.test('an origin marked by a mere link, until the user clears the mark', async () => {
      await page.goto(`${site.origin}/id_/http://x`);
      await assertRefused(page, /replays web archives/);
      await page.goto(site.origin);
      await assertRefused(page, /replays web archives/);
      await openView(scene.options, 'Sites');
      await click(scene.options, 'Clear replay mark');
      await waitForText(scene.options, 'any archived page could ask in its name');
      await click(scene.options, 'Clear replay mark', { within: 'dialog' });
      await until(async () => !(await query(scene.options, 'Clear replay mark')));
      assert.ok((await askUser(scene, 'request', REQUEST)).value.proof);
    });

    await t.test('the whole of an origin, once it has been seen to replay an archive', async () => {
      site.routes['/archive'] = '<replay-web-page source="a.wacz"></replay-web-page>';
      // Opened first, or Firefox puts the tab in the consent window, which is about to close.
      const archive = await wallet.browser.newPage();
      await page.bringToFront();
      const waiting = await start(page, 'request', REQUEST);
      await wallet.consent();
      await archive.goto(`${site.origin}/archive`);
      assert.equal((await waiting.outcome()).error, 'SecurityError');
      await page.reload();
      await assertRefused(page, /replays web archives/);
      await waitForText(await wallet.popup(page), 'This site replays web archives');
    });

    await untilNoConsent(wallet);
  });
});

test('an insecure origin is refused, and the popup says why', async (t) => {
  const wallet = await launchFor(t, {
    args: ['--host-resolver-rules=MAP plain.test 127.0.0.1, MAP * ~NOTFOUND'],
  });
  const site = await serveFor(t, {}, { host: 'plain.test' });
  const page = await connect(wallet, site.origin);
  await assertRefused(page, /HTTPS/);
  await waitForText(await wallet.popup(page), 'does not use HTTPS');
});

inEachBrowser((browser) => {
  test('an origin with a replay’s service worker is refused, and no other', async (t) => {
    const wallet = await launchFor(t, { browser });
    const { '/ui.js': ui, '/replay/sw.js': wabac } = playerRoutes();
    const ask = (page) => outcomeOf(page, 'request', {});
    async function withWorker(script) {
      const { origin } = await serveFor(t, { [script.split('?')[0]]: '// A worker' });
      const page = await connect(wallet, origin);
      await page.evaluate((url) => navigator.serviceWorker.register(url).then(() => {}), script);
      return page;
    }

    await assertRefused(await withWorker('/replay/sw.js'), /replays web archives/);
    await assertRefused(await withWorker('/static/sw.js?replayPrefix='), /replays web archives/);
    // The request is read, so the origin was not refused.
    assert.equal((await ask(await withWorker('/sw.js'))).error, 'TypeError');

    // The standalone player runs before the site is connected, so only its worker can tell of it.
    const standalone = await serveFor(t, {
      '/player': '<!doctype html><script src="/ui.js"></script><replay-app-main></replay-app-main>',
      '/ui.js': ui,
      '/sw.js': wabac,
    });
    const player = await wallet.visit(`${standalone.origin}/player`);
    await until(() =>
      player.evaluate(() => navigator.serviceWorker.controller !== null).catch(() => false),
    );
    await player.close();
    await assertRefused(await connect(wallet, `${standalone.origin}/next`), /replays web archives/);
  });
});

test('a frame that hides its origin’s service workers is refused, and marks nothing', async (t) => {
  const { page, site, options } = await connectedSite(t, held, {
    routes: { '/inner': BLANK_PAGE },
  });
  await page.evaluate(() => {
    const frame = Object.assign(document.createElement('iframe'), { src: '/inner' });
    document.body.append(frame);
    return frame.contentWindow.navigator.serviceWorker.controller;
  });
  const frame = await page.waitForFrame(`${site.origin}/inner`);
  await assertRefused(frame, /cannot check from this frame/);
  assert.equal((await callWorker(options, 'site', { origin: site.origin })).replays, false);
});

test('messages from a content script', async (t) => {
  const scene = await connectedSite(t, held);
  const { wallet, site, page, options } = scene;
  const inContentScript = (call, input) =>
    options.evaluate(
      async (url, message) => {
        const [{ id: tabId }] = await chrome.tabs.query({ url });
        const func = (sent) => chrome.runtime.sendMessage(sent);
        return (
          await chrome.scripting.executeScript({ target: { tabId }, func, args: [message] })
        )[0].result;
      },
      `${site.origin}/*`,
      { call, input: pack(input ?? {}) },
    );
  const assertUnknown = async (calls) => {
    for (const [call, input] of Object.entries(calls))
      assert.equal((await inContentScript(call, input)).error?.code, 'unknown-call', call);
  };
  assert.deepEqual(await inContentScript('greet'), { output: true });
  const keys = [`${photo}`];
  const [{ id: heldId }] = (await callWorker(options, 'credentials', { keys })).items;

  await t.test('cannot read the wallet', async () => {
    const reads = {
      listFiles: {},
      credentialsInFull: { keys },
      readCollection: { name: 'identities' },
      backupRows: { table: 'evidence' },
      preview: { credentials: [held[0].bytes] },
      shareable: { keys },
      outgoingJson: { id: heldId },
      shareAsFile: { choices: [{ id: heldId }], audience: {} },
      sites: {},
      lockState: {},
    };
    await assertUnknown(reads);
    for (const [call, input] of Object.entries(reads))
      assert.ok(await callWorker(options, call, input), call);
  });

  await t.test('cannot approve a request, even knowing its id', async () => {
    const waiting = await start(page, 'request', REQUEST);
    const consent = await wallet.consent();
    const { queues } = await consent.evaluate(() => chrome.storage.session.get('queues'));
    const [
      {
        windowId,
        ids: [id],
      },
    ] = queues;
    await assertUnknown({
      requestQueue: { windowId },
      reviewRequest: { id },
      shareWithSite: { id, choices: [{ id: heldId }] },
      acceptOffer: { id },
      changeSite: { origin: 'https://other.example', change: { connected: true } },
    });
    assert.equal(await waiting.peek(), null);
    assert.equal((await consentWindows(wallet)).length, 1);
    await share(consent);
    assert.ok((await waiting.outcome()).value);
  });

  await t.test('cannot make the worker fetch', async () => {
    const issuer = createIssuer();
    const url = `${site.origin}/status`;
    const credentialSubject = { id: 'urn:example:card' };
    const card = await issue(
      issuer,
      draft(issuer, { credentialSubject, credentialStatus: statusEntry(url, 1) }),
    );
    await importCredentials(wallet, [card]);
    const [{ id }] = (await callWorker(options, 'credentials', { keys: [credentialSubject.id] }))
      .items;
    const fetches = () => site.requests.filter((request) => request.url === '/status').length;

    await assertUnknown({
      checkOnline: { ids: [id] },
      save: { offers: [] },
      changeCollection: { name: 'settings', changes: [['checkOnline', true]] },
    });
    await inContentScript('greet', { url });
    await askUser(scene, 'store', card, async (consent) => {
      await waitForText(consent, 'Could not check');
      await decline(consent);
    });
    assert.equal(fetches(), 0);
    await callWorker(options, 'checkOnline', { ids: [id] });
    assert.equal(fetches(), 1);
  });
});
