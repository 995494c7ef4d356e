import assert from 'node:assert/strict';
import { rm } from 'node:fs/promises';
import { test } from 'node:test';
import { computeCids } from '../../src/credential/binding/cids.ts';
import {
  addSource,
  callWorker,
  checkFile,
  importCredentials,
  listedFiles,
  openView,
  setPassphrase,
  unlock,
  waitForReport,
} from '../support/actions.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import {
  click,
  fill,
  find,
  launchFor,
  textOf,
  until,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { mayMount, surviveFullDisk } from '../support/full-disk.js';
import { createIssuer, draft, issue } from '../support/issue-standard.js';
import { anonymousSigner, domainSigner } from '../support/pki.js';
import { serve } from '../support/server.js';
import { cborReply, partOf, serveSource } from '../support/source.js';
import { readVectorJson, skip, vectorPath } from '../support/vectors.js';
import { archiveEntries, buildWacz, packageEntries, zip } from '../support/wacz.js';

const signer = makeSigner('archive');
const pages = [{ url: 'https://news.example/', body: 'As published. '.repeat(700_000) }];
const archive = buildWacz(pages, { sign: anonymousSigner() });
const cids = await computeCids([archive]);
const about = (subject, attribute, value) => attest(signer, { subject, attribute, value });

/** As the popup and the context menu hand a page's file over. */
const handOver = async (page, request) => {
  await page.bringToFront();
  await page.evaluate((destination) => chrome.storage.session.set({ destination }), {
    view: 'check',
    ...request,
  });
};

const spooledFiles = (page) =>
  page.evaluate(async () => {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('spool');
    return (await Array.fromAsync(folder.keys())).length;
  });

const allowedHosts = (page) =>
  page.evaluate(async () => (await chrome.permissions.getAll()).origins);

test('checking a file', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [
    about(cids.raw, 'sha256', cids.sha256),
    about(cids.unixfsV1, 'description', '<b>Front page</b>'),
    about(cids.v0, 'file_size', cids.size + 1),
    about(fileCid('another'), 'description', 'About another file'),
  ]);
  const pick = async (name, bytes) => checkFile(page, await wallet.file(name, bytes));

  await t.test('links its CIDs, and holds signed values against its bytes', async () => {
    assert.equal((await listedFiles(page)).length, 4);
    await pick('front.wacz', archive);
    const text = await waitForReport(page, '4 credentials about these bytes');
    for (const value of [...Object.values(cids), '<b>Front page</b>'])
      assert.ok(text.includes(value), value);
    assert.match(text, /SHA-256\s+Matches the bytes/);
    assert.match(text, /size\s+Does not match the bytes/);
    assert.match(text, /Anyone can sign with an anonymous key/);
    assert.doesNotMatch(text, /About another file/);
    await until(async () => (await listedFiles(page)).length === 2);
  });

  await t.test('names a large file that has gone, and checks those beside it', async () => {
    const contents = ['a', 'b', 'c'].map((letter) => Buffer.alloc(2e6, letter));
    const paths = await Promise.all(contents.map((bytes, at) => wallet.file(`${at}.jpg`, bytes)));
    const input = await page.evaluateHandle(() =>
      Object.assign(document.createElement('input'), { type: 'file', multiple: true }),
    );
    await input.uploadFile(...paths);
    await input.evaluate(({ files }) => Array.from(files, ({ size }) => size));
    await rm(paths[1]);
    await input.evaluate(({ files }) => {
      const dataTransfer = new DataTransfer();
      for (const file of files) dataTransfer.items.add(file);
      document.querySelector('.drop-zone').dispatchEvent(new DragEvent('drop', { dataTransfer }));
    });
    await waitForReport(page, /1\.jpg\s+Could not be read[^]*0\.jpg[^]*2\.jpg/);
    const titles = await page.$$eval('.checked-file h3', (all) => all.map(({ title }) => title));
    assert.deepEqual(titles, ['', `${fileCid(contents[0])}`, `${fileCid(contents[2])}`]);
  });

  await t.test('says what is wrong with an archive', async () => {
    const entries = packageEntries(archiveEntries(pages), { sign: anonymousSigner() });
    for (const [bytes, expected] of [
      [
        zip([...entries, { name: '<i>.warc', bytes: archive }]),
        /Altered\..*Not listed: "<i>\.warc"/s,
      ],
      [buildWacz(pages, domainSigner()), /Could not check\..*no authority on the wallet’s list/s],
      [buildWacz(pages), /Intact, but not signed/],
      [archive.subarray(0, 5000), /may have been cut off/],
    ]) {
      await pick('capture.wacz', bytes);
      assert.doesNotMatch(await waitForReport(page, expected), /Signed by/);
    }
  });

  await t.test('names the domain that signed a real archive', { skip }, async () => {
    await checkFile(page, vectorPath('wacz/domain.wacz'));
    await waitForText(page, 'Signed by org1.authsign.stg.starlinglab.org');
  });

  await t.test('finds a credential under a CID of 1 MiB chunks', { skip }, async () => {
    const credential = readVectorJson('reported/clip-1mib-credential.json');
    await (await importCredentials(wallet, [credential])).page.close();
    await checkFile(page, vectorPath('reported/clip.bin'));
    await waitForReport(page, /1 credential about these bytes[^]*1 MiB chunks 1024 links/);
  });

  await t.test('takes a dropped file, even an empty one', async () => {
    await page.$eval('.drop-zone', (zone) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([], 'empty.txt'));
      zone.dispatchEvent(new DragEvent('drop', { dataTransfer }));
    });
    assert.doesNotMatch(await waitForReport(page, fileCid('').toString()), /web archive/i);
  });

  await t.test('shows what a credential about two files says of this one', async () => {
    const issuer = createIssuer();
    const credentialSubject = ['F', 'G'].map((name) => ({
      id: `urn:cid:${fileCid(name)}`,
      caption: `Caption of ${name}`,
    }));
    const credential = await issue(issuer, draft(issuer, { credentialSubject }));
    await (await importCredentials(wallet, [credential])).page.close();
    for (const name of ['F', 'G']) {
      await pick(name, name);
      const text = await waitForReport(
        page,
        new RegExp(`Unknown signer[^]*Signed[^]*Caption of ${name}`),
      );
      assert.equal(text.match(/Caption of/g).length, 1);
    }
  });

  await t.test('remembers a file only once something about it is kept', async () => {
    const { raw } = await computeCids([Buffer.from('private')]);
    const linked = () => callWorker(page, 'linkedKeys', { keys: [raw] });
    await pick('private.txt', 'private');
    await waitForReport(page, new RegExp(`Nothing in your wallet is about[^]*${raw}`));
    assert.deepEqual(await linked(), [raw]);
    await (await importCredentials(wallet, [about(raw, 'title', 'Notes')])).page.close();
    await waitForText(page, '1 credential about these bytes');
    await until(async () => (await linked()).length > 1);
  });

  await t.test('lists the files that an older wallet remembers, and forgets them', async () => {
    const links = () => callWorker(page, 'readCollection', { name: 'links' });
    const before = await links();
    const keys = [`${fileCid('leaked memo')}`, `${fileCid('its UnixFS form')}`];
    const changes = keys.map((key) => [key, { keys, checkedAt: '2025-06-01T00:00:00.000Z' }]);
    await callWorker(page, 'changeCollection', { name: 'links', changes });
    const security = await wallet.options('#security');
    await waitForText(security, new RegExp(`1 file[^]*Checked Jun 1, 2025[^]*${keys[0]}`));
    await click(security, 'Forget all');
    await waitForText(security, 'has forgotten');
    await security.close();
    assert.deepEqual(await links(), before);
  });

  const site = await serve({
    '/front.wacz': archive,
    '/slow.wacz': partOf(archive, archive.length - 9, { thenDrop: false }),
    '/cut.wacz': partOf(archive, 5000, { thenDrop: true }),
  });
  t.after(site.close);

  await t.test('downloads a page’s archive once, and tests the page’s claims', async () => {
    const claimedCids = [cids.v0, fileCid('another').toString()];
    await handOver(page, { url: `${site.origin}/front.wacz`, claimedCids });
    await waitForText(page, 'will download this file once');
    assert.equal(site.requests.length, 0);
    await wallet.allow(site.origin);
    await click(page, 'Download and check');
    const text = await waitForText(page, 'Anyone can sign with an anonymous key');
    assert.match(text, new RegExp(`${claimedCids[0]}\\s+Matches the bytes`));
    assert.match(text, new RegExp(`${claimedCids[1]}\\s+Does not match the bytes`));
    await until(async () => (await allowedHosts(page)).length === 0);
    assert.deepEqual([site.requests.length, await spooledFiles(page)], [1, 0]);
  });

  await t.test(
    'a download that is cancelled or cut off gives no CIDs, and leaves nothing',
    async () => {
      await handOver(page, { url: `${site.origin}/slow.wacz` });
      await click(page, 'Download and check');
      await waitForText(page, 'Downloading…');
      await click(page, 'Cancel');
      assert.doesNotMatch(await waitForReport(page, 'One file was not checked'), /Raw CID/);
      await handOver(page, { url: `${site.origin}/cut.wacz` });
      await waitForText(page, 'cut.wacz');
      await click(page, 'Download and check');
      await waitForText(page, 'was cut off');
      assert.doesNotMatch(await waitForReport(page, 'Save it from the page'), /Raw CID/);
      assert.equal(await spooledFiles(page), 0);
    },
  );

  await t.test('an address that only the page can read leads to the drop zone', async () => {
    await handOver(page, {
      url: `blob:${site.origin}/1`,
      name: 'Held by the page',
      claimedCids: [cids.raw],
    });
    await waitForText(page, /Held by the page.*Save it from the page/s);
    await pick('front.wacz', archive);
    await waitForText(page, new RegExp(`${cids.raw}\\s+Matches the bytes`));
  });
});

if (mayMount()) {
  test('a download that fills the disk says so, and gives the room back', async () => {
    const { message, held, freeBytes } = await surviveFullDisk({ download: true });
    assert.match(message, /could not be kept on disk/);
    assert.equal(held, 200);
    assert.ok(freeBytes > 30e6, `${freeBytes} bytes are free`);
  });
}

test('Back and unlocking repeat no download and no save', async (t) => {
  const site = await serve({ '/a.json': { json: about(cids.raw, 'title', 'Front').credential } });
  t.after(site.close);
  const wallet = await launchFor(t);
  const page = await wallet.options();
  await addSource(wallet, page, 'Keeps the permission', site.origin);
  await setPassphrase(page, 'correct horse battery');
  const url = `${site.origin}/a.json`;
  const capture = { via: 'import', at: new Date().toISOString() };

  async function leaveAndReturn() {
    await click(page, 'Signers');
    await page.evaluate(() => history.back());
  }
  async function lockAndUnlock() {
    await click(page, 'Lock');
    await unlock(page, 'correct horse battery');
  }

  site.requests.length = 0;
  await handOver(page, { url });
  await waitForReport(page, 'Raw CID');
  await leaveAndReturn();
  await waitForReport(page, /a\.json[^]*Raw CID/);
  await lockAndUnlock();
  await waitForText(page, 'Nothing here yet');
  assert.doesNotMatch(await page.content(), /a\.json/);
  assert.equal(site.requests.length, 1);

  await handOver(page, { view: 'save', url, capture });
  await waitForText(page, 'already held');
  await leaveAndReturn();
  await find(page, 'Download and save');
  await lockAndUnlock();
  await click(page, 'Download and save');
  await waitForText(page, 'already held');
  assert.equal(site.requests.length, 3);
});

test('a reload keeps a file’s page, which neither the browser nor a locked wallet knows', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [about(cids.raw, 'name', 'Front page')]);
  await setPassphrase(page, 'correct horse battery');
  await click(page, 'Library');
  await click(page, 'Front page');
  await waitForText(page, 'Front page', { selector: 'h1' });
  await page.reload();
  await waitForText(page, 'Front page', { selector: 'h1' });
  const recorded = await page.evaluate(() => [location.hash, document.title, history.state]);
  assert.match(recorded.join(), /^#library,Attestation Wallet,[\da-f-]{36}$/);

  const inSession = () =>
    page.evaluate(async () => JSON.stringify(await chrome.storage.session.get()));
  assert.ok((await inSession()).includes(cids.raw));
  await click(page, 'Lock');
  await until(async () => !(await inSession()).includes(cids.raw));
});

test('attestation servers', async (t) => {
  const wallet = await launchFor(t);
  const forged = about(cids.raw, 'author', 'A. Witness').recordFields;
  forged.attestation.value = 'Somebody else';
  const desk = await serveSource(t, [
    about(cids.v0, 'title', 'Front page'),
    { recordFields: forged },
    about(fileCid('another'), 'title', 'Back page'),
  ]);
  const broken = await serve({ '/*': '<!doctype html><p>Sign in' });
  t.after(broken.close);
  const page = await wallet.options('#sources');

  await t.test('there is none at first, and adding one only tries its address', async () => {
    await waitForText(page, 'No attestation servers yet');
    await fill(page, 'Address', 'ftp://archive.example');
    await click(page, 'Add server');
    await waitForText(page, 'starting with https://');
    await fill(page, 'Address', 'http://archive.example');
    await click(page, 'Add server');
    await waitForText(page, 'Over http://, anyone on the network');
    await addSource(wallet, page, 'Archive desk', desk.origin);
    await addSource(wallet, page, 'Broken', broken.origin);
    await waitForText(page, /Broken was added, but[^]*sent a web page/);
    assert.deepEqual(
      desk.requests.splice(0).map(({ url }) => url),
      [`/v1/c/${fileCid('')}`],
    );

    await addSource(wallet, page, 'Mistyped', `${desk.origin}/wrong`);
    await waitForText(page, /Mistyped was added, but[^]*error 404/);
    await click(page, 'Remove', { within: 'li:last-child' });
    await until(async () => !(await textOf(page)).includes('Mistyped'));
    desk.requests.length = 0;
  });

  await t.test(
    'look-up warns first, keeps sources apart, and saves only what verifies',
    async () => {
      await checkFile(page, await wallet.file('front.wacz', archive));
      await waitForText(page, 'will learn which file you asked about');
      assert.equal(desk.requests.length, 0);
      await click(page, 'Look up');
      await waitForText(page, 'Archive desk has 2 records');
      await waitForText(page, /Broken gave no usable answer\s+\S+ sent a web page/);
      assert.doesNotMatch(await textOf(page), /Somebody else/);
      for (const cid of [cids.unixfsDagPb, cids.unixfs1MiB])
        assert.ok(
          desk.requests.some(({ url }) => url === `/v1/c/${cid}`),
          cid,
        );
      const counts = (await listedFiles(page)).map(({ count }) => count);
      assert.deepEqual(counts, [1], 'only the archive’s own signature is held so far');
      await click(page, 'Save 2 records');
      await waitForStatus(page, '1 saved, 0 already held, 1 rejected');
      await waitForText(page, '2 credentials about these bytes');
    },
  );

  await t.test('a pull saves the rest, and can be cancelled', async () => {
    await openView(page, 'Attestation servers');
    await click(page, 'Pull all records');
    await waitForStatus(page, '1 saved, 1 already held, 1 rejected');

    desk.routes['/v1/atts'] = partOf(desk.routes['/v1/atts'].body, 40, { thenDrop: false });
    desk.requests.length = 0;
    await click(page, 'Pull all records');
    await until(() => desk.requests.length === 1);
    await click(page, 'Cancel');
    await waitForText(page, /cancelled|stopped/i);
  });

  await t.test('a pull outlasts a change of view and a lock', async () => {
    const { body } = (await serveSource(t, [about(cids.raw, 'title', 'Late')])).routes['/v1/atts'];
    let release;
    const reply = new Promise((resolve) => (release = resolve));
    desk.routes['/v1/atts'] = () => reply;
    await click(page, 'Pull all records');
    await setPassphrase(page, 'correct horse battery');
    await click(page, 'Lock');
    await find(page, 'Unlock');
    release(cborReply(body));
    await waitForText(page, 'Unlock the wallet to carry on');
    assert.doesNotMatch(await page.content(), /Archive desk/);
    await unlock(page, 'correct horse battery');
    await openView(page, 'Attestation servers');
    await waitForStatus(page, '1 saved, 0 already held, 0 rejected');
  });

  await t.test('a host’s permission goes with its last source', async () => {
    await click(page, 'Remove');
    await until(async () => !(await textOf(page)).includes(desk.origin));
    assert.equal((await allowedHosts(page)).length, 1);
    await click(page, 'Remove');
    await until(async () => (await allowedHosts(page)).length === 0);
  });

  await t.test('a restored address that is not encrypted is warned of', async () => {
    const restore = (name, row) => callWorker(page, 'changeCollection', { name, changes: [row] });
    await restore('sources', ['http://old.example', { name: 'Old' }]);
    await restore('settings', ['blockExplorer', 'http://blocks.example']);
    await waitForText(page, /Old[^]*Not encrypted/);
    await openView(page, 'Timestamp services');
    await waitForText(page, 'blocks.example is not encrypted');
    await checkFile(page, await wallet.file('notes.txt', 'notes'));
    await waitForText(page, 'old.example is not encrypted');
  });
});
