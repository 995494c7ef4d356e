import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  callWorker,
  chooseInMenu,
  setPassphrase,
  unlock,
  waitForReport,
} from '../support/actions.js';
import { fileCid } from '../support/attest.js';
import { click, launchFor, query, until, waitForStatus, waitForText } from '../support/browser.js';
import { describing, heldAbout, inPre } from '../support/capture.js';
import { playerRoutes, ranged } from '../support/player.js';
import { buildWacz } from '../support/wacz.js';
import { serveFor } from '../support/presenting.js';

const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);
const CLIP = Buffer.from('a recording');
const ONE_SAVED = '1 saved, 0 already held, 0 rejected';

test('the context menu', async (t) => {
  const wacz = buildWacz([
    { url: 'https://news.example/', body: '<img src="/archived.png">' },
    {
      url: 'https://news.example/archived.png',
      type: 'image/png',
      body: Buffer.concat([PNG, PNG]),
    },
  ]);
  const site = await serveFor(t, {
    ...playerRoutes(),
    '/': inPre(describing('selected', 'Two  spaces')),
    '/own': { json: describing('own') },
    '/locked': { json: describing('locked') },
    '/photo.png': PNG,
    '/shown.png': { headers: { 'content-type': 'image/png' }, body: Buffer.concat([PNG, CLIP]) },
    '/clip.webm': CLIP,
    '/memo': { headers: { 'content-type': 'application/pdf' }, body: '%PDF-1.4\n' },
    '/replayed':
      '<script src="/ui.js"></script><replay-web-page source="/a.wacz" url="https://news.example/"></replay-web-page>',
    '/a.wacz': ranged(wacz),
  });
  const elsewhere = await serveFor(
    t,
    { '/far.json': { json: describing('far') } },
    { host: 'localhost' },
  );
  const wallet = await launchFor(t);
  const library = await wallet.options();
  const page = await wallet.visit(`${site.origin}/?token=secret`);

  const choose = (...choice) => chooseInMenu(wallet, page, ...choice);
  const fromStart = (name, body) =>
    t.test(name, async () => {
      await click(library, 'Library');
      await body();
    });

  await fromStart('saves a selection, with its white space', async () => {
    await page.evaluate(() => getSelection().selectAllChildren(document.body));
    await choose('menuSaveSelection', {
      selectionText: JSON.stringify(describing('selected', 'Two  spaces')).replace('  ', ' '),
    });
    await waitForStatus(library, ONE_SAVED);
    assert.equal((await heldAbout(library, 'selected'))[0].captures[0].url, `${site.origin}/`);
  });

  await fromStart('saves a link through its page', async () => {
    await choose('menuSaveLink', { linkUrl: `${site.origin}/own` });
    await waitForStatus(library, ONE_SAVED);
  });

  await fromStart(
    'asks before it saves a link to another host, and gives the access back',
    async () => {
      await choose('menuSaveLink', { linkUrl: `${elsewhere.origin}/far.json` });
      await waitForText(library, 'needs access to localhost');
      assert.deepEqual(elsewhere.requests, []);
      await wallet.allow(elsewhere.origin);
      await click(library, 'Download and save');
      await waitForStatus(library, ONE_SAVED);
      await until(() =>
        library.evaluate(async () => (await chrome.permissions.getAll()).origins.length === 0),
      );
    },
  );

  await fromStart('checks an image in a tab that shows only that image', async () => {
    await page.goto(`${site.origin}/photo.png`);
    await choose('menuCheckImage', { srcUrl: page.url() });
    await waitForReport(library, `${fileCid(PNG)}`);
  });

  await fromStart('opens the form that attests an image, and signs only on a click', async () => {
    await page.goto(site.origin);
    await choose('menuAttestImage', { srcUrl: `${site.origin}/photo.png?w=9&token=secret` });
    const form = await waitForText(library, 'What you will sign', { selector: 'dialog' });
    assert.ok(form.includes(`${site.origin}/photo.png?w=9`) && !form.includes('secret'));
    assert.deepEqual(await callWorker(library, 'signingKeys'), []);
    await click(library, 'Sign 6 claims');
    await waitForStatus(library, 'Signed 6 claims');
    await click(library, 'Done');
    await callWorker(library, 'remove', { keys: [`${fileCid(PNG)}`], token: 'attested' });
  });

  await fromStart('the popup offers the same for such a tab, and for a PDF', async () => {
    await page.goto(`${site.origin}/shown.png`);
    await click(await wallet.popup(page), 'Check this file');
    await waitForReport(library, `${fileCid(Buffer.concat([PNG, CLIP]))}`);
    // In a tab of its own, because the driver can hang on leaving the PDF viewer.
    const pdf = await wallet.visit(`${site.origin}/memo`);
    await click(await wallet.popup(pdf), 'Check this file');
    await waitForReport(library, /memo\s+The wallet will download this file once/);
    await pdf.close();
    await page.goto(site.origin);
    const popup = await wallet.popup(page);
    await waitForText(popup, '1 credential');
    assert.equal(await query(popup, 'Check this file'), null);
    await popup.close();
  });

  await fromStart('checks a video, and asks for a recording that has no address', async () => {
    await choose('menuCheckVideo', { srcUrl: `${site.origin}/clip.webm` });
    await waitForText(library, 'clip.webm');
    await wallet.allow(site.origin);
    await click(library, 'Download and check');
    await waitForReport(library, `${fileCid(CLIP)}`);
    await choose('menuCheckAudio', {});
    await waitForReport(library, 'Save it from the page');
  });

  await fromStart('checks a linked file', async () => {
    await choose('menuCheckLink', { linkUrl: `${site.origin}/a.wacz` });
    await waitForText(library, 'a.wacz');
    await wallet.allow(site.origin);
    await click(library, 'Download and check');
    await waitForReport(library, `${fileCid(wacz)}`);
  });

  await fromStart('checks an archived image without telling the host', async () => {
    await page.bringToFront();
    await page.goto(`${site.origin}/replayed`);
    const frame = await until(() => page.frames().find((frame) => frame.url().includes('mp_/')));
    await frame.waitForSelector('img');
    await choose(
      'menuCheckImage',
      { srcUrl: `${frame.url().replace('mp_/', 'im_/')}archived.png` },
      'mp_/',
    );
    await waitForReport(library, `${fileCid(Buffer.concat([PNG, PNG]))}`);
    assert.deepEqual(
      site.requests.filter(({ url }) => url.includes('archived.png')),
      [],
    );
  });

  await fromStart('asks to unlock, then carries on', async () => {
    await setPassphrase(library, 'correct horse battery');
    await callWorker(library, 'lock');
    await page.goto(site.origin);
    await choose('menuSaveLink', { linkUrl: `${site.origin}/locked` });
    await until(() => library.url().endsWith('#save'));
    await unlock(library, 'correct horse battery');
    await waitForStatus(library, ONE_SAVED);
  });
});
