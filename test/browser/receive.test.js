import assert from 'node:assert/strict';
import { test } from 'node:test';
import { REDIRECT_URI } from '../../src/openid/issuer/sign-in.ts';
import {
  click,
  fill,
  launchFor,
  textOf,
  until,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { CLAIMS, startIssuer } from '../support/issuer.js';

const CODE = 'Code from the issuer (6 digits)';

test('credentials are received by a code and by a sign-in, though the worker stops and the page closes', async (t) => {
  const issuer = await startIssuer({ batchSize: 3, pushed: true });
  t.after(issuer.close);
  const wallet = await launchFor(t);
  await wallet.allow(issuer.origin);
  await wallet.allow(REDIRECT_URI);
  let page = await wallet.options('#receive');
  const open = async (offer) => {
    const asked = issuer.requests.length;
    await fill(page, 'Link from the issuer', await issuer.offer({ byReference: true, ...offer }));
    await click(page, 'Open offer');
    await waitForText(page, `An offer from ${issuer.origin}`);
    assert.equal(issuer.requests.length, asked);
    await click(page, 'Continue');
  };
  const reopen = async () => {
    await page.close();
    await wallet.stopWorker();
    page = await wallet.options();
    await click(page, 'Review');
  };

  await open({ txCode: '493536' });
  await fill(page, CODE, '111111');
  await click(page, 'Accept offer');
  await waitForText(page, 'The issuer did not accept that code.');
  // The worker stops with the offer's code spent and its request unanswered.
  const answer = issuer.routes['/credential'];
  let isAsked = false;
  issuer.routes['/credential'] = () => void (isAsked = true);
  await fill(page, CODE, '493536');
  await click(page, 'Accept offer');
  await until(() => isAsked, 'the request for the credential');
  await reopen();
  issuer.routes['/credential'] = answer;
  await click(page, 'Ask again');
  await waitForText(page, 'It came as 3 copies');
  await reopen();
  await waitForText(page, CLAIMS.outlet);
  assert.match(await textOf(page), /Signed\..*bound to a key that this wallet made/s);
  await click(page, 'Save');
  await waitForStatus(page, 'The credential is saved.');

  issuer.settings.deferrals = 1;
  await open({ signIn: true, formats: ['jwt_vc_json'] });
  await click(page, 'Sign in');
  const signInPage = await until(
    async () => (await wallet.browser.pages()).find((one) => one.url().includes('/authorize')),
    'the sign-in page',
  );
  await waitForText(signInPage, 'Sign in as Imani');
  await wallet.stopWorker();
  await signInPage.evaluate(() => void setTimeout(() => document.querySelector('a').click()));
  await waitForText(page, 'It is not ready yet.');
  await until(() => signInPage.isClosed(), 'the sign-in tab to close');
  await click(page, 'Ask again');
  await click(page, 'Save');
  await click(page, 'Show in the library');
  await waitForText(page, CLAIMS.name, { selector: '.credential' });
  assert.equal(issuer.issued.length, 6);
  await until(
    () => page.evaluate(async () => (await chrome.permissions.getAll()).origins.length === 0),
    'the permissions to be given back',
  );
});
