// One run of `surviveFullDisk`, which starts this in a mount namespace of its own.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtemp, rm, rmdir, statfs, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { importCredentials, listedFiles } from './actions.js';
import { archiveProject, asJsonArray } from './archive-project.js';
import { click, launch, textOf, until, upload } from './browser.js';
import { assertHolds, copyOf, damageOutcomes, reportedOn } from './crashes.js';
import { serve } from './server.js';
import { zip } from './wacz.js';

const DISK_MEGABYTES = { chromium: 96, firefox: 160 };
const FREE_BYTES = 2_000_000;
const ALERT = '[role=alert]';

async function fill(disk) {
  const { bavail, bsize } = await statfs(disk);
  const filler = join(disk, 'filler');
  await writeFile(filler, Buffer.alloc(bavail * bsize - FREE_BYTES));
  return () => rm(filler);
}

async function run(wallet, disk, unforeseen) {
  const [first, more] = [[...archiveProject(200, 20)], [...archiveProject(3000, 20, 200)]];
  await importCredentials(wallet, first);
  const page = await wallet.options();
  const path = await wallet.file('more.json', asJsonArray(more));
  if (unforeseen) {
    await (await wallet.worker()).evaluate(() => (navigator.storage.estimate = async () => ({})));
  }
  const free = await fill(disk);

  let [message, reported] = ['The browser crashed.', 0];
  try {
    await upload(page, 'Add files', path);
    await until(async () => (await page.$(ALERT)) || /3000 saved/.test(await textOf(page)));
    message = await page.evaluate((alert) => document.querySelector(alert)?.textContent, ALERT);
    reported = reportedOn(await textOf(page));
    await listedFiles(await wallet.options()).catch(({ code }) => assert.equal(code, 'disk-full'));
  } catch (error) {
    // The browser's own files need room too.
    if (wallet.browser.connected) throw error;
  }

  await free();
  await wallet.restart();
  const library = await wallet.options();
  const held = await assertHolds(library, first.map(copyOf));
  // By number, since a small batch can still fit after a large one was refused.
  assert.ok(held.length >= first.length + reported, `${held.length} held, ${reported} reported`);
  return { message, reported, held: held.length, damage: await damageOutcomes(library) };
}

/** An archive that is larger than the whole disk. */
async function runDownload(wallet, disk) {
  const first = [...archiveProject(200, 20)];
  const { page } = await importCredentials(wallet, first);
  const bytes = Buffer.alloc(DISK_MEGABYTES.chromium * 2 ** 20);
  const site = await serve({ '/large.wacz': zip([{ name: 'archive/data.warc', bytes }]) });
  try {
    await wallet.allow(site.origin);
    const destination = { view: 'check', url: `${site.origin}/large.wacz` };
    await page.evaluate((handover) => chrome.storage.session.set(handover), { destination });
    await click(page, 'Download and check');
    const message = await until(() => page.$eval(ALERT, (alert) => alert.textContent));
    const { bavail, bsize } = await statfs(disk);
    await wallet.restart();
    const held = await assertHolds(await wallet.options(), first.map(copyOf));
    return { message, held: held.length, freeBytes: bavail * bsize };
  } finally {
    await site.close();
  }
}

const { browser, unforeseen, download } = JSON.parse(process.argv[2]);
const disk = await mkdtemp(join(tmpdir(), 'attestation-wallet-disk-'));
execFileSync('mount', ['-t', 'tmpfs', '-o', `size=${DISK_MEGABYTES[browser]}m`, 'tmpfs', disk]);
const wallet = await launch({ browser, profile: join(disk, 'profile') });
try {
  console.log(JSON.stringify(await (download ? runDownload : run)(wallet, disk, unforeseen)));
} finally {
  await wallet.close();
  execFileSync('umount', ['--lazy', disk]);
  await rmdir(disk);
}
