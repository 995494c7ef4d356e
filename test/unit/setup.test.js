// What `npm start` and `npm test` do on a machine with no browser. apt-get is a stand-in.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratch } from '../support/scratch.js';

async function setUp(t, { uid, aptStatus = 0 }) {
  const PATH = await scratch(t);
  const log = join(PATH, 'log');
  await writeFile(log, '');
  const aptGet = `#!/bin/sh\necho "$@" >> '${log}'\nexit ${aptStatus}\n`;
  await writeFile(join(PATH, 'apt-get'), aptGet, { mode: 0o755 });
  const asUser = `--import=data:text/javascript,process.getuid=()=>${uid}`;
  const result = spawnSync(process.execPath, [asUser, 'scripts/setup.js', 'chromium', 'firefox'], {
    env: { PATH },
    encoding: 'utf8',
  });
  return { ...result, apt: await readFile(log, 'utf8') };
}

const onDebian = { skip: !existsSync('/etc/debian_version') && 'This is not Debian.' };

test('a user is told what to install', onDebian, async (t) => {
  const { status, stderr, apt } = await setUp(t, { uid: 1000 });
  assert.deepEqual([status, apt], [1, '']);
  assert.match(stderr, /Install Chrome, Chromium, Edge or Brave, or set CHROME_PATH/);
});

test('root installs Debian’s browsers, and says so', onDebian, async (t) => {
  const { status, stdout, apt } = await setUp(t, { uid: 0 });
  assert.equal(status, 0);
  assert.match(stdout, /installing Debian's chromium/);
  assert.match(apt, /^install .* chromium [^]*^install .* firefox-esr /m);
});

test('a failed install names what to install', onDebian, async (t) => {
  const { status, stderr } = await setUp(t, { uid: 0, aptStatus: 100 });
  assert.equal(status, 1);
  assert.match(stderr, /Install Chrome/);
});
