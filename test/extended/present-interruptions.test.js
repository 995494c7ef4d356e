import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  callWorker,
  openView,
  saveBackup,
  setPassphrase,
  submitBackup,
} from '../support/actions.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { click, find, launchFor, until, waitForText } from '../support/browser.js';
import {
  askUser,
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
const held = [attest(makeSigner('desk'), { subject: photo, value: 'Harbour' })];
const REQUEST = requestFor(photo);

inEachBrowser((browser) => {
  test('a request is always answered', async (t) => {
    const scene = await connectedSite(t, held, { browser });
    const { wallet, site, page, options } = scene;
    const sharings = async () =>
      (await callWorker(options, 'readCollection', { name: 'history' })).length;
    const openTab = async () => {
      const tab = await wallet.visit(site.origin);
      await untilApi(tab);
      return tab;
    };

    await t.test('when the worker is stopped while consent is open', async () => {
      const stopping = (decide) => async (consent) => {
        await waitForText(consent, 'Harbour');
        await wallet.stopWorker();
        await decide(consent);
      };
      const { value } = await askUser(scene, 'request', REQUEST, stopping(share));
      assert.deepEqual(value.verifiableCredential, [held[0].credential]);
      const closed = await askUser(
        scene,
        'request',
        REQUEST,
        stopping((consent) => consent.close()),
      );
      assert.equal(closed.error, 'NotAllowedError');
    });

    await t.test('closing the tab or navigating away cancels it', async () => {
      const before = await sharings();
      for (const leave of [(tab) => tab.close(), (tab) => tab.goto(`${site.origin}/next`)]) {
        const tab = await openTab();
        await start(tab, 'request', REQUEST);
        await waitForText(await wallet.consent(), 'Harbour');
        await leave(tab);
        await untilNoConsent(wallet);
      }
      assert.equal(await sharings(), before);
    });

    await t.test('a frame of the same origin may ask, and removing it cancels', async () => {
      site.routes['/framed'] = '<iframe src="/next"></iframe>';
      const tab = await wallet.visit(`${site.origin}/framed`);
      const frame = await until(() => tab.frames()[1]);
      await untilApi(frame);
      await start(frame, 'request', REQUEST);
      await waitForText(await wallet.consent(), 'Harbour');
      await tab.evaluate(() => document.querySelector('iframe').remove());
      await untilNoConsent(wallet);
      await tab.close();
    });

    await t.test('the page API works after back and forward', async () => {
      const tab = await openTab();
      const left = await start(tab, 'request', REQUEST);
      await wallet.consent();
      await tab.goto(`${site.origin}/next`);
      await untilNoConsent(wallet);
      for (const [step, path] of [
        [-1, '/'],
        [1, '/next'],
      ]) {
        await tab.evaluate((by) => void setTimeout(() => history.go(by)), step);
        await until(async () => (await tab.evaluate(() => location.pathname)) === path, path);
        await untilApi(tab);
        // Only a page that came from the back/forward cache remembers having asked.
        if (step < 0 && (await tab.evaluate(() => 'outcomes' in window)))
          assert.equal((await left.outcome()).error, 'NotAllowedError');
        assert.ok((await askUser({ wallet, page: tab }, 'request', REQUEST)).value.proof);
      }
      await tab.close();
    });

    await t.test(
      'requests share one window, and each answer goes to its own document',
      async () => {
        const other = await openTab();
        const first = await start(page, 'request', requestFor(photo, { reason: 'First' }));
        const consent = await wallet.consent();
        const second = await start(other, 'request', {
          ...requestFor(photo, { reason: 'Second' }),
          challenge: 'two',
        });
        await waitForText(consent, /1 of 2[^]*First/);
        assert.equal((await consentWindows(wallet)).length, 1);
        await decline(consent);
        assert.equal((await first.outcome()).error, 'NotAllowedError');
        await waitForText(consent, 'Second');
        assert.equal(await second.peek(), null);
        await share(consent);
        assert.equal((await second.outcome()).value.proof.challenge, 'two');
        await untilNoConsent(wallet);
      },
    );

    await t.test('an eleventh waiting request is refused at once', async () => {
      const waiting = [];
      while (waiting.length < 10) waiting.push(await start(page, 'request', REQUEST));
      const consent = await wallet.consent();
      await waitForText(consent, '1 of 10');
      assert.match((await outcomeOf(page, 'request', REQUEST)).message, /Too many/);
      await consent.close();
      for (const call of waiting) assert.equal((await call.outcome()).error, 'NotAllowedError');
    });

    await t.test(
      'Share is disabled when it appears, for each request anew, and when raised',
      async () => {
        const first = await start(page, 'request', REQUEST);
        const consent = await wallet.consent();
        const second = await start(page, 'request', requestFor(photo, { reason: 'Second' }));
        await waitForText(consent, '1 of 2');
        await find(consent, 'Share', { usable: true });
        // Clicks from within the page, in the very task in which the next request is drawn.
        await consent.evaluate(() => {
          new MutationObserver((_, observer) => {
            if (!document.querySelector('blockquote')) return;
            observer.disconnect();
            const button = document.querySelector('footer .primary');
            window.ignored = button.disabled;
            button.click();
          }).observe(document.body, { childList: true, subtree: true });
        });
        await share(consent);
        assert.ok((await first.outcome()).value);
        await find(consent, 'Share', { usable: true });
        assert.equal(await until(() => consent.evaluate(() => window.ignored)), true);
        const isDisabledBy = (name) =>
          consent.evaluate(async (name) => {
            dispatchEvent(new Event(name));
            await new Promise((drawn) => setTimeout(drawn));
            return document.querySelector('footer .primary').disabled;
          }, name);
        const point = (type) =>
          consent.evaluate((type) => {
            document.documentElement.dispatchEvent(new PointerEvent(type));
            return performance.now();
          }, type);

        await point('pointerleave');
        assert.equal(await isDisabledBy('focus'), true, 'a first focus, as from behind a cover');
        await find(consent, 'Share', { usable: true });
        assert.equal(await isDisabledBy('blur'), true, 'before any focus can come late');
        const since = await point('pointermove');
        // No focus follows, and it arms all the same.
        await find(consent, 'Share', { usable: true });
        await until(() => consent.evaluate((since) => performance.now() - since > 800, since));
        assert.equal(await isDisabledBy('focus'), false, 'the click of a resting pointer');
        await decline(consent);
        assert.equal((await second.outcome()).error, 'NotAllowedError');
        await untilNoConsent(wallet);
      },
    );

    await t.test('an OpenID4VP request can be aborted', async () => {
      await page.evaluate(() => {
        const dcql_query = { credentials: [{ id: 'any', format: 'ldp_vc' }] };
        const data = { response_type: 'vp_token', response_mode: 'dc_api', nonce: 'n', dcql_query };
        const digital = { requests: [{ protocol: 'openid4vp-v1-unsigned', data }] };
        const { signal } = (window.asking = new AbortController());
        window.aborted = navigator.credentials.get({ digital, signal }).catch(({ name }) => name);
      });
      await waitForText(await wallet.consent(), 'Harbour');
      assert.equal(
        await page.evaluate(() => (window.asking.abort(), window.aborted)),
        'AbortError',
      );
      await untilNoConsent(wallet);
    });
  });
});

test('a restored site is offered for reconnection, and knows the holder again', async (t) => {
  const scene = await connectedSite(t, held);
  const { site } = scene;
  const { holder } = (await askUser(scene, 'request', REQUEST)).value;
  const backup = await saveBackup(scene.wallet, scene.options, 'correct horse battery');
  await scene.wallet.quit();

  const wallet = await launchFor(t);
  const options = await wallet.options();
  await submitBackup(options, backup, 'correct horse battery');
  await until(async () => (await callWorker(options, 'listFiles', {})).items.length > 0);
  const page = await wallet.visit(site.origin);
  await openView(options, 'Sites');
  await waitForText(options, 'no longer lets the wallet reach this site');
  assert.equal(await hasApi(page), false);
  await wallet.allow(site.origin);
  assert.equal((await callWorker(options, 'site', { origin: site.origin })).permitted, false);
  await click(options, 'Reconnect');
  await untilApi(page);
  assert.equal((await askUser({ wallet, page }, 'request', REQUEST)).value.holder, holder);

  await click(options, 'Remove');
  await waitForText(options, 'No site is connected or watched');
  assert.deepEqual((await options.evaluate(() => chrome.permissions.getAll())).origins, []);
  assert.deepEqual(
    await options.evaluate(() => chrome.scripting.getRegisteredContentScripts()),
    [],
  );

  await submitBackup(options, backup, 'correct horse battery');
  await waitForText(options, 'was left out, because you had removed it');
  assert.deepEqual(await callWorker(options, 'sites'), []);
});

test('connecting is finished by the worker when the prompt closes the popup', async (t) => {
  const wallet = await launchFor(t);
  const { origin } = await serveFor(t);
  const [page, options] = [await wallet.visit(origin), await wallet.options()];
  await wallet.allow(origin);
  await options.evaluate(async (origin) => {
    const siteIntent = { origin, change: { connected: true }, at: Date.now() };
    await Promise.all([
      chrome.storage.session.set({ siteIntent }),
      chrome.permissions.request({ origins: ['http://127.0.0.1/*'] }),
    ]);
  }, origin);
  await untilApi(page);
});

test('a site keeps its page API when the scripts are lost while the wallet is locked', async (t) => {
  const { wallet, page, options } = await connectedSite(t, held);
  await setPassphrase(options, 'correct horse battery');
  await callWorker(options, 'lock');
  await wallet.allow('http://localhost');
  // As an update would leave it. A change of permissions then wakes the worker, as the update does.
  await options.evaluate(async () => {
    await Promise.all([
      chrome.scripting.unregisterContentScripts(),
      chrome.permissions.request({ origins: ['http://localhost/*'] }),
    ]);
  });
  await until(() =>
    options.evaluate(async () => (await chrome.scripting.getRegisteredContentScripts()).length),
  );
  await page.reload();
  await untilApi(page);
  const stranger = await wallet.visit((await serveFor(t)).origin);
  assert.equal(
    (await askUser({ wallet, page }, 'request', REQUEST, decline)).error,
    'NotAllowedError',
  );
  assert.equal(await hasApi(stranger), false);
});
