import assert from 'node:assert/strict';
import { test } from 'node:test';
import { listedFiles, openView, waitForReport } from '../support/actions.js';
import { fileCid } from '../support/attest.js';
import {
  click,
  find,
  launchFor,
  query,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { altered, c2paSigner, MEDIA, signedFile } from '../support/c2pa.js';
import { heldAbout, openPopupAt, saveAll } from '../support/capture.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import { png } from '../support/pictures.js';
import { playerRoutes, ranged } from '../support/player.js';
import { serveFor } from '../support/presenting.js';
import { buildWacz } from '../support/wacz.js';

const signer = c2paSigner();
const picture = {
  type: 'image/png',
  bytes: png({ width: 64, rows: Array(48).fill([...Array(64).keys()].map((x) => x * 4)) }),
};
const signed = async (options) => (await signedFile(signer, { ...picture, ...options })).file;
const pathsAsked = ({ requests }) =>
  requests
    .splice(0)
    .map(({ url }) => url)
    .sort();
const thumbnails = (page) =>
  page.evaluate(() => document.querySelectorAll('.thumbnail img').length);

async function savesFromPage(t, browser) {
  const broken = altered(await signed({ title: 'Sketch' }));
  const dawn = await signed({
    source: 'trainedAlgorithmicMedia',
    thumbnail: picture,
    ingredients: [{ ...picture, bytes: broken, title: 'Sketch', relationship: 'componentOf' }],
  });
  const other = await serveFor(
    t,
    { '/far.png': await signed({ title: 'Far' }) },
    { host: 'localhost' },
  );
  const site = await serveFor(t, {
    '/': `<img src="/dawn.png"><img src="/plain.png"><img src="${other.origin}/far.png">`,
    '/dawn.png': dawn,
    '/plain.png': picture.bytes,
  });
  const wallet = await launchFor(t, { browser });
  await wallet.allow(other.origin);
  const tab = await wallet.visit(site.origin);
  [site, other].forEach(pathsAsked);

  const popup = await wallet.popup(tab);
  await find(popup, 'Check pictures and videos');
  assert.deepEqual([site, other].flatMap(pathsAsked), []);
  await click(popup, 'Check pictures and videos');
  await waitForText(
    popup,
    /dawn\.png[^]*Made with AI[^]*Test Camera[^]*1 file has no Content Credentials/,
  );
  assert.deepEqual([site, other].flatMap(pathsAsked), ['/dawn.png', '/plain.png']);
  await click(popup, `Allow ${new URL(other.origin).host} and check`);
  await waitForText(popup, 'far.png');
  assert.equal(await saveAll(popup), '2 saved, 0 already held, 0 rejected');

  await wallet.restart();
  const page = await wallet.options();
  assert.ok((await listedFiles(page)).some(({ key }) => key === `${fileCid(dawn)}`));
  await waitForText(page, 'Made with AI', { selector: '.file-list' });
  await click(page, 'Unconfirmed: Harbour at dawn');
  await waitForText(
    page,
    /Unconfirmed name[^]*Sketch\s*Broken history[^]*was at hand on .* and matched/,
  );
  assert.equal((await textOf(page)).match(/could not (be )?check/gi).length, 1);
  await find(page, 'Download trust lists');
  await until(() => thumbnails(page), 'the thumbnail');
  await click(page, 'Hide thumbnails');
  await find(page, 'Show thumbnail');

  await openView(page, 'Pictures and videos');
  await upload(page, 'Add a list from a file', await wallet.file('desk.pem', signer.rootPem));
  await waitForText(page, /desk\.pem\s*Your own list/);
  await click(page, 'Library', { within: 'nav' });
  await click(page, 'Harbour at dawn');
  await waitForText(page, /Test Camera\s*Signed\s*Name confirmed by desk\.pem/);
  await find(page, 'Show thumbnail');
  assert.equal(await thumbnails(page), 0);
  assert.equal(await query(page, 'Download trust lists'), null);
  await click(page, 'Show thumbnail');
  await until(() => thumbnails(page), 'the thumbnail that was asked for');
  await click(page, 'Provenance');
  await waitForText(page, /Sketch\s*Broken history/, { selector: '.relation-graph' });
  assert.deepEqual([site, other].flatMap(pathsAsked), ['/far.png']);
}

async function savesFromReplay(t, browser) {
  const dawn = await signed();
  const wacz = buildWacz([
    { url: 'https://news.example/story', body: '<img src="https://pictures.example/dawn.png">' },
    { url: 'https://pictures.example/dawn.png', type: 'image/png', body: dawn },
  ]);
  const site = await serveFor(t, {
    ...playerRoutes(),
    '/': '<script src="/ui.js"></script><replay-web-page source="/story.wacz" url="https://news.example/story" style="display: block; height: 500px"></replay-web-page>',
    '/story.wacz': ranged(wacz),
  });
  const wallet = await launchFor(t, { browser });
  const { popup } = await openPopupAt(t, wallet, site.origin);
  await waitForText(popup, 'Archived from');
  // The offer comes back if the replay was still loading when it was taken.
  await until(async () => {
    if (await query(popup, 'Check pictures and videos'))
      await click(popup, 'Check pictures and videos', { timeout: 2000 });
    return /dawn\.png[^]*Test Camera/.test(await textOf(popup));
  }, 'the picture’s signer');
  assert.equal(await saveAll(popup), '1 saved, 0 already held, 0 rejected');
  const [{ captures }] = await heldAbout(await wallet.options(), dawn);
  assert.equal(captures[0].archived.url, 'https://news.example/story');
  assert.deepEqual(
    pathsAsked(site).filter((path) => path.includes('dawn')),
    [],
  );
}

for (const [browser, needs] of [
  ['chromium', {}],
  ['firefox', needsFirefox],
]) {
  test(
    `a picture’s Content Credentials are saved from a page, and outlast a restart, in ${browser}`,
    needs,
    (t) => savesFromPage(t, browser),
  );
  test(`they are read from the archived picture inside a replay, in ${browser}`, needs, (t) =>
    savesFromReplay(t, browser),
  );
}

test('Add files matches a sidecar, keeps an altered picture as altered, and fetches a remote manifest only when asked', async (t) => {
  const host = await serveFor(t, {});
  const wallet = await launchFor(t);
  await wallet.allow(host.origin);
  const page = await wallet.options();
  const add = async (files) => {
    await click(page, 'Library', { within: 'nav' });
    const paths = Object.entries(files).map(([name, bytes]) => wallet.file(name, bytes));
    await upload(page, 'Add files', ...(await Promise.all(paths)));
  };

  await add({ 'plain.jpg': MEDIA['image/jpeg'] });
  await waitForReport(page, /No Content Credentials were found.*proves nothing either way/);

  const pair = await signedFile(signer, { title: 'Quay', isSidecar: true });
  await add({ 'quay.c2pa': pair.store, 'quay.jpg': pair.file });
  const report = await waitForReport(page, /matches what was signed[^]*calls itself\s+Test Camera/);
  assert.equal(report.match(/could not (be )?check/gi).length, 1);
  await click(page, 'Open in the library');
  await waitForText(page, /Unconfirmed: Quay[^]*was at hand on .* and matched/);

  const changed = altered((await signedFile(signer)).file);
  await add({ 'changed.jpg': changed });
  await waitForReport(page, 'did not match');
  await click(page, /^Keep/);
  await waitForStatus(page, '1 saved');
  const kept = (await listedFiles(page)).find(({ key }) => key === `${fileCid(changed)}`);
  assert.equal(kept?.worstStatus, 'invalid');

  const remoteUrl = `${host.origin}/far.c2pa`;
  const remote = await signedFile(signer, { title: 'Far', isSidecar: true, remoteUrl });
  host.routes['/far.c2pa'] = remote.store;
  await add({ 'far.jpg': remote.file });
  await waitForReport(page, 'are only at');
  await click(page, 'Open in the library');
  await waitForText(page, 'Added as far.jpg');
  const allow = `Allow ${new URL(host.origin).host} and check`;
  await find(page, allow);
  assert.doesNotMatch(await textOf(page), /Test Camera/);
  assert.deepEqual(pathsAsked(host), []);
  await click(page, allow);
  await waitForText(page, /Test Camera[^]*was at hand on .* and matched/);
  assert.deepEqual(pathsAsked(host), ['/far.c2pa']);

  // A picture that is only checked shows its signer, and is not saved.
  host.routes['/alone.png'] = await signed();
  const before = await listedFiles(page);
  await click(
    await wallet.popup(await wallet.visit(`${host.origin}/alone.png`)),
    'Check this file',
  );
  await waitForReport(page, /alone\.png[^]*Test Camera/);
  assert.deepEqual(await listedFiles(page), before);
});
