// A page that changes, stalls or is left while the popup is open over it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addSource, heldCount } from '../support/actions.js';
import { attest, fileCid } from '../support/attest.js';
import {
  click,
  launchFor,
  query,
  textOf,
  until,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { describing, desk, inScript, openPopupAt, saveAll, tampered } from '../support/capture.js';
import { inEachBrowser, serveFor } from '../support/presenting.js';
import { serveSource } from '../support/source.js';

inEachBrowser((browser) => {
  test('the popup over a changing page', async (t) => {
    const wallet = await launchFor(t, { browser });
    const library = await wallet.options();
    const source = await serveSource(t, [attest(desk, { subject: fileCid('first') })]);
    await addSource(wallet, library, 'Example source', source.origin);
    const routes = {
      '/': inScript(describing('good')),
      '/forged': inScript(tampered(describing('good'))),
      '/slow': `${inScript(describing('near'))}<a href="/silent.json">Data</a>`,
      '/silent.json': () => {},
      '/feed': `<p>${fileCid('first')}</p>`,
    };
    // Not the source's host, which the wallet may read without a click.
    const site = await serveFor(t, routes, { host: 'localhost' });
    const leave = (page, url) => page.evaluate((url) => void (location.href = url), url);

    await t.test('shows no verdict or tally of one page as the next one’s', async (t) => {
      const { page, popup } = await openPopupAt(t, wallet, site.origin);
      await saveAll(popup);
      await leave(page, `${site.origin}/forged`);
      // Only Chromium lets the wallet read on after a navigation within the origin.
      const heading = browser === 'firefox' ? 'gone on to another page' : '1 fails its checks';
      const text = await waitForText(popup, heading, { selector: '.this-page' });
      assert.match(text, /save from the page before:\s+1 saved/);
      assert.doesNotMatch(text, /Verified/);
    });

    await t.test('offers nothing for an origin that the tab has left', async (t) => {
      const { page, popup } = await openPopupAt(t, wallet, site.origin);
      await waitForText(popup, /Connect this site[^]*Save all/);
      await leave(page, (await serveFor(t, {}, { host: 'localhost' })).origin);
      await until(async () => !/Connect this site|Save all/.test(await textOf(popup)));
    });

    await t.test(
      'saves what it has without waiting for a silent link, and can be cancelled',
      async (t) => {
        const before = await heldCount(library);
        const { popup } = await openPopupAt(t, wallet, `${site.origin}/slow`);
        await click(popup, 'Save all');
        await waitForText(popup, /1 so far[^]*closing it stops the save/);
        assert.equal(await heldCount(library), before + 1);
        await click(popup, 'Cancel');
        await waitForStatus(popup, '1 saved, 0 already held, 0 rejected');
      },
    );

    await t.test('keeps a look-up while its file is on the page', async (t) => {
      const { page, popup } = await openPopupAt(t, wallet, `${site.origin}/feed`);
      await click(popup, 'Look up');
      await waitForText(popup, 'Example source has 1 record');
      await page.evaluate((cid) => document.body.append(` ${cid}`), `${fileCid('second')}`);
      await waitForText(popup, /named more files since[^]*Example source has 1 record/);
      await page.evaluate(() => document.querySelector('p').remove());
      await until(async () => !(await query(popup, 'Save 1 record')));
    });
  });
});
