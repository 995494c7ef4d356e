// Checking pictures with Content Credentials, against the C2PA library alone reading each one once.
// PICTURES names a folder of JPEG and PNG files, each with a store of its own, to use instead.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import jpeg from 'jpeg-js';
import { settingsFor } from '../../src/credential/formats/c2pa/sdk/settings.ts';
import { heldCount } from '../support/actions.js';
import { launch, upload } from '../support/browser.js';
import { c2paSigner, signedFile } from '../support/c2pa.js';
import { median, round, settledPage, timed } from './timing.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TURNS = 3;

/** The run has ended, every file is matched and linked, and each row in sight has its mark. */
const ALL_SHOWN =
  '.added[aria-busy=false]:has(.checked-file):not(:has(.checked-file h3:last-child))';

/** The library alone. It runs in a page and in Node.js, so it uses only its arguments. */
async function readEach({ default: start, WasmReader }, wasm, files, settings) {
  await start({ module_or_path: wasm });
  let read = 0;
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const reader = await WasmReader.fromBytes(file.type, bytes, settings);
    if (JSON.parse(reader.json()).validation_results) read++;
    reader.free();
  }
  return read;
}

export async function run({ small }) {
  const made = await mkdtemp(join(tmpdir(), 'attestation-wallet-'));
  try {
    const folder = resolve(process.env.PICTURES ?? (await makePictures(made, small ? 10 : 100)));
    const paths = (await readdir(folder)).map((name) => join(folder, name));
    const [library, wallet] = await inTurns(small, [
      () => inNewBrowser((page) => libraryInPage(page, paths)),
      () => inNewBrowser((page) => addFiles(page, paths)),
    ]);
    const [libraryAlone, command] = await inTurns(small, [
      () => libraryInNode(paths),
      () => verifyCommand(folder, paths.length),
    ]);
    console.table({
      [`the library reads ${paths.length} pictures in a page, seconds`]: round(library),
      'Add files, until all are saved and shown, seconds': round(wallet),
      '  against the library (1.3 at most)': round(wallet / library),
      'the library reads them in Node.js, seconds': round(libraryAlone),
      'the command line verifies them, seconds': round(command),
      '  against the library': round(command / libraryAlone),
    });
  } finally {
    await rm(made, { recursive: true });
  }
}

/** Each side's median, so that a slow spell of the machine counts against neither. */
async function inTurns(small, sides) {
  const times = sides.map(() => []);
  for (let turn = 0; turn < (small ? 1 : TURNS); turn++) {
    for (const [index, measure] of sides.entries()) times[index].push(await measure());
  }
  return times.map(median);
}

/** Noise, which is as large in two megapixels as a phone's photograph is in twelve. */
async function makePictures(folder, count) {
  const noise = (width, height) =>
    jpeg.encode({ width, height, data: randomBytes(width * height * 4) }, 85).data;
  const bytes = noise(1600, 1200);
  const thumbnail = { type: 'image/jpeg', bytes: noise(280, 210) };
  const signer = c2paSigner();
  for (let number = 1; number <= count; number++) {
    const title = `Picture ${number}`;
    const { file, store } = await signedFile(signer, { bytes, thumbnail, title });
    await writeFile(join(folder, `picture-${number}.jpg`), file);
    if (number === 1)
      console.log(
        `Each is a JPEG of ${round(file.length / 1e6)} MB, with a store of ${Math.round(store.length / 1e3)} kB.`,
      );
  }
  return folder;
}

/** So that neither side finds the library compiled already. */
async function inNewBrowser(measure) {
  const wallet = await launch();
  try {
    return await measure(await settledPage(wallet));
  } finally {
    await wallet.close();
  }
}

async function addFiles(page, paths) {
  const seconds = await timed(page, 'change', [ALL_SHOWN, ` of the ${paths.length} files`], () =>
    upload(page, 'Add files', ...paths),
  );
  assert.equal(await heldCount(page), paths.length);
  return seconds;
}

async function libraryInPage(page, paths) {
  const { outputFiles } = await build({
    stdin: {
      contents: `import * as sdk from '@contentauth/c2pa-wasm';
        globalThis.readEach = (files, settings) =>
          (${readEach})(sdk, fetch('/c2pa.wasm'), files, settings);`,
      resolveDir: ROOT,
    },
    bundle: true,
    write: false,
    define: { 'import.meta.url': '"file:///"' },
  });
  await page.evaluate(outputFiles[0].text);
  const input = await page.evaluateHandle(() =>
    Object.assign(document.createElement('input'), { type: 'file', multiple: true }),
  );
  await input.uploadFile(...paths);
  const { read, seconds } = await input.evaluate(async ({ files }, settings) => {
    const start = performance.now();
    const read = await globalThis.readEach(files, settings);
    return { read, seconds: (performance.now() - start) / 1000 };
  }, settingsFor());
  assert.equal(read, paths.length);
  return seconds;
}

/** A whole process, with its start. `verify` exits with 1 for a signer that no list confirms. */
function timedNode(...args) {
  const start = performance.now();
  return new Promise((done) => {
    execFile(process.execPath, args, { cwd: ROOT, maxBuffer: Infinity }, (_error, output) =>
      done({ output, seconds: (performance.now() - start) / 1000 }),
    );
  });
}

async function libraryInNode(paths) {
  const script = `import { readFile } from 'node:fs/promises';
    import * as sdk from '@contentauth/c2pa-wasm';
    const wasm = readFile(new URL(import.meta.resolve('@contentauth/c2pa-wasm/c2pa.wasm')));
    const [settings, ...paths] = process.argv.slice(1);
    const files = paths.map((path) => ({ type: path.split('.').at(-1), arrayBuffer: () => readFile(path) }));
    console.log(await (${readEach})(sdk, wasm, files, settings));`;
  const { output, seconds } = await timedNode(
    ...['--input-type=module', '--eval', script, settingsFor(), ...paths],
  );
  assert.equal(Number(output), paths.length);
  return seconds;
}

async function verifyCommand(folder, count) {
  const { output, seconds } = await timedNode('dist/cli.js', 'verify', '--json', folder);
  const verdicts = output.trim().split('\n');
  assert.equal(verdicts.filter((line) => line.includes('"binding":"pass"')).length, count);
  return seconds;
}
