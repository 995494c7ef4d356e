import assert from 'node:assert/strict';
import { test } from 'node:test';
import { draftsAbout } from '../../src/attest/file.ts';
import { publishedFiles } from '../../src/attest/publish/files.ts';
import { planPublication } from '../../src/attest/publish/plan.ts';
import { pack } from '../../src/messaging/wire.ts';
import { callWorker } from '../support/actions.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { until } from '../support/browser.js';
import { serveCalendar } from '../support/calendar.js';
import { openPopupAt, saveAll } from '../support/capture.js';
import { connectedSite, serveFor } from '../support/presenting.js';

test('the worker signs', async (t) => {
  const calendar = await serveCalendar();
  t.after(calendar.close);
  const { wallet, site, page, options } = await connectedSite(t, [attest(makeSigner('desk'))]);
  const call = (name, input) => callWorker(options, name, input);
  const photo = `${fileCid('photo')}`;
  const drafts = draftsAbout(photo, { name: 'Quay', thumbnail: Uint8Array.of(1, 2) });
  const held = async () => (await call('credentialsInFull', { keys: [photo] })).items;
  const changes = [
    ['calendars', [calendar.origin]],
    ['blockExplorer', calendar.origin],
  ];
  await call('changeCollection', { name: 'settings', changes });
  await wallet.allow(calendar.origin);
  const { issuer } = await call('createSigningKey', { name: 'Byline' });

  await t.test('for no content script, and no connected page', async () => {
    const names = [
      ...['attest', 'stamp', 'completeProofs', 'changeTimestampSettings', 'exportSealingKeys'],
      ...['create', 'import', 'export', 'rename', 'retire'].map((verb) => `${verb}SigningKey`),
      'signingKeys',
    ];
    const input = pack({ issuer, drafts, name: 'Other', keys: [photo] });
    const codes = await options.evaluate(
      async (url, messages) => {
        const [{ id: tabId }] = await chrome.tabs.query({ url });
        const func = (all) => Promise.all(all.map((one) => chrome.runtime.sendMessage(one)));
        const script = { target: { tabId }, func, args: [messages] };
        const [{ result }] = await chrome.scripting.executeScript(script);
        return result.map(({ error }) => error?.code);
      },
      'http://127.0.0.1/*',
      names.map((name) => ({ call: name, input })),
    );
    assert.deepEqual(codes, Array(names.length).fill('unknown-call'));
    const offered = await page.evaluate(() => [
      location.origin,
      Object.keys(window.attestationWallet).sort(),
      typeof window.chrome?.runtime?.sendMessage,
    ]);
    assert.deepEqual(offered, [site.origin, ['request', 'store'], 'undefined']);
    assert.deepEqual(await held(), []);
    await assert.rejects(call('readCollection', { name: 'signingKeys' }), {
      code: 'no-such-collection',
    });
  });

  await t.test('for the extension’s page, and asks a calendar only once that is on', async () => {
    const { ids, stamping } = await call('attest', { drafts });
    assert.deepEqual([stamping, calendar.requests], [undefined, []]);
    await call('changeTimestampSettings', { stampWhatISign: true });
    const sealed = [{ subject: photo, attribute: 'source', value: 'A. Witness', seal: 'salted' }];
    assert.equal((await call('attest', { drafts: sealed })).stamping.stamped, 1);
    assert.deepEqual(await call('stamp', { ids }), { stamped: 2, unstamped: 0, failures: [] });
    assert.deepEqual(
      calendar.digests.map(({ length }) => length),
      [32, 32],
    );
    assert.deepEqual(
      (await held()).map(({ verdict, details }) => [
        verdict.issuer,
        verdict.claims[0].value,
        details.timestamp.state,
      ]),
      ['Quay', Uint8Array.of(1, 2), 'A. Witness'].map((value) => [issuer, value, 'pending']),
    );
  });

  await t.test('and completes proofs by an alarm that exists only with its setting', async () => {
    const alarms = () => options.evaluate(() => chrome.alarms.getAll());
    assert.deepEqual(await alarms(), []);
    await call('changeTimestampSettings', { completeDaily: true });
    const [{ name }] = await alarms();
    await options.evaluate((name) => chrome.alarms.create(name, { when: Date.now() + 100 }), name);
    const asked = () => calendar.requests.filter(({ url }) => url.startsWith('/timestamp/'));
    await until(() => asked().length === 2, 'a question about each tree');
    await call('changeTimestampSettings', { completeDaily: false });
    assert.deepEqual(await alarms(), []);
  });

  await t.test('what Save all finds on a published page', async (t) => {
    const publication = await planPublication(
      (await held()).map(({ copies }) => ({ bytes: copies[0] })),
    );
    const files = Array.from(publishedFiles(publication), ({ path, bytes }) => [
      `/${path}`,
      `${Buffer.from(bytes)}`,
    ]);
    const host = await serveFor(t, Object.fromEntries(files));
    await call('remove', { keys: [photo], token: 'before saving' });
    const { popup } = await openPopupAt(t, wallet, `${host.origin}/files/${photo}.html`);
    assert.equal(await saveAll(popup), '2 saved, 0 already held, 0 rejected');
  });
});
