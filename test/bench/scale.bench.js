// The built extension at archive scale: import, the popup's first list, and search.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { setPassphrase } from '../support/actions.js';
import { archiveProject, asJsonArray } from '../support/archive-project.js';
import { launch } from '../support/browser.js';
import { referenceRate } from './reference-path.js';
import { round, timeImport, timePopup } from './timing.js';

const SHAPES = { 'twenty to a file': 20, 'one to a file': 1, '10,000 on a file': 10_000 };

export async function run({ small }) {
  const size = (count) => (small ? count / 20 : count);
  const table = {};
  for (const [shape, perFile] of Object.entries(SHAPES)) {
    if (process.env.BENCH_SHAPE && `${perFile}` !== process.env.BENCH_SHAPE) continue;
    const session = (count, options) => measure(count, perFile, options);
    const plain = await session(size(20_000), { reference: true });
    const locked = await session(size(20_000), { passphrase: 'four random words here' });
    const few = await session(100, { popup: true });
    const tenth = await session(size(10_000));
    const full = await session(size(100_000), { popup: true });

    const rows = {
      'reference path, per second': Math.round(plain.reference),
      'import of 20,000, per second': Math.round(plain.rate),
      '  against the reference path': round(plain.rate / plain.reference, 1),
      '  with a passphrase, against without': round(locked.rate / plain.rate),
      'popup to first list, 100 held, ms': Math.round(few.open),
      'popup to first list, 100,000 held, ms': Math.round(full.open),
      '  against 100 held': round(full.open / few.open),
      'search for the oldest file, ms': Math.round(full.search),
      '  against opening the popup': round(full.search / full.open),
      'import of 100,000, seconds': round(full.seconds, 1),
      '  time against 10,000': round(full.seconds / tenth.seconds, 1),
      'peak memory of the extension, MB': Math.round(full.memory),
      '  against 10,000': round(full.memory / tenth.memory),
    };
    for (const [name, value] of Object.entries(rows)) (table[name] ??= {})[shape] = value;
  }
  console.table(table);
}

/** Imports into a new wallet in a new browser. */
async function measure(count, perFile, { reference, passphrase, popup } = {}) {
  const wallet = await launch();
  try {
    const path = await wallet.file('project.json', '');
    await writeFile(path, asJsonArray(archiveProject(count, perFile)));
    if (passphrase) {
      const page = await wallet.options();
      await setPassphrase(page, passphrase);
      await page.close();
    }
    const seconds = await timeImport(wallet, path, count);
    const result = { seconds, rate: count / seconds, memory: await peakMemory(wallet) };
    if (reference)
      result.reference = await referenceRate(wallet, [...archiveProject(2000, perFile)]);
    return popup ? { ...result, ...(await timePopup(wallet)) } : result;
  } finally {
    await wallet.close();
  }
}

/** The most that the extension's process, worker and pages together, has held. Linux only. */
async function peakMemory(wallet) {
  for (const id of await readdir('/proc').catch(() => [])) {
    const read = (file) => readFile(`/proc/${id}/${file}`, 'utf8').catch(() => '');
    const [command, status] = [await read('cmdline'), await read('status')];
    const isOfThisBrowser = new RegExp(`NSpgid:\\s*${wallet.browser.process().pid}\\b`).test(
      status,
    );
    if (isOfThisBrowser && /--extension-process|WebExtensions/.test(command + status)) {
      return Number(/VmHWM:\s*(\d+)/.exec(status)[1]) / 1024;
    }
  }
  return NaN;
}
