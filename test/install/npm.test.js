// Installs the working tree outside the checkout, as users do. npm fetches its dependencies.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { retried } from '../../scripts/setup/retry.js';
import { makeCase } from '../../src/demo/case.ts';
import { createIssuer, issue } from '../support/issue-standard.js';
import { scratch } from '../support/scratch.js';

async function run(cwd, program, ...args) {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** A repository of the files as they are now, committed or not. */
async function snapshot(t) {
  const folder = await scratch(t);
  const listed = await run(
    '.',
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const path of listed.split('\0').filter(existsSync)) await cp(path, join(folder, path));
  const git = (...args) =>
    run(folder, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message=Snapshot');
  return folder;
}

const PROGRAM = `
  import { readFileSync } from 'node:fs';
  import { verify } from 'attestation-wallet';
  import { detectWallet } from 'attestation-wallet/page';
  import { createChallenge, verifyPresentation } from 'attestation-wallet/site';

  const [verdict] = await verify(readFileSync('credential.json'));
  const answer = await verifyPresentation('{}', { challenge: createChallenge(), domain: 'a.example' });
  // @ts-expect-error: were the types missing, this would be allowed.
  void (verdict.status === 'fine');
  // @ts-expect-error: likewise.
  void answer.fine;
  // @ts-expect-error: likewise.
  void detectWallet.fine;
  console.log(verdict.status, answer.verified);`;

async function installAndTry(t, source) {
  const folder = await scratch(t);
  await writeFile(join(folder, 'package.json'), '{}');
  await retried(() => run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', source));
  const command = join(folder, 'node_modules/.bin/attestation-wallet');

  await writeFile(
    join(folder, 'credential.json'),
    JSON.stringify((await makeCase()).credentials[0]),
  );
  // The packages that read linked data are loaded only for a credential like this.
  const card = await issue(createIssuer(), undefined, { suite: 'eddsa-rdfc-2022' });
  await writeFile(join(folder, 'card.json'), JSON.stringify(card));
  const lines = await run(folder, command, 'verify', '--json', 'credential.json', 'card.json');
  assert.deepEqual(
    lines
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).status),
    ['verified', 'verified'],
  );

  for (const browser of ['chromium', 'firefox']) {
    const built = `dist/${browser}/manifest.json`;
    const installed = join(folder, 'node_modules/attestation-wallet', built);
    assert.deepEqual(await readFile(installed), await readFile(built));
  }

  await writeFile(join(folder, 'program.mts'), PROGRAM);
  const tsc = resolve('node_modules/typescript/bin/tsc');
  const strict = ['--strict', '--module', 'nodenext', '--types', 'node'];
  const nodeTypes = ['--typeRoots', resolve('node_modules/@types')];
  await run(folder, process.execPath, tsc, ...strict, ...nodeTypes, 'program.mts');
  assert.equal(await run(folder, process.execPath, 'program.mjs'), 'verified false\n');

  assert.match(await run(folder, command, 'open', '--demo'), /Every step gave what it should/);
}

test('the tarball of npm pack', async (t) => {
  const source = await snapshot(t);
  // The install from git tries the script that builds.
  await cp('dist', join(source, 'dist'), { recursive: true });
  await run(source, 'npm', 'pack', '--ignore-scripts');
  const tarball = (await readdir(source)).find((name) => name.endsWith('.tgz'));
  await installAndTry(t, join(source, tarball));
});

test('a git URL', async (t) => {
  await installAndTry(t, `git+${pathToFileURL(await snapshot(t))}`);
});
