// What `npm start` and `npm test` do on a new machine. apt-get and the registry are stand-ins.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { describe, test } from 'node:test';
import { scratch } from '../support/scratch.js';
import { serve } from '../support/server.js';

const NO_PAUSES = 'const wait=setTimeout;globalThis.setTimeout=(then)=>wait(then)';

function setUp(wanted, { prelude = '', ...options }) {
  const preload = `--import=data:text/javascript,${NO_PAUSES};${prelude}`;
  const args = [preload, resolve('scripts/setup.js'), ...wanted];
  return new Promise((done) =>
    execFile(process.execPath, args, options, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

describe('with no browser', { skip: !existsSync('/etc/debian_version') && 'Not Debian.' }, () => {
  async function setUpBrowsers(t, { uid, failedInstalls = 0 }) {
    const PATH = await scratch(t);
    const log = join(PATH, 'log');
    await writeFile(log, '');
    const aptGet = `#!/bin/sh
      echo "$@" >> '${log}'
      [ "$(/bin/grep -c ^install '${log}')" -gt ${failedInstalls} ]`;
    await writeFile(join(PATH, 'apt-get'), aptGet, { mode: 0o755 });
    const prelude = `process.getuid=()=>${uid}`;
    const result = await setUp(['chromium', 'firefox'], { prelude, env: { PATH } });
    const apt = await readFile(log, 'utf8');
    const installs = apt.matchAll(/^install .* (chromium|firefox-esr) /gm);
    return { ...result, apt, installs: [...installs].map(([, name]) => name) };
  }

  test('a user is told what to install', async (t) => {
    const { status, stderr, apt } = await setUpBrowsers(t, { uid: 1000 });
    assert.deepEqual([status, apt], [1, '']);
    assert.match(stderr, /Install Chrome, Chromium, Edge or Brave, or set CHROME_PATH/);
  });

  test('root installs Debian’s browsers, and says so', async (t) => {
    const { status, stdout, installs } = await setUpBrowsers(t, { uid: 0 });
    assert.deepEqual([status, installs], [0, ['chromium', 'firefox-esr']]);
    assert.match(stdout, /installing Debian's chromium/);
  });

  test('an install that fails once is repeated', async (t) => {
    const { status, installs } = await setUpBrowsers(t, { uid: 0, failedInstalls: 1 });
    assert.deepEqual([status, installs], [0, ['chromium', 'chromium', 'firefox-esr']]);
  });

  test('an install that keeps failing names what to install', async (t) => {
    const { status, stderr } = await setUpBrowsers(t, { uid: 0, failedInstalls: 99 });
    assert.equal(status, 1);
    assert.match(stderr, /Install Chrome/);
  });
});

describe('with a registry whose replies break off', () => {
  const breakingOff = (times, body) => (_request, response) => {
    if (times-- <= 0) return { body };
    response.writeHead(200, { 'content-length': body.length });
    response.write(body.slice(0, body.length / 2), () => response.destroy());
  };

  async function publish(t, { name, version, breaks }) {
    const folder = await scratch(t);
    await mkdir(join(folder, 'package'));
    await writeFile(join(folder, 'package/package.json'), JSON.stringify({ name, version }));
    for (const file of ['ui.js', 'sw.js']) await writeFile(join(folder, 'package', file), file);
    const tarball = execFileSync('tar', ['-cz', 'package'], { cwd: folder });
    const integrity = `sha512-${createHash('sha512').update(tarball).digest('base64')}`;

    const { origin, routes, close } = await serve({ '/package.tgz': tarball });
    t.after(close);
    const dist = { tarball: `${origin}/package.tgz`, integrity };
    const listing = { name, versions: { [version]: { name, version, dist } } };
    routes[`/${name}`] = breakingOff(breaks, JSON.stringify(listing));
    return { origin, integrity };
  }

  async function setUpProject(t, { origin, wanted = [], root = {}, locked = {} }) {
    const cwd = await scratch(t);
    const write = (name, json) => writeFile(join(cwd, name), JSON.stringify(json));
    await write('package.json', { engines: { node: '>=20' }, ...root });
    await write('package-lock.json', { lockfileVersion: 3, packages: { '': root, ...locked } });
    const env = {
      PATH: process.env.PATH,
      HOME: cwd,
      npm_config_registry: origin,
      npm_config_update_notifier: 'false',
    };
    return { ...(await setUp(wanted, { cwd, env })), has: (path) => existsSync(join(cwd, path)) };
  }

  async function setUpPackage(t, { breaks, optional = false }) {
    const version = '1.0.0';
    const { origin, integrity } = await publish(t, { name: 'tool', version, breaks });
    const entry = { version, integrity, optional, os: [process.platform], cpu: [process.arch] };
    return setUpProject(t, {
      origin,
      root: { [optional ? 'optionalDependencies' : 'dependencies']: { tool: version } },
      locked: { 'node_modules/tool': entry },
    });
  }

  test('a package is asked for again', async (t) => {
    const { status, stderr, has } = await setUpPackage(t, { breaks: 1 });
    assert.match(stderr, /ECONNRESET[^]*Trying again/);
    assert.deepEqual([status, has('node_modules/tool/ui.js')], [0, true]);
  });

  test('so is an optional one for this machine, which npm passes over', async (t) => {
    const { status, stderr, has } = await setUpPackage(t, { breaks: 1, optional: true });
    assert.match(stderr, /npm left out node_modules\/tool/);
    assert.deepEqual([status, has('node_modules/tool/ui.js')], [0, true]);
  });

  test('so is the player', async (t) => {
    const { origin } = await publish(t, { name: 'replaywebpage', version: '2.4.6', breaks: 1 });
    const { status, stderr, has } = await setUpProject(t, { origin, wanted: ['player'] });
    assert.match(stderr, /ECONNRESET[^]*Trying again/);
    assert.deepEqual([status, has('.cache/replaywebpage-2.4.6/player/sw.js')], [0, true]);
  });

  test('setup gives up in the end, and names the command', async (t) => {
    const { status, stderr } = await setUpPackage(t, { breaks: Infinity });
    assert.equal(status, 1);
    assert.match(stderr, /Setup did not finish\. This command failed: npm ci/);
  });
});
