// Drives the shipped build in a real browser that can reach only loopback.
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startChromium } from './drivers/chromium.js';
import { startFirefox } from './drivers/firefox.js';
import { until } from './page.js';

export * from './page.js';

const DRIVERS = { chromium: startChromium, firefox: startFirefox };

/** Starts a browser with the wallet, which is closed when the test `t` ends. */
export async function launchFor(t, options) {
  const wallet = await launch(options);
  t.after(() => wallet.close());
  return wallet;
}

/** Starts a browser with the wallet. A `profile` folder is kept; without one, nothing is. */
export async function launch({
  browser = process.env.TEST_BROWSER ?? 'chromium',
  extension = fileURLToPath(new URL(`../../dist/${browser}`, import.meta.url)),
  profile,
  headless = true,
  args = [],
  firefoxPreferences = {},
} = {}) {
  const scratch = await mkdtemp(join(tmpdir(), 'attestation-wallet-'));
  profile ??= join(scratch, 'profile');
  const wallet = new Wallet(scratch, {
    browser,
    extension,
    profile,
    headless,
    args,
    firefoxPreferences,
  });
  await wallet.restart();
  return wallet;
}

class Wallet {
  /** Uncaught errors of the extension's pages and worker. `close` throws them. */
  errors = [];
  #scratch;
  #options;
  #driver;
  #watched = new WeakSet();

  constructor(scratch, options) {
    this.#scratch = scratch;
    this.#options = { ...options, downloads: join(scratch, 'downloads') };
  }

  /** Puppeteer's browser. */
  get browser() {
    return this.#driver.browser;
  }

  get origin() {
    return this.#driver.origin;
  }

  get profile() {
    return this.#options.profile;
  }

  /** Opens a web page in a new tab. */
  async visit(url) {
    const page = await this.browser.newPage();
    await page.goto(url);
    return page;
  }

  /** Opens the options page in a new tab; `suffix` is a fragment such as `#library`. */
  async options(suffix = '') {
    const page = this.#watch(await this.browser.newPage());
    await this.#driver.goto(page, `${this.origin}/options/index.html${suffix}`);
    return page;
  }

  /** Clicks the toolbar button over `page`, which grants activeTab, and returns the real popup. */
  async popup(page) {
    return this.#loaded(await this.#driver.popup(page ?? (await this.browser.pages())[0]));
  }

  /** The extension's open pages whose path starts with `path`. */
  async pages(path) {
    const pages = await this.#driver.pages(path);
    return pages.filter((page) => !page.isClosed()).map((page) => this.#watch(page));
  }

  /** Waits for a page that the extension opens by itself. */
  async opened(path) {
    return this.#loaded(await until(async () => (await this.pages(path)).at(-1), path));
  }

  consent() {
    return this.opened('popup/consent.html');
  }

  /** Answers "Allow" in advance, for when the extension asks for access to this address's host. */
  allow(url) {
    const { protocol, hostname } = new URL(url);
    return this.#driver.allow(`${protocol}//${hostname}/*`);
  }

  /** Waits for the running worker, to `evaluate` in it. Chromium only. */
  worker() {
    return this.#driver.worker();
  }

  /** Runs a function in the window that owns the toolbar and the preferences. Firefox only. */
  inBrowserWindow(action, ...values) {
    return this.#driver.inBrowserWindow(action, ...values);
  }

  stopWorker() {
    return this.#driver.stopWorker();
  }

  /** Writes a file to pick in a file input, and returns its path. */
  async file(name, content) {
    const path = join(await mkdtemp(join(this.#scratch, 'file-')), name);
    await writeFile(path, content);
    return path;
  }

  /** Runs `action`, and returns the `{ name, path, bytes }` of the file that it downloads. */
  async download(action) {
    const { downloads } = this.#options;
    const before = await readdir(downloads);
    await action();
    const name = await until(async () => {
      const added = (await readdir(downloads)).filter((file) => !before.includes(file));
      return !added.some((file) => /^\.|\.(crdownload|part)$/.test(file)) && added[0];
    }, 'a download');
    // Moved away, so that the next download can have the same name.
    const bytes = await readFile(join(downloads, name));
    await rm(join(downloads, name));
    return { name, path: await this.file(name, bytes), bytes };
  }

  /** Quits the browser in good order. The profile stays until `close`. */
  async quit() {
    if (!this.#driver?.browser.connected) return;
    await this.#driver.collectErrors?.();
    await this.browser.close();
  }

  /** Ends the browser and its child processes with SIGKILL. */
  async kill() {
    const child = this.browser.process();
    const exited = once(child, 'exit');
    process.kill(-child.pid, 'SIGKILL');
    await exited;
    await until(() => !this.browser.connected, 'the browser to disconnect');
  }

  /** Starts the browser again on the same profile, quitting first if it still runs. */
  async restart() {
    await this.quit();
    await mkdir(this.#options.downloads, { recursive: true });
    const onError = (error) => this.errors.push(error);
    this.#driver = await DRIVERS[this.#options.browser]({ ...this.#options, onError });
  }

  async close() {
    await this.quit();
    await rm(this.#scratch, { recursive: true, force: true, maxRetries: 5 });
    if (this.errors.length > 0) {
      throw new Error(
        `Uncaught in the extension:\n${this.errors
          .splice(0)
          .map((error) => error.stack ?? error)
          .join('\n')}`,
      );
    }
  }

  #watch(page) {
    if (!this.#watched.has(page)) page.on('pageerror', (error) => this.errors.push(error));
    this.#watched.add(page);
    return page;
  }

  async #loaded(page) {
    this.#watch(page);
    const isLoaded = () =>
      location.protocol.endsWith('-extension:') && document.readyState === 'complete';
    await until(() => page.evaluate(isLoaded), 'the page to load');
    return page;
  }
}
