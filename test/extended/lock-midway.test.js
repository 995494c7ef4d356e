// A lock that comes while the user is in the middle of something.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pack } from '../../src/messaging/wire.ts';
import {
  addSource,
  callWorker,
  heldCount,
  openView,
  setPassphrase,
  unlock,
} from '../support/actions.js';
import { attest, fileCid, makeSigner, named } from '../support/attest.js';
import {
  click,
  fill,
  find,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { inPre } from '../support/capture.js';
import { askUser, connectedSite, requestFor, share } from '../support/presenting.js';
import { serveSource } from '../support/source.js';

const PASSPHRASE = 'four random words here';
const photo = fileCid('photo');
const held = ['name', 'witness'].map((attribute) =>
  attest(makeSigner('desk'), { subject: photo, attribute, value: `The ${attribute}` }),
);

const untilGone = (page, pattern) =>
  until(async () => !pattern.test(await textOf(page)), `${pattern} to go`);

test('a lock midway', async (t) => {
  const scene = await connectedSite(t, held);
  const { wallet, options } = scene;
  const source = await serveSource(t, held);
  await addSource(wallet, options, 'Confidential desk', source.origin);
  await setPassphrase(options, PASSPHRASE);

  await t.test('clears a look-up and a save’s report from the popup', async () => {
    source.routes['/'] = inPre(held[0].credential);
    const popup = await wallet.popup(await wallet.visit(source.origin));
    await click(popup, 'Save all');
    await waitForStatus(popup, '0 saved, 1 already held');
    await click(popup, 'Look up');
    await waitForText(popup, 'Confidential desk');
    await click(popup, 'The name', { within: '.this-page' });
    await waitForText(popup, 'The witness');
    await click(popup, 'Lock');
    await untilGone(popup, /Confidential desk|The witness|already held|\bSaved$/im);

    await click(popup, 'Look up');
    await waitForText(popup, 'Unlock the wallet to carry on');
    await click(popup, 'Cancel');
    await waitForText(popup, 'The wallet is locked');
    await click(popup, 'Look up');
    await unlock(popup, PASSPHRASE);
    await waitForText(popup, 'Confidential desk');
    await popup.close();
  });

  await t.test('does not tick again what was unticked at consent', async () => {
    const { value } = await askUser(scene, 'request', requestFor(photo), async (consent) => {
      await waitForText(consent, '2 credentials will');
      await consent.evaluate(() =>
        [...document.querySelectorAll('li')]
          .findLast((row) => row.innerText.includes('The witness'))
          .querySelector('[type=checkbox]')
          .click(),
      );
      await untilGone(consent, /2 credentials will/);
      await callWorker(options, 'lock');
      await unlock(consent, PASSPHRASE);
      await share(consent);
    });
    assert.deepEqual(value.verifiableCredential, [held[0].credential]);
  });

  await t.test('lets an import that waits for the passphrase be cancelled', async () => {
    await click(options, 'Library');
    await click(options, 'Lock');
    await find(options, 'Unlock');
    await upload(options, 'Add files', await wallet.file('a.json', named('Market').bytes));
    await waitForText(options, 'Unlock the wallet to carry on');
    await click(options, 'Cancel');
    await waitForText(options, /Stopped early[^]*The wallet is locked/);
    await unlock(options, PASSPHRASE);
    assert.equal(await heldCount(options), held.length);
  });

  await t.test('still tells that a change of passphrase was refused', async () => {
    await openView(options, 'Lock and backup');
    await click(options, 'Change passphrase');
    await fill(options, 'Current passphrase', 'mistyped words');
    await fill(options, 'New passphrase', 'five other words for it');
    await fill(options, 'New passphrase again', 'five other words for it');
    const submit = await find(options, 'Change passphrase');
    await submit.evaluate((button) => {
      button.click();
      return chrome.runtime.sendMessage({ call: 'lock' });
    });
    await unlock(options, PASSPHRASE);
    await waitForText(options, /passphrase/i, { selector: '[role=alert]' });
  });

  await t.test('holds before a change of passphrase has ended, and after it', async () => {
    const input = pack({ current: PASSPHRASE, next: 'five other words for it' });
    const order = await options.evaluate(async (input) => {
      const order = [];
      const send = (call, rest) =>
        chrome.runtime.sendMessage({ call, ...rest }).then(() => order.push(call));
      await Promise.all([send('setPassphrase', { input }), send('lock'), send('lockState')]);
      return order;
    }, input);
    assert.equal(order[0], 'lockState');
    await wallet.stopWorker();
    assert.equal(await callWorker(options, 'lockState'), 'locked');
    await unlock(options, 'five other words for it');
    assert.equal(await heldCount(options), held.length);
  });
});
