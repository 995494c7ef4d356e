import assert from 'node:assert/strict';
import { appendFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { heldCount, importCredentials } from '../support/actions.js';
import { archiveProject } from '../support/archive-project.js';
import { launchFor } from '../support/browser.js';
import { surviveCrashes } from '../support/crashes.js';

test('killing the browser loses nothing that was reported as saved', async (t) => {
  const errands = new Set();
  for await (const outcome of surviveCrashes({ rounds: 6, seed: 1 })) {
    t.diagnostic(JSON.stringify(outcome));
    errands.add(outcome.errand);
  }
  assert.equal(errands.size, 3);
});

test('a write that a crash cut short does not cost the wallet two starts later', async (t) => {
  const wallet = await launchFor(t);
  await importCredentials(wallet, [...archiveProject(10, 5)]);
  await wallet.quit();
  const folder = join(wallet.profile, 'Default', 'IndexedDB');
  const logs = (await readdir(folder, { recursive: true })).filter((name) => /\d\.log$/.test(name));
  // The head of a LevelDB record (checksum, length 200, kind), and only part of its body.
  await appendFile(join(folder, logs.sort().at(-1)), Uint8Array.of(1, 2, 3, 4, 200, 0, 1, 9, 9));

  await wallet.restart();
  const { page } = await importCredentials(wallet, [...archiveProject(10, 5, 2)]);
  assert.equal(await heldCount(page), 20);
  await wallet.restart();
  assert.equal(await heldCount(await wallet.options()), 20);
});
