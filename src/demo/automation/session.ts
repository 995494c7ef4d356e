// Drives the built extension in a real browser that can reach only loopback.
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import type { Family } from '../../cli/open/find-browser.ts';
import { startChromium } from './chromium.ts';
import type { Driver, Start } from './driver.ts';
import { startFirefox } from './firefox.ts';
import { until } from './page.ts';

export interface Launch extends Omit<Start, 'profile' | 'downloads'> {
  browser: Family;
  /** This folder is kept. Without one, nothing is. */
  profile?: string;
  /** Leaves open the welcome page of a new profile, which would otherwise take the focus. */
  keepWelcome?: boolean;
}

export interface Download {
  name: string;
  path: string;
  bytes: Uint8Array;
}

/** A browser with the wallet in it. */
export class Session {
  protected driver!: Driver;
  protected readonly start: Launch & Start;
  readonly #scratch: string;

  static async launch(launch: Launch): Promise<Session> {
    const session = new this(await mkdtemp(join(tmpdir(), 'attestation-wallet-')), launch);
    await session.startBrowser();
    return session;
  }

  protected constructor(scratch: string, launch: Launch) {
    const { profile = join(scratch, 'profile') } = launch;
    this.start = { ...launch, profile, downloads: join(scratch, 'downloads') };
    this.#scratch = scratch;
  }

  get browser(): Browser {
    return this.driver.browser;
  }

  get origin(): string {
    return this.driver.origin;
  }

  /** Opens a web page in a new tab. */
  async visit(url: string): Promise<Page> {
    const page = await this.browser.newPage();
    await page.goto(url);
    return page;
  }

  /** Opens the options page in a new tab; `suffix` is a fragment such as `#library`. */
  async options(suffix = ''): Promise<Page> {
    const page = this.adopt(await this.browser.newPage());
    await this.driver.goto(page, `${this.origin}/options/index.html${suffix}`);
    return page;
  }

  /** Clicks the toolbar button over `page`, which grants activeTab, and returns the real popup. */
  async popup(page?: Page): Promise<Page> {
    page ??= await until(async () => (await this.browser.pages())[0], 'a tab');
    return this.#loaded(await this.driver.popup(page));
  }

  /** The extension's open pages whose path starts with `path`. */
  async pages(path: string): Promise<Page[]> {
    const pages = await this.driver.pages(path);
    return pages.filter((page) => !page.isClosed()).map((page) => this.adopt(page));
  }

  /** Waits for a page that the extension opens by itself. */
  async opened(path: string): Promise<Page> {
    return this.#loaded(await until(async () => (await this.pages(path)).at(-1), path));
  }

  consent(): Promise<Page> {
    return this.opened('popup/consent.html');
  }

  /** Answers "Allow" in advance, for when the extension asks for access to this address's host. */
  allow(url: string): Promise<void> {
    const { protocol, hostname } = new URL(url);
    return this.driver.allow(`${protocol}//${hostname}/*`);
  }

  /** Writes a file to pick in a file input, and returns its path. */
  async file(name: string, content: Uint8Array | string): Promise<string> {
    const path = join(await mkdtemp(join(this.#scratch, 'file-')), name);
    await writeFile(path, content);
    return path;
  }

  /** Runs `action`, and returns the file that it downloads. */
  async download(action: () => Promise<unknown>): Promise<Download> {
    const { downloads } = this.start;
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
  async quit(): Promise<void> {
    if (this.browser.connected) await this.browser.close();
  }

  async close(): Promise<void> {
    await this.quit();
    await rm(this.#scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  protected async startBrowser(): Promise<void> {
    const { start } = this;
    await mkdir(start.downloads, { recursive: true });
    const closesWelcome = !start.keepWelcome && (await opensWelcome(start));
    this.driver = await (start.browser === 'firefox' ? startFirefox : startChromium)(start);
    try {
      if (closesWelcome) await this.#closeWelcome();
    } catch (error) {
      // An open browser would keep this process from ending.
      await this.browser.close();
      throw error;
    }
  }

  /** Sees each of the extension's pages before a caller does. */
  protected adopt(page: Page): Page {
    return page;
  }

  async #closeWelcome(): Promise<void> {
    const open = (): Promise<Page[]> => this.driver.pages('options/');
    await (await until(async () => (await open())[0], 'the welcome page')).close();
    await until(async () => (await open()).length === 0, 'the welcome page to close');
  }

  async #loaded(page: Page): Promise<Page> {
    this.adopt(page);
    const isLoaded = () =>
      location.protocol.endsWith('-extension:') && document.readyState === 'complete';
    await until(() => page.evaluate(isLoaded), 'the page to load');
    return page;
  }
}

/** On a new profile, unless the build is an early one that has no such page. */
async function opensWelcome({ profile, extension }: Start): Promise<boolean> {
  if ((await readdir(profile).catch(() => [])).length > 0) return false;
  const messages = await readFile(join(extension, '_locales/en/messages.json'), 'utf8');
  return messages.includes('"welcomeTitle"');
}
