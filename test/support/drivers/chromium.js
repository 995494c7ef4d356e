import puppeteer from 'puppeteer-core';
import { findBrowser } from '../../../src/cli/open/find-browser.ts';
import { until } from '../page.js';

export const LOOPBACK_ONLY = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
  '--disable-component-update',
  '--disable-quic',
];

/** Starts Chromium with the extension, and returns the steps that differ between browsers. */
export async function startChromium({ extension, profile, downloads, headless, args, onError }) {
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
  const targets = (path) =>
    browser.targets().filter((target) => target.url().startsWith(`${origin}/${path}`));

  const watched = new WeakSet();
  const worker = async () => {
    const running = await until(() => targets('background/')[0]?.worker(), 'the worker');
    if (!watched.has(running)) {
      watched.add(running);
      running.client.on('Runtime.exceptionThrown', ({ exceptionDetails: { exception, text } }) =>
        onError(new Error(`In the worker: ${exception?.description ?? text}`)),
      );
    }
    return running;
  };
  await until(
    async () => (await worker()).evaluate(() => self.serviceWorker.state === 'activated'),
    'the worker to start',
  );

  return {
    browser,
    origin,
    worker,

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
      await page.triggerExtensionAction((await browser.extensions()).get(id));
      return until(() => targets('popup/index.html')[0]?.asPage(), 'the popup');
    },

    // A permission prompt cannot be clicked; after this, `permissions.request` shows none.
    async allow(pattern) {
      const settings = await browser.newPage({ background: true });
      await settings.goto('chrome://extensions');
      await settings.evaluate(
        (...grant) => chrome.developerPrivate.addHostPermission(...grant),
        id,
        pattern,
      );
      await settings.close();
    },

    async stopWorker() {
      const [target] = targets('background/');
      if (!target) return;
      await evaluateIn(target, 'self.isOld = true');
      // A worker that is woken at once may come back under the same target, whose session has ended.
      const running = await target.worker();
      const wasDetached = running.client.detached;
      await running.close().catch((error) => {
        if (!wasDetached) throw error;
      });
      const isGone = () => !browser.targets().includes(target);
      if (await until(isGone, 'the worker to stop', { timeout: 10_000 }).catch(() => false)) return;
      if (await evaluateIn(target, 'self.isOld')) throw new Error('The worker did not stop.');
    },
  };
}

/** In a session of its own, which also starts a worker that waits for a debugger. */
async function evaluateIn(target, expression) {
  const session = await target.createCDPSession();
  await session.send('Runtime.runIfWaitingForDebugger');
  const { result } = await session.send('Runtime.evaluate', { expression });
  await session.detach();
  return result.value;
}
