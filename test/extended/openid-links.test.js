// The ways by which an offer or a request reaches its view. The protocols have tests of their own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { chooseInMenu, paste } from '../support/actions.js';
import { click, launchFor, query, until, upload, waitForText } from '../support/browser.js';
import { openPopupAt } from '../support/capture.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import { png, qrPng } from '../support/pictures.js';
import { serveFor } from '../support/presenting.js';

test('offers and requests', async (t) => {
  const peer = await serveFor(t, {});
  const { host } = new URL(peer.origin);
  const secretAt = encodeURIComponent(`${peer.origin}/SECRET`);
  const offer = `openid-credential-offer://?credential_offer_uri=${secretAt}`;
  const request = `openid4vp://?client_id=redirect_uri:${peer.origin}&request_uri=${secretAt}`;
  const site = await serveFor(
    t,
    {
      '/': `<a href="${offer}">Get your card</a> <p id="offer">Or copy ${offer}.</p>
        <input readonly value="${request}"> <a href="/offer.vc?credential_offer_uri=${secretAt}">Web</a>`,
      '/offer.png': qrPng(offer),
      '/plain.png': png(),
    },
    { host: 'localhost' },
  );
  const wallet = await launchFor(t);
  const library = await wallet.options();
  await library.evaluate(() =>
    chrome.storage.session.onChanged.addListener(({ destination }) => {
      if (destination?.newValue) globalThis.handedOver = destination.newValue;
    }),
  );
  const handedOver = () => library.evaluate(() => globalThis.handedOver);

  /** The view names the host, has asked it nothing, and shows the link nowhere that is recorded. */
  async function expectView(view) {
    await until(() => library.evaluate((hash) => location.hash === hash, `#${view}`), view);
    await waitForText(library, host);
    const recorded = await library.evaluate(() => [
      location.href,
      document.title,
      history.state,
      ...Array.from(document.querySelectorAll('input, textarea'), ({ value }) => value),
    ]);
    assert.doesNotMatch(recorded.join(), /SECRET/);
    assert.deepEqual(peer.requests, []);
    await click(library, 'Library');
  }
  const foundOn = `${site.origin}/`;
  const { page, popup } = await openPopupAt(t, wallet, `${foundOn}?code=SECRET`);

  await t.test('are listed in the popup, each once, by the host that they name', async () => {
    assert.doesNotMatch(await waitForText(popup, '2 offers · 1 request'), /SECRET/);
    assert.equal(await query(popup, 'Save all'), null);
    await click(popup, `See request: ${host}`);
    await expectView('present');
    assert.deepEqual(await handedOver(), { view: 'present', link: request, foundOn });
  });

  const choose = async (...choice) => {
    await page.bringToFront();
    await chooseInMenu(wallet, page, ...choice);
  };

  await t.test('are opened from the menu on a link, a selection and a QR code', async () => {
    await page.evaluate(() => getSelection().selectAllChildren(document.querySelector('#offer')));
    for (const [entry, details] of [
      ['menuOpenIdLink', { linkUrl: offer }],
      ['menuSaveLink', { linkUrl: offer }],
      ['menuOpenIdSelection', {}],
    ]) {
      await choose(entry, details);
      await expectView('receive');
      assert.deepEqual(await handedOver(), { view: 'receive', link: offer, foundOn });
    }
    await choose('menuOpenIdPicture', { srcUrl: `${site.origin}/offer.png` });
    await expectView('receive');
    await choose('menuOpenIdPicture', { srcUrl: `${site.origin}/plain.png` });
    await waitForText(library, 'No offer or request was found');
    await click(library, 'Library');
  });

  await t.test('are opened from pasted text and from an added QR code', async () => {
    await paste(library, `Your card is ready: ${offer}.`);
    await expectView('receive');
    await upload(library, 'Add files', await wallet.file('code.png', qrPng(request)));
    await expectView('present');
    await paste(library, `${offer}\n${request}`);
    await click(library, `See offer: ${host}`);
    await expectView('receive');
  });
});

test('in Firefox, an offer brings the wallet’s open tab to the front', needsFirefox, async (t) => {
  const site = await serveFor(t, {
    '/': '<!doctype html><a href="openid-credential-offer://?credential_offer_uri=http://127.0.0.1/offer">Card</a>',
  });
  const wallet = await launchFor(t, { browser: 'firefox' });
  const library = await wallet.options('#library');
  const popup = await wallet.popup(await wallet.visit(site.origin));
  await click(popup, /^See offer/);
  await waitForText(library, 'An offer from');
  await until(() => library.evaluate(() => !document.hidden), 'the tab to come to the front');
  assert.equal((await wallet.pages('options/')).length, 1);
});
