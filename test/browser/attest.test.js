import assert from 'node:assert/strict';
import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';
import { verify } from '../../src/index.ts';
import {
  addSource,
  callWorker,
  checkFile,
  importCredentials,
  openView,
  TALLY,
} from '../support/actions.js';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';
import {
  click,
  fill,
  find,
  launchFor,
  query,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { serveCalendar } from '../support/calendar.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import { serveFor } from '../support/presenting.js';

const PHOTO = 'the bytes of a photograph';
const DIALOG = { within: 'dialog', selector: 'dialog' };

/** A ZIP's files by path, each with a leading slash. */
async function unzip(path) {
  const zip = new ZipReader(new Uint8ArrayReader(new Uint8Array(await readFile(path))), {
    useWebWorkers: false,
  });
  const files = {};
  for (const entry of await zip.getEntries())
    files[`/${entry.filename}`] = await entry.getData(new Uint8ArrayWriter());
  return files;
}

async function choose(page, name, value) {
  await (await find(page, name, DIALOG)).select(value);
}

async function sign(page, count) {
  await click(page, count > 1 ? `Sign ${count} claims` : 'Sign', DIALOG);
  return waitForStatus(page, /Signed \d+ claim/);
}

async function heldAbout(page, content) {
  return (await callWorker(page, 'credentials', { keys: [`${fileCid(content)}`] })).items;
}

/** Every claim about a file, as `attribute: value`, sorted. */
async function claimsAbout(page, content) {
  const claims = (await heldAbout(page, content)).flatMap(({ verdict }) => verdict.claims);
  return claims.map(({ attribute, value }) => `${attribute}: ${value}`).sort();
}

const ROUND_TRIP = 'one wallet attests, stamps and publishes, and a second disputes';
test(`${ROUND_TRIP}, in Chromium`, (t) => roundTrip(t, 'chromium'));
test(`${ROUND_TRIP}, in Firefox`, needsFirefox, (t) => roundTrip(t, 'firefox'));

async function roundTrip(t, browser) {
  const calendar = await serveCalendar();
  t.after(() => calendar.close());
  const explorer = await serveFor(t, {});
  const reporter = await launchFor(t, { browser });
  const page = await reporter.options();
  await openView(page, 'Timestamp services');
  await fill(page, 'Block service (Esplora)', explorer.origin);
  await fill(page, 'Allowed calendars', calendar.origin);
  await click(page, 'Save services');
  await waitForText(page, `The calendars (${new URL(calendar.origin).host})`);

  // Attest, with one proposal unticked and the place sealed.
  await checkFile(page, await reporter.file('quay.jpg', PHOTO));
  await click(page, 'Attest this file');
  await waitForText(page, 'Without a passphrase, anyone', DIALOG);
  await fill(page, 'Location', 'Pier 4');
  await click(page, 'Seal this value');
  await fill(page, 'Description', 'The quay at dawn');
  await click(page, 'Include Media type');
  await click(page, /^Add a timestamp/);
  await reporter.allow(calendar.origin);
  assert.match(await sign(page, 5), /Stamped 5 claims/);
  assert.equal(calendar.digests.length, 1);
  const key = await readFile((await reporter.download(() => click(page, 'Save its key'))).path);
  assert.equal(key.length, 32);
  const claims = await claimsAbout(page, PHOTO);
  assert.deepEqual(
    claims.filter((claim) => !claim.startsWith('sha256')),
    [
      'description: The quay at dawn',
      'file_name: quay.jpg',
      `file_size: ${PHOTO.length}`,
      'location: Pier 4',
    ],
  );

  // Publish, which leaves the sealed place out.
  await click(page, 'Open the file’s page');
  await click(page, 'Publish');
  assert.doesNotMatch(
    await waitForText(page, /4 claims.*The quay at dawn/s, DIALOG),
    /Location|Pier/,
  );
  const files = await unzip((await reporter.download(() => click(page, 'Save ZIP'))).path);
  assert.doesNotMatch(Buffer.concat(Object.values(files)).toString('latin1'), /location|Pier 4/);
  const host = await serveFor(t, files);

  // A colleague finds the claims from the file's bytes, and disputes one.
  const colleague = await launchFor(t, { browser });
  const desk = await colleague.options();
  await addSource(colleague, desk, 'The reporter', host.origin);
  await checkFile(desk, await colleague.file('copy.jpg', PHOTO));
  await click(desk, 'Look up');
  await click(desk, 'Save 4 records');
  await waitForStatus(desk, '4 saved');
  assert.deepEqual(
    new Set((await heldAbout(desk, PHOTO)).map(({ details }) => details.timestamp.state)),
    new Set(['pending']),
  );
  const linked = () => callWorker(desk, 'linkedKeys', { keys: [`${fileCid(PHOTO)}`] });
  await until(async () => (await linked()).length > 1, 'the wallet to note that it saw the file');
  await click(desk, 'Clear results');
  await click(desk, /^quay\.jpg/);
  await click(desk, 'Dispute Description');
  await fill(desk, 'Your value', 'The quay at dusk');
  assert.doesNotMatch(await waitForText(desk, 'What you will sign', DIALOG), /never seen/);
  assert.match(await sign(desk, 1), /Not stamped/);
  await click(desk, 'Done');
  await click(desk, 'Export');
  await click(desk, 'Original bytes', DIALOG);
  const exported = await colleague.download(() => click(desk, 'Save file', DIALOG));

  // The reporter sees the dispute, and stamps it.
  await checkFile(page, exported.path);
  assert.match(await waitForStatus(page, TALLY), /^1 saved, 4 already held, 0 rejected/);
  await click(page, 'Clear results');
  await click(page, /^quay\.jpg/);
  await waitForText(page, /Signers disagree.*The quay at dawn.*The quay at dusk/s, {
    selector: '.claims',
  });
  await waitForText(page, /Not stamped\s+1 claim has/);
  assert.equal(calendar.digests.length, 1);
  await click(page, 'Timestamp');
  await reporter.allow(calendar.origin);
  await click(page, 'Timestamp now');
  await waitForStatus(page, 'Stamped 1 claim');
  await click(page, 'Done');

  await openView(page, 'Timestamp services');
  await waitForText(page, '6 proofs are pending');
  await reporter.allow(calendar.origin);
  await click(page, 'Complete all pending proofs');
  await waitForStatus(page, '0 completed, 6 still waiting, 0 failed');
  await reporter.allow(calendar.origin);
  await click(page, 'Complete pending proofs every day');
  await until(
    () => page.evaluate(() => chrome.alarms.get('complete-timestamps')),
    'the daily alarm',
  );
}

test('signing keys, and claims on a file’s page', async (t) => {
  const [archive, sealingKey, subject] = [makeSigner(), makeKey(), fileCid(PHOTO)];
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [
    attest(archive, { subject, attribute: 'name', value: 'Harbour' }),
    attest(archive, { subject, attribute: 'witness', value: 'The pilot', key: sealingKey }),
  ]);
  const { privateKey } = generateKeyPairSync('ed25519');
  const ownKey = async (name) =>
    (await callWorker(page, 'signingKeys')).find((key) => key.name === name);

  await t.test('a key is made, imported, renamed and exported', async () => {
    await openView(page, 'Signing keys');
    await waitForText(page, 'You have no signing key yet');
    await upload(page, 'Import a key', await wallet.file('notes.pem', 'not a key'));
    await waitForText(page, 'not a whole private key', { selector: '[role=alert]' });
    const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
    await upload(page, 'Import a key', await wallet.file('old.pem', pem));
    await click(page, 'Rename');
    await fill(page, 'Name', 'Byline');
    await click(page, 'Save name');
    await waitForText(page, 'Byline', { selector: 'li' });
    await click(page, 'Export private key');
    await waitForText(page, 'Whoever gets it can sign as you', DIALOG);
    const saved = await wallet.download(() => click(page, 'Export private key', DIALOG));
    assert.ok(createPrivateKey(await readFile(saved.path)).equals(privateKey));

    await click(page, 'Export public key');
    const field = await find(page, 'Name', DIALOG);
    await until(() => field.evaluate(({ value }) => value === 'Byline'), 'the new name');
    const list = await wallet.download(() => click(page, 'Save signer list'));
    const { issuer } = await ownKey('Byline');
    assert.deepEqual(JSON.parse(await readFile(list.path)).signers, [{ issuer, name: 'Byline' }]);

    await click(page, 'New key');
    await fill(page, 'Name', 'Pseudonym');
    await click(page, 'Make key');
    await waitForText(page, 'Pseudonym', { selector: 'li' });
  });

  await t.test(
    'a confirmed sealed value stays sealed, under a key that the user must choose',
    async () => {
      await click(page, 'Library', { within: 'nav' });
      await click(page, /^Harbour/);
      await fill(page, 'Key in hex or base64', Buffer.from(sealingKey).toString('hex'));
      await click(page, 'Add key');
      await click(page, 'Confirm Witness');
      await waitForText(page, 'has never seen this file', DIALOG);
      await find(page, 'Sign as');
      assert.equal(await query(page, 'Sign', { usable: true }), null);
      const { issuer } = await ownKey('Pseudonym');
      await choose(page, 'Sign as', issuer);
      await sign(page, 1);
      await click(page, 'Done');
      await waitForText(page, 'Signers agree');

      const { id } = (await heldAbout(page, PHOTO)).find(
        ({ verdict }) => verdict.issuer === issuer,
      );
      const { items } = await callWorker(page, 'credentialsInFull', { ids: [id] });
      assert.ok(items[0].copies.every((copy) => !Buffer.from(copy).includes('The pilot')));
      assert.equal((await verify(items[0].copies[0]))[0].reason, 'needs-key');
    },
  );

  await t.test(
    'a correction is signed by the same key, and keeps the earlier version',
    async () => {
      const { issuer } = await ownKey('Byline');
      await click(page, 'Add a claim');
      await choose(page, 'About', 'caption');
      await fill(page, 'Value', 'Two boats');
      await choose(page, 'Sign as', issuer);
      await sign(page, 1);
      await click(page, 'Done');
      await click(page, 'Correct Caption');
      await fill(page, 'Corrected value', 'Three boats');
      await sign(page, 1);
      await click(page, 'Done');
      await waitForText(page, /Corrected.*Three boats/s, { selector: '.claims' });
      await click(page, '2 versions');
      await waitForText(page, /Three boats.*Two boats/s);
    },
  );

  await t.test('a retired key is not offered, and one file is linked to another', async () => {
    await openView(page, 'Signing keys');
    await click(page, 'Retire');
    await click(page, 'Retire', DIALOG);
    await waitForText(page, 'Retired', { selector: 'li' });
    await click(page, 'Library', { within: 'nav' });
    await click(page, /^Harbour/);
    await click(page, 'Provenance');
    await click(page, 'Link to another file');
    await upload(page, 'Choose from disk', await wallet.file('negative.tif', 'a negative'));
    await waitForText(page, /Harbour was made from negative\.tif.*Sign as\s+Pseudonym/s, DIALOG);
    await sign(page, 1);
    await click(page, 'Done');
    const [{ verdict }] = await heldAbout(page, 'a negative');
    assert.equal(verdict.claims[0].attribute, 'children');
    assert.deepEqual(verdict.claims[0].value.related.map(String), [`${subject}`]);
  });

  await t.test('several files are attested at once, without the one that is unticked', async () => {
    await click(page, 'Library', { within: 'nav' });
    const paths = await Promise.all(
      ['one', 'two', 'three'].map((name) => wallet.file(`${name}.txt`, name)),
    );
    await upload(page, 'Add files', ...paths);
    await click(page, 'Attest 3 files');
    await click(page, 'Include two.txt');
    await click(page, 'Include SHA-256');
    await fill(page, 'Description', 'Field notes');
    await sign(page, 8);
    await click(page, 'Done');
    assert.deepEqual(await claimsAbout(page, 'two'), []);
    assert.deepEqual(await claimsAbout(page, 'three'), [
      'description: Field notes',
      'file_name: three.txt',
      'file_size: 5',
      'media_type: text/plain',
    ]);
  });
});
