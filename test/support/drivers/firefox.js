/* global Ci, ChromeUtils, Services, WebExtensionPolicy -- in the browser window */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { findBrowser } from '../../../src/cli/open/find-browser.ts';
import { until } from '../page.js';
import { PopupPage } from './firefox-popup.js';

// Firefox gives each installation a random address unless a preference fixes it.
const UUID = '7d1c6a52-3b0e-4c58-9f43-0a6e5b2d8c11';

export const FIREFOX_OFFLINE = { 'network.dns.disabled': true, 'network.proxy.type': 0 };

/** Options for a test that cannot run without Firefox. */
export const needsFirefox = {
  get skip() {
    try {
      return !findBrowser('firefox');
    } catch (error) {
      return error.message;
    }
  },
};

/** Firefox announces no navigation to an extension's page, so Puppeteer's `goto` never resolves. */
export async function gotoExtensionPage(page, url) {
  const context = page.mainFrame()._id;
  await page.browser().connection.send('browsingContext.navigate', { context, url, wait: 'none' });
  const loaded = () => location.protocol === 'moz-extension:' && document.readyState === 'complete';
  await until(() => page.evaluate(loaded), url);
}

/** Starts Firefox with the extension, and returns the steps that differ between browsers. */
export async function startFirefox({
  extension,
  profile,
  downloads,
  headless,
  args,
  firefoxPreferences,
  onError,
}) {
  const manifest = JSON.parse(await readFile(join(extension, 'manifest.json'), 'utf8'));
  const { id } = manifest.browser_specific_settings.gecko;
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
  const send = async (method, params) => (await browser.connection.send(method, params)).result;

  /** Runs a function in the browser's own window, which owns the toolbar and the menus. */
  async function inBrowserWindow(action, ...values) {
    const { contexts } = await send('browsingContext.getTree', { 'moz:scope': 'chrome' });
    const { type, result, exceptionDetails } = await send('script.evaluate', {
      expression: `(async () => JSON.stringify(await (${action})(...${JSON.stringify(values)}) ?? null))()`,
      target: { context: contexts[0].context },
      awaitPromise: true,
    });
    if (type === 'exception') throw new Error(exceptionDetails.text);
    return JSON.parse(result.value);
  }

  await browser.installExtension(extension).catch(async (error) => {
    await browser.close();
    throw error;
  });

  let lookout;
  return {
    browser,
    origin,
    goto: gotoExtensionPage,
    inBrowserWindow,

    async pages(path) {
      const { contexts } = await send('browsingContext.getTree', { maxDepth: 0 });
      const ids = contexts
        .filter(({ url }) => url.startsWith(`${origin}/${path}`))
        .map(({ context }) => context);
      return (await browser.pages()).filter((page) => ids.includes(page.mainFrame()._id));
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
              document.querySelector('.webextension-popup-browser').closest('panel').state ===
              'open',
          ),
        'the popup',
      );
      return popup;
    },

    // The preference above answers every prompt with "Allow".
    async allow() {},

    stopWorker: () =>
      inBrowserWindow(
        (id) =>
          WebExtensionPolicy.getByID(id).extension.terminateBackground({
            disableResetIdleForTest: true,
          }),
        id,
      ),

    // Nor does Firefox report an extension's errors, except to its own console.
    async collectErrors() {
      const errors = await inBrowserWindow(
        (origin) =>
          Services.console
            .getMessageArray()
            .filter(
              (entry) =>
                entry instanceof Ci.nsIScriptError &&
                entry.flags === entry.errorFlag &&
                entry.sourceName.startsWith(origin),
            )
            .map((entry) => entry.message),
        origin,
      );
      // Firefox also logs each call that was under way when its page went away, which is no fault.
      for (const message of errors) {
        if (!/after context unloaded|while context is inactive/.test(message))
          onError(new Error(message));
      }
    },
  };
}
