import assert from 'node:assert/strict';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { heldCount, importCredentials, setPassphrase, unlock } from '../support/actions.js';
import { archiveProject } from '../support/archive-project.js';
import { click, launchFor, textOf, waitForText } from '../support/browser.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import { mayMount, surviveFullDisk } from '../support/full-disk.js';
import { deleteFromProfile, folderInProfile } from '../support/profile.js';

const PASSPHRASE = 'four random words here';

async function spoilDatabases(wallet) {
  const folder = await folderInProfile(wallet, 'databases');
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) await writeFile(path, (await readFile(path)).fill(0x55));
  }
}

for (const [browser, needs] of Object.entries({ chromium: {}, firefox: needsFirefox })) {
  test(`the second copy, in ${browser}`, needs, async (t) => {
    const wallet = await launchFor(t, { browser });
    const { page } = await importCredentials(wallet, [...archiveProject(300, 100)]);
    await setPassphrase(page, PASSPHRASE);

    async function reopenAfter(harm) {
      await wallet.quit();
      await harm();
      await wallet.restart();
      return wallet.options();
    }

    for (const [what, harm] of Object.entries({
      deleted: () => deleteFromProfile(wallet, 'databases'),
      overwritten: () => spoilDatabases(wallet),
    })) {
      await t.test(
        `rebuilds a locked wallet whose databases were ${what}, and says so`,
        async () => {
          const library = await reopenAfter(harm);
          await unlock(library, PASSPHRASE);
          await waitForText(library, 'rebuilt from its second copy');
          assert.equal(await heldCount(library), 300);
        },
      );
    }

    await t.test('never lets a wallet that lost both copies pass for a new one', async () => {
      const library = await reopenAfter(async () => {
        await deleteFromProfile(wallet, 'databases');
        await deleteFromProfile(wallet, 'files');
      });
      await waitForText(library, 'data was lost');
      assert.doesNotMatch(await textOf(library), /Nothing here yet/);
      await click(library, 'Dismiss');
      await waitForText(library, 'Nothing here yet');
    });
  });
}

if (mayMount()) {
  test('a disk that really fills is named, and costs nothing that was saved', async () => {
    assert.match((await surviveFullDisk()).message, /The disk is full/);
  });

  test('nor does one that fills in the middle of a write', async () => {
    const { message } = await surviveFullDisk({ unforeseen: true });
    assert.match(message, /disk (is|may be) full|browser crashed/);
  });
} else {
  console.log('This machine does not let the tests mount a disk, so none is filled.');
}
