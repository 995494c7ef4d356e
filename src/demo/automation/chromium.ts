import puppeteer, { type Target } from 'puppeteer-core';
import { findBrowser } from '../../cli/open/find-browser.ts';
import type { Driver, Start } from './driver.ts';
import { until } from './page.ts';

/** As chrome://extensions has it. */
interface SettingsPage {
  chrome: { developerPrivate: { addHostPermission(id: string, pattern: string): Promise<void> } };
}

export const LOOPBACK_ONLY = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
  '--disable-component-update',
  '--disable-quic',
];

export async function startChromium(start: Start): Promise<Driver> {
  const { extension, profile, downloads, headless = true, args = [] } = start;
  const browser = await puppeteer.launch({
    executablePath: findBrowser('chromium'),
    pipe: true,
    enableExtensions: true,
    headless,
    userDataDir: profile,
    // A viewport would be forced on the popup and the consent window too.
    defaultViewport: null,
    downloadBehavior: { policy: 'allow', downloadPath: downloads },
    protocolTimeout: 0x7fffffff,
    args: [
      ...LOOPBACK_ONLY,
      // The address bar's own web pages take a third of the time that a start needs.
      '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup',
      '--screen-info={1600x1200}',
      '--window-size=1280,960',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ...args,
    ],
  });
  const id = await browser.installExtension(extension).catch(async (error) => {
    await browser.close();
    throw error;
  });
  const origin = `chrome-extension://${id}`;
  const targets = (path: string): Target[] =>
    browser.targets().filter((target) => target.url().startsWith(`${origin}/${path}`));

  return {
    browser,
    origin,

    goto: (page, url) => page.goto(url),

    pages: (path) => Promise.all(targets(path).map((target) => target.asPage())),

    async popup(page) {
      for (const target of targets('popup/index.html')) {
        await target
          .asPage()
          .then((popup) => popup.close())
          .catch(() => {});
      }
      await until(() => targets('popup/index.html').length === 0, 'the last popup to close');
      await page.bringToFront();
      await page.triggerExtensionAction(
        await until(async () => (await browser.extensions()).get(id), 'the extension'),
      );
      return until(() => targets('popup/index.html')[0]?.asPage(), 'the popup');
    },

    // A permission prompt cannot be clicked; after this, `permissions.request` shows none.
    async allow(pattern) {
      const settings = await browser.newPage({ background: true });
      await settings.goto('chrome://extensions');
      await settings.evaluate(
        (...grant) =>
          (globalThis as unknown as SettingsPage).chrome.developerPrivate.addHostPermission(
            ...grant,
          ),
        id,
        pattern,
      );
      await settings.close();
    },
  };
}
