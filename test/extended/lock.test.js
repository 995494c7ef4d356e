import assert from 'node:assert/strict';
import { createPrivateKey } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { CID } from 'multiformats/cid';
import {
  callWorker,
  importCredentials,
  listedFiles,
  setPassphrase,
  unlock,
} from '../support/actions.js';
import { archiveProject, asJsonArray } from '../support/archive-project.js';
import { attest, fileCid, makeKey, makeSigner, named } from '../support/attest.js';
import {
  click,
  fill,
  find,
  launchFor,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { c2paSigner, signedFile } from '../support/c2pa.js';
import { png, pngChunk } from '../support/pictures.js';

const PASSPHRASE = 'four random words here';

/** A secret as the browser might write it: text in either width, or bytes, raw or encoded. */
function spellings(secret) {
  if (secret instanceof CID) return [`${secret}`, secret.multihash.digest].flatMap(spellings);
  if (typeof secret !== 'string') {
    const bytes = Buffer.from(secret);
    return [bytes, ...[bytes.toString('hex'), bytes.toString('base64')].flatMap(spellings)];
  }
  return [Buffer.from(secret), Buffer.from(secret, 'utf16le')];
}

/** `"<secret> in <file>"` for each of the named secrets that the profile holds. */
async function findInProfile({ profile }, secrets) {
  const found = [];
  for (const entry of await readdir(profile, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const path = join(entry.parentPath, entry.name);
    const content = await readFile(path);
    for (const [name, secret] of Object.entries(secrets)) {
      if (spellings(secret).some((bytes) => content.includes(bytes))) {
        found.push(`${name} in ${relative(profile, path)}`);
      }
    }
  }
  return found;
}

/** Adds a signed picture, and looks at its thumbnail. */
async function useSignedPicture(wallet, word) {
  const title = `Picture of the ${word} quay`;
  const thumbnail = png({ chunks: [pngChunk('tEXt', `Comment\0${word} thumbnail`)] });
  const options = { title, thumbnail: { type: 'image/png', bytes: thumbnail } };
  const { file, store } = await signedFile(c2paSigner(), options);
  const page = await wallet.options();
  await upload(page, 'Add files', await wallet.file('quay.jpg', file));
  await click(page, 'Open in the library');
  await until(
    () => page.evaluate(() => document.querySelector('.thumbnail img')?.naturalWidth),
    'the thumbnail',
  );
  await click(page, 'Library', { within: 'nav' });
  // A whole number of base64 groups, so that it is found at the start of the encoded store too.
  return { title, thumbnail, manifest: store.subarray(0, 600) };
}

/** Imports a file's credentials, and searches for, views and opens them as a user would. */
async function useWallet(wallet, word) {
  const [signer, key, subject] = [makeSigner(), makeKey(), fileCid(word)];
  const secrets = {
    ...(await useSignedPicture(wallet, word)),
    cid: subject,
    name: `${word}-harbour.wacz`,
    value: `Seen at the ${word} checkpoint`,
    witness: `Witness ${word}`,
    label: `Operation ${word}`,
    note: `Ask the ${word} pilot`,
    draft: `An unsaved ${word} thought`,
    signer: signer.publicKey,
    key,
  };
  const { page } = await importCredentials(wallet, [
    attest(signer, { subject, attribute: 'name', value: secrets.name }),
    attest(signer, { subject, attribute: 'description', value: secrets.value }),
    attest(signer, { subject, attribute: 'witness', value: secrets.witness, key }),
    // A large batch reaches the worker by another way.
    ...archiveProject(300, 300),
  ]);
  const rows = {
    signers: [signer.issuer, { name: (secrets.signerName = `Desk ${word}`) }],
    sources: [(secrets.source = `https://${word}.example`), { name: 'Source' }],
    history: [word, { origin: (secrets.site = `https://${word}.test`), at: '', credentials: [] }],
  };
  for (const [name, row] of Object.entries(rows)) {
    await callWorker(page, 'changeCollection', { name, changes: [row] });
  }

  const popup = await wallet.popup();
  await fill(popup, 'Search', `${subject}`);
  await click(popup, new RegExp(secrets.name));
  await waitForText(popup, secrets.value);

  await fill(page, 'Search', secrets.name);
  await click(page, secrets.name);
  await waitForText(page, secrets.value);
  await fill(page, 'Key in hex or base64', Buffer.from(key).toString('hex'));
  await click(page, 'Add key');
  await waitForText(page, secrets.witness);

  await click(page, 'Add a claim');
  await fill(page, 'Value', (secrets.claim = `I met the ${word} skipper`));
  await click(page, 'Seal this value');
  await click(page, 'Sign');
  await click(page, 'Done');
  const [{ issuer }] = await callWorker(page, 'signingKeys');
  const pem = await callWorker(page, 'exportSigningKey', { issuer });
  secrets.signingKey = Buffer.from(createPrivateKey(pem).export({ format: 'jwk' }).d, 'base64url');
  secrets.signingKeyPem = pem.split('\n')[1];

  await click(page, 'Labels');
  await fill(page, 'New label', secrets.label);
  await click(page, 'Done');
  await waitForText(page, secrets.label, { selector: '.annotation-bar' });
  await click(page, 'Add a note');
  await fill(page, 'Private note', secrets.note);
  await click(page, 'Save note');
  await click(page, 'Edit note');
  await fill(page, 'Private note', secrets.draft);
  await click(page, 'Add a claim');
  await fill(page, 'Value', (secrets.unsigned = `An unsigned ${word} claim`));
  return Object.fromEntries(Object.entries(secrets).map(([name, it]) => [`${word} ${name}`, it]));
}

function dataKeyInClear(page, generation = 1) {
  return page.evaluate(async (name) => {
    const settled = (request) => new Promise((resolve) => (request.onsuccess = resolve));
    const opening = indexedDB.open(name);
    await settled(opening);
    const reading = opening.result.transaction('headers').objectStore('headers').get('first');
    await settled(reading);
    opening.result.close();
    return /"dataKey":"(.*?)"/.exec(reading.result)[1];
  }, `attestation-wallet-${generation}`);
}

test('a locked wallet leaves nothing readable in the browser’s profile', async (t) => {
  const wallet = await launchFor(t);
  const before = await useWallet(wallet, 'zebrafinch');
  const firstKey = Buffer.from(await dataKeyInClear(await wallet.options()), 'base64');
  await wallet.quit();
  assert.notDeepEqual(await findInProfile(wallet, { firstKey }), [], 'the search itself works');

  await wallet.restart();
  const page = await wallet.options();
  await setPassphrase(page, PASSPHRASE);
  const after = await useWallet(wallet, 'quokkaling');
  const { ticket } = await page.evaluate(() => chrome.storage.session.get('ticket'));
  const dataKey = Buffer.from(ticket.dataKey, 'base64');
  await click(page, 'Lock');
  await find(page, 'Unlock');
  await wallet.quit();

  const secrets = { ...before, ...after, firstKey, dataKey, passphrase: PASSPHRASE };
  assert.deepEqual(await findInProfile(wallet, secrets), []);
});

test('the first key is destroyed when the passphrase is set in the same sitting', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(3000, 20)]);
  const firstKey = Buffer.from(await dataKeyInClear(page), 'base64');
  const copies = () => findInProfile(wallet, { firstKey });
  assert.notDeepEqual(await copies(), []);

  await setPassphrase(page, PASSPHRASE);
  // The browser clears its files in the background.
  await until(async () => (await copies()).length === 0, 'the key to leave the disk');
  await wallet.quit();
  assert.deepEqual(await copies(), []);
});

test('a cancelled removal of the passphrase leaves no key on the disk', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, [...archiveProject(3000, 20)]);
  await setPassphrase(page, PASSPHRASE);
  // Holds the move after its first records, until the cancellation has come.
  await (
    await wallet.worker()
  ).evaluate(() => {
    const cancelled = new Promise((resolve) =>
      chrome.runtime.onMessage.addListener(({ call }) => void (call === 'cancelJob' && resolve())),
    );
    const decrypt = crypto.subtle.decrypt.bind(crypto.subtle);
    new BroadcastChannel('wallet').onmessage = ({ data }) => {
      if (data.topic === 'moving')
        crypto.subtle.decrypt = (...input) => cancelled.then(() => decrypt(...input));
    };
  });
  await click(page, 'Remove passphrase');
  await fill(page, 'Current passphrase', PASSPHRASE);
  await click(page, 'Remove passphrase');
  await page.waitForSelector('progress[value]');
  const clearKey = Buffer.from(await dataKeyInClear(page, 3), 'base64');
  const copies = () => findInProfile(wallet, { clearKey });
  assert.notDeepEqual(await copies(), []);

  await click(page, 'Cancel');
  await waitForText(page, 'The wallet keeps its current passphrase');
  await until(async () => (await copies()).length === 0, 'the key to leave the disk');
  await click(page, 'Lock');
  await unlock(page, PASSPHRASE);
  assert.equal((await listedFiles(page)).length, 150);
});

test('the lock', async (t) => {
  const wallet = await launchFor(t);
  let { page } = await importCredentials(wallet, [named('Harbour at dawn')]);
  const isLocked = async () => {
    await find(page, 'Unlock');
    await until(() => page.evaluate(() => !/Harbour|saved,/.test(document.body.textContent)));
    await assert.rejects(listedFiles(page), { code: 'locked' });
  };

  await t.test('is offered once the wallet holds something', async () => {
    await click(page, 'Set a passphrase');
    await waitForText(page, 'A forgotten passphrase cannot be recovered');
  });

  await t.test('warns of a passphrase that is easy to guess, and takes a better one', async () => {
    await fill(page, 'New passphrase', 'P@ssw0rd2026');
    await waitForText(page, 'Easy to guess');
    await fill(page, 'New passphrase', PASSPHRASE);
    await until(async () => !(await textOf(page)).includes('Easy to guess'));
    await setPassphrase(page, PASSPHRASE);
  });

  await t.test('stays open while the worker is stopped', async () => {
    await wallet.stopWorker();
    assert.equal((await listedFiles(page)).length, 1);
  });

  await t.test('closes by hand, in every window, and refuses a wrong passphrase', async () => {
    const popup = await wallet.popup();
    await click(popup, 'Lock');
    await isLocked();
    await fill(page, 'Passphrase', 'five other words for it');
    await click(page, 'Unlock');
    await waitForText(page, /passphrase/i, { selector: '[role=alert]' });
    await isLocked();
    await unlock(page, PASSPHRASE);
  });

  await t.test('closes when the computer is idle', async () => {
    // A test cannot wait a quarter of an hour, so the browser's report of idleness is staged.
    const worker = await wallet.worker();
    const asked = await worker.evaluate(
      () =>
        new Promise((resolve) => {
          chrome.idle.queryState = async (seconds) => (resolve(seconds), 'idle');
          chrome.idle.onStateChanged.dispatch('idle');
        }),
    );
    assert.equal(asked, 15 * 60);
    await isLocked();
    await unlock(page, PASSPHRASE);
  });

  await t.test('closes with the browser', async () => {
    await wallet.restart();
    page = await wallet.options();
    await isLocked();
  });

  await t.test('asks to be unlocked for an import, which then carries on', async () => {
    await upload(page, 'Add files', await wallet.file('more.json', named('Market').bytes));
    await waitForText(page, 'Unlock the wallet to carry on');
    assert.doesNotMatch(await textOf(page), /saved,/);
    await unlock(page, PASSPHRASE);
    await waitForStatus(page, '1 saved, 0 already held, 0 rejected');
    assert.equal((await listedFiles(page)).length, 2);
  });

  await t.test('does so for an import of several batches too', async () => {
    await click(page, 'Lock');
    await isLocked();
    await upload(
      page,
      'Add files',
      await wallet.file('many.json', asJsonArray(archiveProject(2500, 500))),
    );
    await waitForText(page, 'Waiting for the passphrase');
    await unlock(page, PASSPHRASE);
    await waitForStatus(page, '2500 saved, 0 already held, 0 rejected');
  });
});
