import assert from 'node:assert/strict';
import { test } from 'node:test';
import { callWorker, importCredentials } from '../support/actions.js';
import { click, launchFor, until, waitForText } from '../support/browser.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  issue,
  statusEntry,
} from '../support/issue-standard.js';
import { serve } from '../support/server.js';

test('checking many credentials online', async (t) => {
  const issuer = createIssuer();
  const list = async (set) => ({ json: await issue(issuer, draftStatusList(issuer, { set })) });
  const site = await serve({ '/list': await list([]) });
  t.after(site.close);
  const cards = await Promise.all(
    Array.from({ length: 30 }, (_, index) =>
      issue(issuer, draft(issuer, { credentialStatus: statusEntry(`${site.origin}/list`, index) })),
    ),
  );
  const wallet = await launchFor(t);
  await wallet.allow(site.origin);
  const { page } = await importCredentials(wallet, cards);
  await click(page, 'Unconfirmed: Press card');
  const refuseFor = (seconds) => {
    site.routes['/list'] = { status: 429, headers: { 'retry-after': seconds }, body: '' };
  };

  await t.test('asks once for all its batches, and the next check asks again', async () => {
    await click(page, 'Check online');
    await waitForText(page, 'Checked online.');
    assert.equal(site.requests.length, 1);
    site.routes['/list'] = await list([29]);
    await click(page, 'Check online');
    await waitForText(page, /revoked/i, { selector: '.notice' });
    assert.equal(site.requests.length, 2);
  });

  await t.test('a long Retry-After ends it with a message', async () => {
    refuseFor(3600);
    await click(page, 'Check online');
    await waitForText(page, 'is too busy to answer. Try again in 60 minutes.');
    assert.equal(site.requests.length, 3);
  });

  await t.test('Cancel ends the wait for a busy server', async () => {
    await wallet.stopWorker();
    await callWorker(page, 'facets');
    refuseFor(29);
    await click(page, 'Check online');
    await until(() => site.requests.length === 4);
    await click(page, 'Cancel');
    await until(async () => !(await page.$('progress')));
    assert.equal(site.requests.length, 4);
  });
});
