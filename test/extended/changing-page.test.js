// A page that changes, stalls or is left while the popup is open over it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addSource, callWorker, heldCount, setPassphrase, unlock } from '../support/actions.js';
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
      '/forged': inScript(tampered(describing('forged'))),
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
      assert.doesNotMatch(text, /Signed|Saved/);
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
        await waitForText(popup, /1 so far[^]*goes on if you close/);
        assert.equal(await heldCount(library), before + 1);
        await click(popup, 'Cancel');
        await waitForStatus(popup, '1 saved, 0 already held, 0 rejected');
      },
    );

    await t.test('keeps the whole records of a linked file that is cut off', async (t) => {
      const records = Array.from({ length: 20 }, (_, at) => describing(`cut ${at}`));
      let connection;
      site.routes['/cut'] = '<a href="/cut.vc">Credentials</a>';
      site.routes['/cut.vc'] = (_request, response) =>
        void (connection = response).write(JSON.stringify(records).slice(0, -50));
      const { popup } = await openPopupAt(t, wallet, `${site.origin}/cut`);
      await click(popup, 'Save all');
      // Chromium itself may discard bytes that reach it together with the break.
      await waitForText(popup, /[1-9]\d* so far/);
      connection.destroy();
      await waitForStatus(popup, '19 saved, 0 already held, 1 rejected');
      assert.match(await textOf(popup, '.rejections'), /cut\.vc[^]*was cut off/);
    });

    /** Saves a page whose link is answered only on `release`, and closes the popup meanwhile. */
    async function saveAndClose(t, name) {
      let waiting;
      const linked = attest(desk, { subject: fileCid(name), attribute: 'name', value: name });
      Object.assign(site.routes, {
        [`/${name}`]: `${inScript(describing(`near ${name}`))}<a href="/${name}.vc">1</a><a href="/${name}-2.vc">2</a>`,
        [`/${name}.vc`]: (_request, response) => void (waiting = response),
        [`/${name}-2.vc`]: { json: describing(`after ${name}`) },
      });
      const { page, popup } = await openPopupAt(t, wallet, `${site.origin}/${name}`);
      await click(popup, 'Save all');
      const response = await until(() => waiting, 'the link to be opened');
      await popup.close();
      return { page, release: () => response.end(JSON.stringify(linked.credential)) };
    }

    await t.test('goes on saving once closed, and tells of it when opened again', async (t) => {
      const before = await heldCount(library);
      const { page, release } = await saveAndClose(t, 'Ferry');
      const midway = await wallet.popup(page);
      await waitForText(midway, '1 so far');
      await midway.close();
      release();
      await until(async () => (await heldCount(library)) === before + 3, 'the save to end');
      assert.doesNotMatch(JSON.stringify(site.requests), /-extension:/);

      const popup = await wallet.popup(page);
      await waitForStatus(popup, '3 saved, 0 already held, 0 rejected');
      await waitForText(popup, /Ferry\s+Saved\s+Signed/, { selector: '.page-file' });
      await popup.close();
      await wallet.stopWorker();
      await waitForStatus(await wallet.popup(page), '3 saved, 0 already held, 0 rejected');
    });

    await t.test('says that a stopped worker cut a save short, and what it kept', async (t) => {
      const before = await heldCount(library);
      const { page } = await saveAndClose(t, 'Crane');
      await wallet.stopWorker();
      const popup = await wallet.popup(page);
      await waitForText(popup, /1 saved, 0 already held, 0 rejected[^]*stopped this save early/);
      assert.equal(await heldCount(library), before + 1);
    });

    await t.test('opens no link through the page that the tab has gone on to', async (t) => {
      const { page } = await saveAndClose(t, 'Pilot');
      await page.goto(`${site.origin}/feed`);
      await (await wallet.popup(page)).close();
      const tabId = await library.evaluate(
        async () => (await chrome.tabs.query({ active: true }))[0].id,
      );
      const ended = async () => {
        const report = await callWorker(library, 'pageSaveReport', { tabId });
        return report.state === 'done' && report;
      };
      const { tally } = await until(ended, 'the save to end');
      assert.equal(tally.rejections.length, 2);
      for (const { verdict } of tally.rejections)
        assert.match(verdict.message, /left before this link was opened/);
      assert.ok(!site.requests.some(({ url }) => url === '/Pilot-2.vc'));
    });

    await t.test('keeps a look-up while its file is on the page', async (t) => {
      const { page, popup } = await openPopupAt(t, wallet, `${site.origin}/feed`);
      await click(popup, 'Look up');
      await waitForText(popup, 'Example source has 1 record');
      await page.evaluate((cid) => document.body.append(` ${cid}`), `${fileCid('second')}`);
      await waitForText(popup, /named more files since[^]*Example source has 1 record/);
      await page.evaluate(() => document.querySelector('p').remove());
      await until(async () => !(await query(popup, 'Save 1 record')));
    });

    await t.test('keeps of a save that a lock cut short only that it was', async (t) => {
      await setPassphrase(library, 'correct horse battery');
      const before = await heldCount(library);
      const { page } = await saveAndClose(t, 'Tug');
      await callWorker(library, 'lock');
      const kept = await library.evaluate(() => chrome.storage.session.get('saveReports'));
      assert.match(JSON.stringify(kept), /interrupted/);
      assert.doesNotMatch(JSON.stringify(kept), /tally|keys|baf|localhost/);

      const popup = await wallet.popup(page);
      await waitForText(popup, 'stopped this save early');
      await unlock(popup, 'correct horse battery');
      assert.equal(await heldCount(library), before + 1);
    });
  });
});
