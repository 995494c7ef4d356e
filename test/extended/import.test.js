import assert from 'node:assert/strict';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { after, before, test } from 'node:test';
import { BlobWriter, TextReader, ZipWriter } from '@zip.js/zip.js';
import {
  callWorker,
  heldCount,
  importCredentials,
  listedFiles,
  paste,
  TALLY,
  waitForReport,
} from '../support/actions.js';
import { archiveProject, asJsonArray } from '../support/archive-project.js';
import { attest, fileCid, makeSigner, named } from '../support/attest.js';
import {
  click,
  launch,
  launchFor,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { serve } from '../support/server.js';

const signer = makeSigner();
const textFor = (name) => JSON.stringify(named(name).credential);

let wallet;
before(async () => (wallet = await launch()));
after(() => wallet.close());

test('each rejection has its reason, and an invalid credential can be kept, marked', async () => {
  const forged = named('forged').credential;
  forged.credentialSubject.value = 'something else';
  const page = await wallet.options();
  await upload(
    page,
    'Add files',
    await wallet.file('<b>good.txt', `\ufeff${textFor('good')}\r\n${textFor('good')}`),
    await wallet.file('record.bin', named('record').record),
    await wallet.file('forged.json', JSON.stringify(forged)),
    await wallet.file('<i>cut.json', textFor('cut').slice(0, 200)),
  );
  await waitForStatus(page, '2 saved, 1 already held, 2 rejected');
  const rejections = await textOf(page, '.rejections');
  assert.match(rejections, /Unreadable\s+<i>cut\.json[^]*cut off/);
  assert.match(rejections, /Altered\s+forged\.json/);

  await click(page, 'Keep, marked invalid');
  await waitForStatus(page, '3 saved, 1 already held, 1 rejected');
  const [kept] = await callWorker(page, 'describeFiles', { keys: [`${fileCid('forged')}`] });
  assert.deepEqual([kept.worstStatus, kept.name], ['invalid', undefined]);
});

test('a large import is checked on a lent thread, which lets no bad signature pass', async (t) => {
  const fresh = await launchFor(t);
  const credentials = Array.from(archiveProject(600, 20), ({ credential }) => credential);
  const forged = [0, 249, 250, 599];
  for (const index of forged) credentials[index].proof.sig = credentials[7].proof.sig;
  const worker = await fresh.worker();
  await worker.evaluate(() => {
    const verify = crypto.subtle.verify.bind(crypto.subtle);
    self.checks = 0;
    crypto.subtle.verify = (...all) => (self.checks++, verify(...all));
  });

  const page = await fresh.options();
  await upload(page, 'Add files', await fresh.file('many.json', JSON.stringify(credentials)));
  await waitForStatus(page, '596 saved, 0 already held, 4 rejected');
  assert.deepEqual(
    (await textOf(page, '.rejections')).match(/item \d+/g),
    forged.map((index) => `item ${index + 1}`),
  );
  // All that the worker checks itself is whether a bad signature covers the empty message.
  assert.equal(await worker.evaluate(() => self.checks), forged.length);
  await until(() => page.workers().length === 0, 'the thread to end');
});

test('pasted text and dropped files are imported', async () => {
  const page = await wallet.options();
  await paste(page, `Here it is:\n\`\`\`json\n${textFor('pasted')}\n\`\`\``);
  await waitForStatus(page, TALLY);

  const dropped = await wallet.options();
  await waitForText(dropped, 'drop files');
  await dropped.evaluate(
    (texts) => {
      const dataTransfer = new DataTransfer();
      for (const text of texts) dataTransfer.items.add(new File([text], 'dropped.json'));
      document.querySelector('.drop-zone').dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    [textFor('pasted'), textFor('dropped')],
  );
  await waitForStatus(dropped, '1 saved, 1 already held, 0 rejected');
});

test('a pasted link is fetched only on a click, and what it leads to is added', async (t) => {
  const site = await serve({ '/linked.json': { json: named('linked').credential } });
  t.after(site.close);
  await wallet.allow(site.origin);
  const page = await wallet.options();
  await paste(page, `${site.origin}/linked.json?token=secret`);
  const offer = await waitForReport(page, `from ${new URL(site.origin).host}`);
  assert.doesNotMatch(offer, /secret/);
  assert.deepEqual(site.requests, []);
  await click(page, 'Download and add');
  await waitForStatus(page, '1 saved, 0 already held, 0 rejected');
  assert.equal(site.requests.length, 1);
  const { items } = await callWorker(page, 'credentials', { keys: [`${fileCid('linked')}`] });
  assert.equal(items[0].captures[0].url, `${site.origin}/linked.json`);
  // Left under way, this would take the host away from the next test.
  const origins = async () => (await page.evaluate(() => chrome.permissions.getAll())).origins;
  await until(async () => (await origins()).length === 0, 'the host to be given back');
});

test('a pasted link that is cut off keeps the credentials that arrived whole', async (t) => {
  let connection;
  const start = `[${textFor('arrived')},${' '.repeat(2.5e6)}${textFor('lost').slice(0, 300)}`;
  const site = await serve({
    '/cut.json': (_, response) => void (connection = response).write(start),
  });
  t.after(site.close);
  await wallet.allow(site.origin);
  const page = await wallet.options();
  await paste(page, `${site.origin}/cut.json`);
  await click(page, 'Download and add');
  // Any figure will do: which ones are drawn depends on the buffers, and on the machine's pace.
  await waitForText(page, /Downloading… [.\d]+\sMB/);
  connection.destroy();
  await waitForText(page, 'was cut off');
  await waitForStatus(page, '1 saved, 0 already held, 0 rejected');
});

test('a folder is imported with its subfolders and ZIP files, without the system’s litter', async () => {
  const zip = new ZipWriter(new BlobWriter(), { useWebWorkers: false });
  await zip.add('inner/zipped.json', new TextReader(textFor('zipped')));
  const folder = dirname(await wallet.file('some.zip', await (await zip.close()).bytes()));
  await mkdir(join(folder, 'deeper'));
  await writeFile(join(folder, 'deeper', 'nested.json'), textFor('nested'));
  await writeFile(join(folder, '.DS_Store'), 'litter');

  const page = await wallet.options();
  await upload(page, 'Choose a folder', folder);
  await waitForStatus(page, '2 saved, 0 already held, 0 rejected');
});

test('files and their credentials are matched in either order, each with its result', async () => {
  const about = (name) =>
    JSON.stringify(
      attest(signer, { subject: fileCid(name), attribute: 'title', value: 'T' }).credential,
    );
  const photo = await wallet.file('<b>photo.jpg', 'photo');
  const page = await wallet.options();
  await upload(
    page,
    'Add files',
    await wallet.file('other.bin', Buffer.from('\x01\x02 {"scraps": of json')),
    photo,
    await wallet.file('photo.json', about('photo')),
  );
  await waitForStatus(page, '1 saved, 0 already held, 0 rejected');
  await waitForReport(
    page,
    /about 1 of the 2 files[^]*<b>photo\.jpg[^]*Signed[^]*other\.bin[^]*Nothing in your wallet\s+photo\.json\s+1 credential/,
  );

  await upload(page, 'Add files', await wallet.file('notes.txt', 'notes'));
  await waitForReport(page, /notes\.txt[^]*proves nothing either way/);
  await upload(page, 'Add files', await wallet.file('notes.json', about('notes')));
  await waitForReport(page, /notes\.txt[^]*1 credential about these bytes/);
  await click(page, 'Open in the library');
  await waitForText(page, 'All files');
});

test('a credential near the size limit is kept, and one past it is refused', async () => {
  const sized = (mebibytes) =>
    attest(signer, { subject: fileCid('large'), value: 'x'.repeat(mebibytes * 2 ** 20) });
  const { page, tally } = await importCredentials(wallet, [sized(15), sized(40), named('after')]);
  assert.equal(tally, '2 saved, 0 already held, 1 rejected');
  assert.match(await textOf(page, '.rejections'), /over the limit/);
  const { items } = await callWorker(page, 'credentialsInFull', { keys: [`${fileCid('large')}`] });
  assert.equal(items[0].verdict.claims[0].value.length, 15 * 2 ** 20);
});

test('two windows that import at once save each credential once', async () => {
  const items = [...archiveProject(2500, 20)];
  const results = await Promise.all([
    importCredentials(wallet, items),
    importCredentials(wallet, items.toReversed()),
  ]);
  assert.equal(parseInt(results[0].tally) + parseInt(results[1].tally), 2500);
  const files = (await listedFiles(results[0].page)).filter(({ name }) =>
    name?.startsWith('capture-'),
  );
  assert.deepEqual(
    files.map(({ count }) => count),
    Array(125).fill(20),
  );
});

test('a cancelled import reports exactly what it saved', async () => {
  const page = await wallet.options();
  const held = await heldCount(page);
  const path = await wallet.file('many.json', asJsonArray(archiveProject(12_000, 20, 1000)));
  // Pressed from within the page, so that the import cannot finish first.
  await page.evaluate(() =>
    new MutationObserver(() => {
      const progress = document.querySelector('.save-report');
      if (/[1-9][\d,]* so far/.test(progress.textContent)) progress.querySelector('button').click();
    }).observe(document.body, { subtree: true, characterData: true, childList: true }),
  );
  await upload(page, 'Add files', path);
  const saved = parseInt(await waitForStatus(page, TALLY));
  await waitForText(page, 'Stopped early');
  assert.ok(saved > 0 && saved < 12_000);
  assert.equal(await heldCount(page), held + saved);
});

test('the wallet is whole after a browser restart', async () => {
  const files = await listedFiles(await wallet.options());
  await wallet.restart();
  assert.ok(files.length > 0);
  assert.deepEqual(await listedFiles(await wallet.options()), files);
});

test('rejections past the list are counted by reason, and can all be kept', async (t) => {
  const wallet = await launchFor(t);
  const altered = Array.from({ length: 230 }, (_, value) => {
    const { credential } = attest(makeSigner('desk'), { value });
    credential.credentialSubject.value = 'Changed';
    return credential;
  });
  const { page, tally } = await importCredentials(wallet, [...altered, { not: 'a credential' }]);
  assert.equal(tally, '0 saved, 0 already held, 231 rejected');
  await waitForText(
    page,
    '30 more were rejected for one reason: The content is not what was signed',
  );
  await waitForText(page, 'One more was rejected: This JSON is not a credential');

  await click(page, 'Keep all 230, marked invalid');
  await waitForStatus(page, '230 saved, 0 already held, 1 rejected');
  assert.equal((await listedFiles(page))[0].worstStatus, 'invalid');
});
