import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import puppeteer, { type Page } from 'puppeteer-core';
import { findBrowser } from '../../cli/open/find-browser.ts';
import type { Driver, Start } from './driver.ts';
import { PopupPage } from './firefox-popup.ts';
import { browserWindowOf, sendBidi } from './firefox-window.ts';
import { until } from './page.ts';

// In the browser's own window.
declare const WebExtensionPolicy: { getByID(id: string): { extension: unknown } };
declare const ChromeUtils: {
  importESModule(url: string): {
    ExtensionParent: {
      apiManager: {
        global: { browserActionFor(extension: unknown): { triggerAction(window: Window): void } };
      };
    };
  };
};

// Firefox gives each installation a random address unless a preference fixes it.
const UUID = '7d1c6a52-3b0e-4c58-9f43-0a6e5b2d8c11';

export const FIREFOX_OFFLINE = { 'network.dns.disabled': true, 'network.proxy.type': 0 };

export async function geckoIdOf(extension: string): Promise<string> {
  const manifest = JSON.parse(await readFile(join(extension, 'manifest.json'), 'utf8')) as {
    browser_specific_settings: { gecko: { id: string } };
  };
  return manifest.browser_specific_settings.gecko.id;
}

function contextOf(page: Page): string {
  return (page.mainFrame() as unknown as { _id: string })._id;
}

/** Firefox announces no navigation to an extension's page, so Puppeteer's `goto` never resolves. */
export async function gotoExtensionPage(page: Page, url: string): Promise<void> {
  const context = contextOf(page);
  await sendBidi(page.browser(), 'browsingContext.navigate', { context, url, wait: 'none' });
  const loaded = () => location.protocol === 'moz-extension:' && document.readyState === 'complete';
  await until(() => page.evaluate(loaded), url);
}

export async function startFirefox(start: Start): Promise<Driver> {
  const { extension, profile, downloads, headless = true, args = [], firefoxPreferences } = start;
  const id = await geckoIdOf(extension);
  const origin = `moz-extension://${UUID}`;
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findBrowser('firefox'),
    headless,
    userDataDir: profile,
    defaultViewport: null,
    protocolTimeout: 0x7fffffff,
    args: ['--remote-allow-system-access', ...args],
    extraPrefsFirefox: {
      'extensions.webextensions.uuids': JSON.stringify({ [id]: UUID }),
      'extensions.webextOptionalPermissionPrompts': false,
      ...FIREFOX_OFFLINE,
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
      ...firefoxPreferences,
    },
  });

  await browser.installExtension(extension).catch(async (error) => {
    await browser.close();
    throw error;
  });

  const inBrowserWindow = browserWindowOf(browser);
  let lookout: Page | undefined;
  return {
    browser,
    origin,
    goto: gotoExtensionPage,

    async pages(path) {
      const { contexts } = await sendBidi(browser, 'browsingContext.getTree', { maxDepth: 0 });
      const ids = contexts
        .filter(({ url }) => url.startsWith(`${origin}/${path}`))
        .map(({ context }) => context);
      return (await browser.pages()).filter((page) => ids.includes(contextOf(page)));
    },

    async popup(page) {
      if (!lookout) {
        lookout = await browser.newPage({ background: true });
        await gotoExtensionPage(lookout, `${origin}/_locales/en/messages.json`);
      }
      const popup = new PopupPage(lookout, inBrowserWindow);
      await popup.close();
      await page.bringToFront();
      await inBrowserWindow((id) => {
        const { ExtensionParent } = ChromeUtils.importESModule(
          'resource://gre/modules/ExtensionParent.sys.mjs',
        );
        const { extension } = WebExtensionPolicy.getByID(id);
        ExtensionParent.apiManager.global.browserActionFor(extension).triggerAction(window);
      }, id);
      await until(
        () =>
          inBrowserWindow(
            () =>
              document
                .querySelector('.webextension-popup-browser')
                ?.closest<Element & { state: string }>('panel')?.state === 'open',
          ),
        'the popup',
      );
      return popup as unknown as Page;
    },

    // The preference above answers every prompt with "Allow".
    async allow() {},
  };
}
