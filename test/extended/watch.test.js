import assert from 'node:assert/strict';
import { test } from 'node:test';
import { callWorker, heldCount, openView } from '../support/actions.js';
import { makeSigner } from '../support/attest.js';
import { click, find, launchFor, until } from '../support/browser.js';
import { describing, desk, heldAbout, inPre, inScript, tampered } from '../support/capture.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import { serveFor } from '../support/presenting.js';

for (const browser of ['chromium', 'firefox']) {
  test(`a watched site in ${browser}`, browser === 'firefox' ? needsFirefox : {}, async (t) => {
    const routes = {
      '/': `${inScript(describing('first'))}<a href="/credential.json">Proof</a><a href="/data.json">Data</a>`,
      '/framed': `${inPre(describing('top'))}<iframe src="/inner"></iframe>`,
      '/inner': inPre([describing('top'), describing('inner'), describing('inner 2')]),
      '/mixed': inScript([
        describing('stranger', 'Unknown signer', makeSigner('stranger')),
        tampered(describing('forged')),
        { ...describing('unsigned'), proof: undefined },
        describing('trusted'),
      ]),
    };
    const site = await serveFor(t, routes);
    const otherPort = await serveFor(t, routes);
    const wallet = await launchFor(t, { browser });
    const library = await wallet.options();
    const badgeAt = (url) =>
      library.evaluate(async (address) => {
        const { id } = (await chrome.tabs.query({})).find((tab) => tab.url === address);
        return chrome.action.getBadgeText({ tabId: id });
      }, url);
    const untilBadge = (page, text) =>
      until(async () => (await badgeAt(page.url())) === text, `the badge ${text}`);

    await wallet.allow(site.origin);
    const page = await wallet.visit(`${site.origin}/`);

    await t.test('is counted at once, and nothing is fetched or saved', async () => {
      await click(await wallet.popup(page), 'Watch this site');
      await untilBadge(page, '2');
      assert.deepEqual(
        site.requests.filter(({ url }) => url.endsWith('.json')),
        [],
      );
      assert.equal(await heldCount(library), 0);
      assert.equal(
        await page.evaluate(() => 'attestationWallet' in window || 'scanner' in window),
        false,
      );
    });

    await t.test(
      'is counted on each visit, across frames, also after the worker stopped',
      async () => {
        const unwatched = await wallet.visit(`${otherPort.origin}/framed`);
        await wallet.stopWorker();
        await page.bringToFront();
        await page.goto(`${site.origin}/framed`);
        await untilBadge(page, '3');
        assert.equal(await badgeAt(unwatched.url()), '');
      },
    );

    await t.test('counts what arrives late', async () => {
      await page.evaluate(
        (text) => (document.querySelector('pre').textContent = text),
        JSON.stringify(describing('late')),
      );
      await untilBadge(page, '4');
    });

    await t.test('saves by itself only what a trusted signer really signed', async () => {
      await callWorker(library, 'changeCollection', {
        name: 'signers',
        changes: [[desk.issuer, { trust: 'trusted' }]],
      });
      await page.goto(`${site.origin}/mixed`);
      await untilBadge(page, '4');
      assert.equal(await heldCount(library), 0);

      await openView(library, 'Sites');
      await click(library, 'Save trusted signers’ credentials without asking');
      const { captures } = await until(async () => (await heldAbout(library, 'trusted'))[0]);
      assert.equal(captures[0].url, `${site.origin}/mixed`);
      assert.equal(await heldCount(library), 1);

      await page.bringToFront();
      await page.goto(`${site.origin}/framed`);
      await until(async () => (await heldCount(library)) === 4, 'the next visit to be saved');
    });

    await t.test('loses its badge when it is no longer watched', async () => {
      const popup = await wallet.popup(page);
      await click(popup, 'Stop watching');
      await find(popup, 'Watch this site');
      await untilBadge(page, '');
    });
  });
}
