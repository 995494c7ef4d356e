import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { serveDemo } from '../../src/demo/index.ts';
import { walk, withAPressCard } from '../../src/demo/walk.ts';
import { launchFor } from '../support/browser.js';
import { decodedLayersOf } from '../support/leaks.js';
import { connect } from '../support/presenting.js';
import { scratch } from '../support/scratch.js';

const openDemo = (env) =>
  promisify(execFile)(process.execPath, ['dist/cli.js', 'open', '--demo'], {
    env: { ...process.env, WAYLAND_DISPLAY: '', ...env },
  });

const onLinux = { skip: process.platform !== 'linux' && 'This system always has a display.' };

test('with no display, the demo is walked and each result printed', onLinux, async (t) => {
  const home = await scratch(t);
  const { stdout } = await openDemo({ DISPLAY: '', ATTESTATION_WALLET_HOME: home });
  for (const result of [
    '23 saved, 0 already held, 1 rejected',
    'Fire at the Pier 4 warehouse (redacted)',
    'Before: No wallet is connected',
    'NotAllowedError',
    'Accepted 22 claims',
    'Holder: did:key:z6Mk',
    'Refused. This challenge is unknown, or was used before.',
    'Name: Your Name Here',
    'Learned: Outlet: The Example Gazette',
    'Not learned: Name, Birth date',
  ]) {
    assert.ok(stdout.includes(result), `${result} is not in:\n${stdout}`);
  }
  assert.deepEqual(await readdir(home), []);
});

test('the newsroom gets the press card’s outlet, and its name in no byte', async (t) => {
  t.mock.method(console, 'log', () => {});
  const demo = await serveDemo();
  t.after(demo.close);
  const { origin, routes } = demo.newsroom;
  const received = [];
  for (const [path, route] of Object.entries(routes)) {
    routes[path] = async (request) => {
      const { url, headers } = request;
      const body = await text(request);
      received.push({ url, headers, body });
      return typeof route === 'function'
        ? route(Object.assign(Readable.from([body]), { url }))
        : route;
    };
  }
  const wallet = await launchFor(t);
  await connect(wallet, origin);
  await withAPressCard(wallet, demo);

  const everything = decodedLayersOf(received);
  assert.match(everything, /"outlet","The Example Gazette"/);
  assert.doesNotMatch(everything, /Your Name Here|1990-01-01|birth_date/);
});

test('a step that gives the wrong result fails the walk', async (t) => {
  t.mock.method(console, 'log', () => {});
  const demo = await serveDemo();
  t.after(demo.close);
  const page = demo.archive.routes['/'];
  page.body = page.body.replace('a fire drill in', 'a fire in');
  await assert.rejects(walk(demo, 'chromium'), /should have given "23 saved/);
});

test('with a display, the archive opens on a profile that is then deleted', async (t) => {
  const folder = await scratch(t);
  const CHROME_PATH = join(folder, 'browser');
  const standIn = `#!/bin/sh\necho Chromium; printf '%s\\n' "$@" > '${folder}/arguments'\n`;
  await writeFile(CHROME_PATH, standIn, { mode: 0o755 });
  await openDemo({ DISPLAY: 'unused', CHROME_PATH });

  const given = await readFile(join(folder, 'arguments'), 'utf8');
  assert.match(given, /^http:\/\/127\.0\.0\.1:\d+$/m);
  const [, profile] = /^--user-data-dir=(.*attestation-wallet-demo-.*)$/m.exec(given);
  assert.equal(existsSync(profile), false);
});

test('the newsroom spends a challenge even on a bad answer', async (t) => {
  const { newsroom, close } = await serveDemo();
  t.after(close);
  const post = async (path) => {
    const url = newsroom.origin + path;
    return (await fetch(url, { method: 'POST', body: '{}' })).json();
  };
  const { challenge } = await post('/request');
  const first = await post(`/answer?challenge=${challenge}`);
  assert.equal(first.verified, false);
  assert.doesNotMatch(first.message, /used before/);
  assert.match((await post(`/answer?challenge=${challenge}`)).message, /used before/);
});
