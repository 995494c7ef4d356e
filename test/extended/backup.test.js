import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { TABLE_NAMES } from '../../src/backup/contents.ts';
import { writeFrames } from '../../src/backup/write.ts';
import { fixtures, PASSPHRASE, plantStore } from '../migration/fixtures.js';
import {
  callWorker,
  listedFiles,
  openView,
  saveBackup,
  setPassphrase,
  submitBackup,
  unlock,
} from '../support/actions.js';
import { attest, base64, jsonBytes, makeSigner } from '../support/attest.js';
import {
  fill,
  find,
  launchFor,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import { collect } from '../support/collect.js';

async function storedRows(page) {
  const tables = {};
  for (const table of TABLE_NAMES) {
    tables[table] = (await callWorker(page, 'backupRows', { table })).items;
  }
  return tables;
}

for (const { name, store, contents } of fixtures()) {
  test(`a locked store of ${name} opens whole in the built extension`, async (t) => {
    const wallet = await launchFor(t);
    // The fixture's database is a later generation than the empty one, so it takes its place.
    await (await wallet.options()).evaluate(plantStore, store);
    await wallet.restart();

    const page = await wallet.options();
    await unlock(page, PASSPHRASE);
    await waitForText(page, 'Harbour at dawn');
    assert.deepEqual(await storedRows(page), contents.tables);
  });
}

test('a backup carries everything to another browser', async (t) => {
  const [{ backup: oldest, contents }] = fixtures();
  const count = contents.tables.evidence.length;
  const first = await launchFor(t);
  const source = await first.options();
  await submitBackup(source, oldest, PASSPHRASE);
  await waitForStatus(source, `${count} saved, 0 already held`);
  await waitForText(source, 'No backup has been made yet');
  const path = await saveBackup(first, source, 'words for the copy');
  await waitForText(source, 'Last backup:');
  const bytes = await readFile(path);
  await first.quit();

  const wallet = await launchFor(t);
  const page = await wallet.options();
  const newer = Buffer.from(
    bytes.toString('latin1').replace(/"version":\d/, '"version":9'),
    'latin1',
  );
  for (const [fault, content, passphrase, message] of [
    ['a wrong passphrase', bytes, 'some other words', /passphrase.*Nothing was changed/],
    [
      'a cut-off file',
      bytes.subarray(0, -30),
      'words for the copy',
      /cut off.*Nothing was changed/,
    ],
    ['a newer version', newer, 'words for the copy', /newer version.*Nothing was changed/],
  ]) {
    await t.test(`${fault} is named, and changes nothing`, async () => {
      await submitBackup(page, await wallet.file('bad.backup', content), passphrase);
      await waitForText(page, message);
      assert.deepEqual(Object.values(await storedRows(page)).flat(), []);
    });
  }

  await t.test('one file’s fault is not shown beside the next', async () => {
    await upload(page, 'Choose a backup', path);
    await until(async () => !(await textOf(page)).includes('Nothing was changed'));
  });

  await t.test('restoring brings every row, and doing it twice changes nothing', async () => {
    await submitBackup(page, path, 'words for the copy');
    await waitForStatus(page, `${count} saved, 0 already held, 0 rejected`);
    assert.deepEqual(await storedRows(page), contents.tables);
    const files = await listedFiles(page);

    await submitBackup(page, path, 'words for the copy');
    await waitForStatus(page, `0 saved, ${count} already held, 0 rejected`);
    assert.deepEqual(await storedRows(page), contents.tables);
    assert.deepEqual(await listedFiles(page), files);
  });

  await t.test('the command line verifies it without a browser', async () => {
    const words = await wallet.file('words', 'words for the copy\n');
    const { stdout, status } = spawnSync(
      process.execPath,
      ['dist/cli.js', 'verify', '--json', '--passphrase-file', words, path],
      { encoding: 'utf8' },
    );
    const verdicts = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      verdicts.map(({ status, reason }) => reason ?? status).sort(),
      Object.values(contents.files)
        .flatMap((file) => file.verdicts)
        .sort(),
    );
    assert.equal(status, 1);
  });
});

test('a restore and a backup outlast a change of view and a lock', async (t) => {
  const [{ backup, contents }] = fixtures();
  const count = contents.tables.evidence.length;
  const wallet = await launchFor(t);
  const page = await wallet.options();
  await setPassphrase(page, PASSPHRASE);

  /** Starts the work, leaves and locks in one task, so that the work cannot end first. */
  async function interrupt(button) {
    await (
      await find(page, button)
    ).evaluate((start) => {
      start.click();
      document.querySelector('a[href="#signers"]').click();
      return chrome.runtime.sendMessage({ call: 'lock' });
    });
    await find(page, 'Unlock');
    assert.doesNotMatch(await page.content(), /\.backup/);
    await unlock(page, PASSPHRASE);
    await openView(page, 'Lock and backup');
  }

  await upload(page, 'Choose a backup', backup);
  await fill(page, 'This backup’s passphrase', PASSPHRASE);
  await interrupt('Restore');
  await waitForStatus(page, `${count} saved, 0 already held`);

  await fill(page, 'Backup passphrase', PASSPHRASE);
  await fill(page, 'Backup passphrase again', PASSPHRASE);
  await wallet.download(() => interrupt('Save a backup'));
  await waitForText(page, `The backup holds ${count} credentials`);
});

test('an entry past the size of a message is restored and backed up, and an unknown table is named', async (t) => {
  const { credential, bytes } = attest(makeSigner('desk'));
  const copies = Array.from({ length: 24 }, (_, index) =>
    jsonBytes({ ...credential, padding: `${index}`.padEnd(2_200_000, '.') }),
  );
  const contents = [
    { table: 'evidence', rows: [['id', { copies: [...copies, bytes].map(base64), captures: [] }]] },
    { table: 'of-the-future', rows: [['a', {}]] },
  ].map((batch) => JSON.stringify(batch));
  const file = Buffer.concat(await collect(writeFrames(contents, PASSPHRASE, new Date())));

  const wallet = await launchFor(t);
  const page = await wallet.options();
  await submitBackup(page, await wallet.file('padded.backup', file), PASSPHRASE);
  await waitForStatus(page, '1 saved, 0 already held, 0 rejected');
  await waitForText(page, /were not restored[^]*of-the-future/);
  assert.deepEqual((await storedRows(page)).evidence[0][1].copies, [base64(bytes)]);
  await saveBackup(wallet, page, 'words for the copy');
  await waitForText(page, 'The backup holds one credential');
});
