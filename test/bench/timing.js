// Times what a user waits for in the options page.
import { setTimeout as pause } from 'node:timers/promises';
import { find } from '../support/browser.js';

/** A browser that has just started is still busy with itself. */
const SETTLE_MS = 3000;

export const round = (value) => Number(value.toFixed(2));

export async function settledPage(wallet) {
  const page = await wallet.options();
  await find(page, 'Add files');
  await pause(SETTLE_MS);
  return page;
}

/** Seconds by the page's clock: from the event that `act` causes until an element shows this text. */
export async function timed(page, event, end, act) {
  await page.evaluate(
    (type, [selector, text]) => {
      let start;
      addEventListener(type, () => (start = performance.now()), { capture: true, once: true });
      const shows = (node) => node.textContent.includes(text);
      window.finished = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (![...document.querySelectorAll(selector)].some(shows)) return;
          observer.disconnect();
          resolve(performance.now() - start);
        });
        observer.observe(document.body, {
          subtree: true,
          childList: true,
          characterData: true,
          attributes: true,
        });
      });
    },
    event,
    end,
  );
  await act();
  return (await page.evaluate(() => window.finished)) / 1000;
}
