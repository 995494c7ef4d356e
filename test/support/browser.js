// Drives the shipped build in a real browser that can reach only loopback.
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Session } from '../../src/demo/automation/session.ts';
import { probeChromium } from './drivers/chromium.js';
import { probeFirefox } from './drivers/firefox.js';
import { until } from './page.js';

export * from './page.js';

const PROBES = { chromium: probeChromium, firefox: probeFirefox };

/** Starts a browser with the wallet, which is closed when the test `t` ends. */
export async function launchFor(t, options) {
  const wallet = await launch(options);
  t.after(() => wallet.close());
  return wallet;
}

/** Starts a browser with the wallet. A `profile` folder is kept; without one, nothing is. */
export function launch({
  browser = process.env.TEST_BROWSER ?? 'chromium',
  extension = fileURLToPath(new URL(`../../dist/${browser}`, import.meta.url)),
  ...options
} = {}) {
  return Wallet.launch({ browser, extension, ...options });
}

/** The demo's session, with the means to look inside the browser and to interrupt it. */
class Wallet extends Session {
  /** Uncaught errors of the extension's pages and worker. `close` throws them. */
  errors = [];
  #probe;
  #watched = new WeakSet();

  get profile() {
    return this.start.profile;
  }

  /** Waits for the running worker, to `evaluate` in it. Chromium only. */
  worker() {
    return this.#probe.worker();
  }

  /** Runs a function in the window that owns the toolbar and the preferences. Firefox only. */
  inBrowserWindow(action, ...values) {
    return this.#probe.inBrowserWindow(action, ...values);
  }

  stopWorker() {
    return this.#probe.stopWorker();
  }

  async quit() {
    if (this.browser.connected) await this.#probe.collectErrors?.();
    await super.quit();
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
    await this.startBrowser();
  }

  async close() {
    await super.close();
    if (this.errors.length > 0) {
      throw new Error(
        `Uncaught in the extension:\n${this.errors
          .splice(0)
          .map((error) => error.stack ?? error)
          .join('\n')}`,
      );
    }
  }

  async startBrowser() {
    await super.startBrowser();
    const onError = (error) => this.errors.push(error);
    this.#probe = await PROBES[this.start.browser](this.driver, { ...this.start, onError });
  }

  adopt(page) {
    if (!this.#watched.has(page)) page.on('pageerror', (error) => this.errors.push(error));
    this.#watched.add(page);
    return page;
  }
}
