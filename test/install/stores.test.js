import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';
import { scratch } from '../support/scratch.js';

const node = (args, env) =>
  promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env } });

async function packageIn(t, TZ) {
  const folder = await scratch(t);
  await node(['scripts/package.js', folder], { TZ });
  const [chromium, firefox] = (await readdir(folder)).sort().map((name) => join(folder, name));
  return { chromium, firefox };
}

async function unzip(path) {
  const reader = new ZipReader(new Uint8ArrayReader(new Uint8Array(await readFile(path))));
  const files = new Map();
  for (const entry of await reader.getEntries()) {
    files.set(entry.filename, Buffer.from(await entry.getData(new Uint8ArrayWriter())));
  }
  return files;
}

test('the stores’ ZIPs', async (t) => {
  const zips = await packageIn(t, 'UTC');
  const again = await packageIn(t, 'Asia/Tokyo');

  for (const [browser, path] of Object.entries(zips)) {
    await t.test(`${browser}: the same bytes every time, holding the tested build`, async () => {
      assert.ok((await readFile(path)).equals(await readFile(again[browser])));

      const files = await unzip(path);
      const manifest = JSON.parse(files.get('manifest.json'));
      const { key, ...built } = JSON.parse(await readFile(`dist/${browser}/manifest.json`));
      assert.deepEqual(manifest, built);
      for (const icon of Object.values(manifest.icons)) assert.ok(files.has(icon), icon);
      assert.match(String(files.get('THIRD-PARTY-LICENSES.txt')), /^preact \S+ \(MIT\)\s+The MIT/m);

      files.delete('manifest.json');
      for (const [name, bytes] of files) {
        assert.ok(bytes.equals(await readFile(`dist/${browser}/${name}`)), name);
      }
    });
  }

  await t.test('addons-linter finds no error', async () => {
    const linter = 'node_modules/addons-linter/bin/addons-linter';
    const { stdout } = await node([linter, '--output=json', zips.firefox]).catch(
      (failed) => failed,
    );
    assert.deepEqual(JSON.parse(stdout).errors, []);
  });
});

test('the privacy page gives a reason for every permission', async () => {
  const manifest = JSON.parse(await readFile('manifest.json'));
  const page = await readFile('docs/privacy.md', 'utf8');
  assert.equal(manifest.host_permissions ?? manifest.content_scripts, undefined);
  for (const permission of [...manifest.permissions, ...manifest.optional_host_permissions]) {
    assert.ok(page.includes(`\`${permission}\``), permission);
  }
});
