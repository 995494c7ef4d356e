import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { appendFile, cp, mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import puppeteer from 'puppeteer-core';
import { findBrowser } from '../../src/cli/open/find-browser.ts';
import { TALLY } from '../support/actions.js';
import { attest, makeSigner } from '../support/attest.js';
import { until, upload, waitForStatus } from '../support/browser.js';
import { LOOPBACK_ONLY } from '../support/drivers/chromium.js';
import { FIREFOX_OFFLINE, gotoExtensionPage, needsFirefox } from '../support/drivers/firefox.js';
import { scratch } from '../support/scratch.js';

const OPEN = ['dist/cli.js', 'open'];

async function script(folder, text) {
  const path = join(folder, 'browser');
  await writeFile(path, `#!/usr/bin/env bash\n${text}\n`, { mode: 0o755 });
  return path;
}

/** Runs `open` until `use` is done, then stops it as Ctrl+C would. */
async function whileOpen({ cwd, ...env }, args, use) {
  const command = spawn(process.execPath, [...OPEN, ...args], {
    cwd,
    env: { ...process.env, DISPLAY: 'unused', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(command, 'exit');
  try {
    assert.match(String(await Promise.race([once(command.stdout, 'data'), exited])), /is open/);
    return await use();
  } finally {
    command.kill('SIGINT');
    assert.deepEqual(await exited, [0, null]);
  }
}

/** Chromium, headless and open to this test. As "Google Chrome" it ignores --load-extension. */
const chromiumAs = (product) => `
  [ "$1" = --version ] && echo '${product} 150' && exit
  ${product === 'Google Chrome' ? 'set -- "${@/--load-extension/--ignored}"' : ''}
  exec '${findBrowser('chromium')}' "$@" --headless --remote-debugging-port=0 \
    --disable-background-networking '${LOOPBACK_ONLY.join("' '")}'`;

test('the wallet is kept when the package is moved and updated, in Chromium and then in Chrome', async (t) => {
  const home = await scratch(t);
  const file = join(home, 'credential.json');
  await writeFile(file, attest(makeSigner()).bytes);
  const portFile = join(home, 'chromium', 'DevToolsActivePort');

  async function importIn(product) {
    const cwd = await scratch(t);
    for (const path of ['package.json', 'dist/cli.js', 'dist/lib', 'dist/chromium']) {
      await cp(path, join(cwd, path), { recursive: true });
    }
    await appendFile(join(cwd, 'dist/chromium/background/index.js'), `self.build = '${product}';`);
    await rm(portFile, { force: true });
    const CHROME_PATH = await script(home, chromiumAs(product));
    return whileOpen({ cwd, ATTESTATION_WALLET_HOME: home, CHROME_PATH }, [], async () => {
      const port = await until(async () => parseInt(await readFile(portFile, 'utf8')), 'a port');
      const browser = await puppeteer.connect({ browserURL: `http://127.0.0.1:${port}` });
      const worker = await browser.waitForTarget((target) =>
        target.url().endsWith('/background/index.js'),
      );
      const page = await browser.newPage();
      await page.goto(new URL('/options/index.html', worker.url()).href);
      // A browser drops, without a word, a shortcut that it uses itself.
      const [{ shortcut }] = await page.evaluate(() => chrome.commands.getAll());
      assert.notEqual(shortcut, '');
      await upload(page, 'Add files', file);
      const tally = await waitForStatus(page, TALLY);
      assert.equal(await (await worker.worker()).evaluate('self.build'), product);
      await browser.disconnect();
      return tally;
    });
  }

  assert.equal(await importIn('Chromium'), '1 saved, 0 already held, 0 rejected');
  assert.equal(await importIn('Google Chrome'), '0 saved, 1 already held, 0 rejected');
  assert.equal((await stat(join(home, 'chromium'))).mode & 0o777, 0o700);
});

test('the wallet is kept from one run to the next in Firefox', needsFirefox, async (t) => {
  const home = await scratch(t);
  const file = join(home, 'credential.json');
  await writeFile(file, attest(makeSigner()).bytes);
  const profile = join(home, 'firefox');
  const manifest = JSON.parse(await readFile('manifest.json'));
  const { id } = manifest.browser_specific_settings.gecko;
  const uuid = randomUUID();
  const preferences = {
    ...FIREFOX_OFFLINE,
    'extensions.webextensions.uuids': JSON.stringify({ [id]: uuid }),
  };
  await mkdir(profile);
  await writeFile(
    join(profile, 'prefs.js'),
    Object.entries(preferences).map(
      (entry) => `user_pref(${entry.map((part) => JSON.stringify(part))});\n`,
    ),
  );
  const FIREFOX_PATH = await script(
    home,
    `exec '${findBrowser('firefox')}' "$@" --headless --remote-debugging-port=0 --remote-allow-system-access`,
  );

  const importOnce = () =>
    whileOpen({ ATTESTATION_WALLET_HOME: home, FIREFOX_PATH }, ['--browser=firefox'], async () => {
      const browser = await until(async () => {
        const { ws_port: port } = JSON.parse(
          await readFile(join(profile, 'WebDriverBiDiServer.json')),
        );
        return puppeteer.connect({
          browserWSEndpoint: `ws://127.0.0.1:${port}/session`,
          protocol: 'webDriverBiDi',
        });
      }, 'Firefox');
      const page = await browser.newPage();
      await gotoExtensionPage(page, `moz-extension://${uuid}/options/index.html`);
      await upload(page, 'Add files', file);
      return waitForStatus(page, TALLY).finally(() => browser.disconnect());
    });

  assert.equal(await importOnce(), '1 saved, 0 already held, 0 rejected');
  assert.equal(await importOnce(), '0 saved, 1 already held, 0 rejected');
});

test('what stands in the way is named', async (t) => {
  const home = await scratch(t);
  const fails = (env, args, code, stderr) =>
    assert.rejects(
      promisify(execFile)(process.execPath, [...OPEN, ...args], {
        env: { ATTESTATION_WALLET_HOME: home, PATH: process.env.PATH, DISPLAY: 'unused', ...env },
      }),
      { code, stderr },
    );

  await fails({}, ['--browser', 'lynx'], 2, /takes chromium or firefox/);
  await fails({ CHROME_PATH: join(home, 'absent') }, [], 1, /CHROME_PATH is .* no program/);
  const broken = await script(home, 'echo "a library is missing" >&2; exit 3');
  await fails({ CHROME_PATH: broken }, [], 1, /stopped unexpectedly:\na library is missing/);
  await fails({ FIREFOX_PATH: broken }, ['--browser', 'firefox'], 1, /a library is missing/);
  if (process.platform !== 'linux') return;
  await fails({ PATH: home }, [], 1, /Install Chrome, Chromium, Edge or Brave, or set CHROME_PATH/);
  await fails({ DISPLAY: '' }, [], 1, /no display/);
});
