// Checking a file on the built extension. FILE_MB and WACZ_MB set other sizes.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { TextReader, ZipWriter } from '@zip.js/zip.js';
import { checkFile, waitForReport } from '../support/actions.js';
import { click, launch } from '../support/browser.js';
import { serve } from '../support/server.js';

const MEGABYTE = randomBytes(1e6);
const PATIENT = { timeout: 3_600_000 };

export async function run({ small }) {
  const wallet = await launch();
  try {
    const page = await wallet.options();
    await measureArchive(wallet, page, Number(process.env.WACZ_MB ?? (small ? 200 : 1000)));
    await measureCids(wallet, page, Number(process.env.FILE_MB ?? (small ? 100 : 1000)));
  } finally {
    await wallet.close();
  }
}

function* content(megabytes) {
  for (let count = 0; count < megabytes; count++) yield MEGABYTE;
}

/** One streaming SHA-256 pass in the page, which is the unit of every goal. */
async function hashOnce(page, path) {
  const library = createRequire(import.meta.url).resolve('hash-wasm/dist/sha256.umd.min.js');
  await page.evaluate(readFileSync(library, 'utf8'));
  const input = await page.evaluateHandle(() =>
    Object.assign(document.createElement('input'), { type: 'file' }),
  );
  await input.uploadFile(path);

  const start = performance.now();
  const sha256 = await input.evaluate(async ({ files: [file] }) => {
    const hash = await globalThis.hashwasm.createSHA256();
    for await (const chunk of file.stream()) hash.update(chunk);
    return hash.digest();
  });
  return { sha256, plain: (performance.now() - start) / 1000 };
}

async function measureCids(wallet, page, megabytes) {
  const path = await wallet.file('large.bin', content(megabytes));
  const { sha256, plain } = await hashOnce(page, path);
  const start = performance.now();
  await checkFile(page, path);
  await waitForReport(page, sha256, PATIENT);
  const cids = (performance.now() - start) / 1000;
  console.log(
    `${megabytes} MB: one streaming SHA-256 ${plain.toFixed(1)} s, all CIDs ${cids.toFixed(1)} s, ratio ${(cids / plain).toFixed(2)} (goal: at most 3.5)`,
  );
}

async function measureArchive(wallet, page, megabytes) {
  const path = await wallet.file('large.wacz', '');
  await writeArchive(path, megabytes);
  const headers = { 'content-length': (await stat(path)).size };
  const site = await serve({
    '/download.wacz': (_request, response) =>
      createReadStream(path).pipe(response.writeHead(200, headers)),
  });
  await wallet.allow(site.origin);

  const { plain } = await hashOnce(page, path);
  console.log(`${megabytes} MB ZIP64 WACZ: one streaming SHA-256 ${plain.toFixed(1)} s`);

  async function measure(way, goal, name, start) {
    const before = memoryOf(wallet.browser.process().pid);
    let peak = before;
    const sample = () => (peak = Math.max(peak, memoryOf(wallet.browser.process().pid)));
    const sampling = setInterval(sample, 250).unref();
    const started = performance.now();
    await start();
    const text = await waitForReport(
      page,
      new RegExp(`${name}.*(Intact|Altered|Could not check|cannot fetch)`, 's'),
      PATIENT,
    );
    clearInterval(sampling);
    assert.match(text, /Intact, but not signed/);
    const seconds = (performance.now() - started) / 1000;
    console.log(
      `${megabytes} MB ZIP64 WACZ, ${way}: ${seconds.toFixed(1)} s, ratio ${(seconds / plain).toFixed(2)} (goal: at most ${goal}), ${Math.round((peak - before) / 1e6)} MB of extra memory (goal: under 300)`,
    );
  }

  try {
    await measure('picked', 3.5, 'large.wacz', () => checkFile(page, path));
    const destination = { view: 'check', url: `${site.origin}/download.wacz` };
    await page.evaluate((handover) => chrome.storage.session.set(handover), { destination });
    await waitForReport(page, 'will download this file once');
    await measure('downloaded', 5, 'download.wacz', () => click(page, 'Download and check'));
  } finally {
    await site.close();
    await rm(path);
  }
}

async function writeArchive(path, megabytes) {
  const hash = createHash('sha256');
  for (const chunk of content(megabytes)) hash.update(chunk);
  const resource = { path: 'archive/data.warc', hash: `sha256:${hash.digest('hex')}` };
  const zip = new ZipWriter(Writable.toWeb(createWriteStream(path)), { zip64: true, level: 0 });
  await zip.add(resource.path, ReadableStream.from(content(megabytes)));
  await zip.add('datapackage.json', new TextReader(JSON.stringify({ resources: [resource] })));
  await zip.close();
}

/** The resident memory of all the browser's processes, which share its process group, in bytes. */
function memoryOf(group) {
  const processes = execFileSync('ps', ['-A', '-o', 'pgid=,rss='], { encoding: 'utf8' });
  const sizes = [...processes.matchAll(new RegExp(`^ *${group} +(\\d+)`, 'gm'))];
  assert.ok(sizes.length > 1, 'The browser’s processes were not found.');
  return sizes.reduce((sum, [, kilobytes]) => sum + kilobytes * 1024, 0);
}
