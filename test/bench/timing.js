// Times what a user waits for in the built extension.
import { setTimeout as pause } from 'node:timers/promises';
import { projectFileName } from '../support/archive-project.js';
import { find, upload, waitForStatus } from '../support/browser.js';

/** A browser that has just started is still busy with itself. */
const SETTLE_MS = 3000;
const REPEATS = 7;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const round = (value, digits = 2) => Number(value.toFixed(digits));

/** `door` names the file input to wait for. */
export async function settledPage(wallet, door = 'Add files') {
  const page = await wallet.options();
  await find(page, door);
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

/** Seconds from picking the file until the status line appears. */
export async function timeImport(wallet, path, count, door = 'Add files') {
  const page = await settledPage(wallet, door);
  const seconds = await timed(page, 'change', ['[role=status]', ' saved, '], () =>
    upload(page, door, path),
  );
  await waitForStatus(page, new RegExp(`^${count} saved`));
  return seconds;
}

/** Each time with a stopped worker, as a popup usually finds it, so nothing is cached. */
export async function timePopup(wallet) {
  for (const page of await wallet.pages('options/')) await page.close();
  const [opens, searches] = [[], []];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    await wallet.stopWorker();
    const start = performance.now();
    const popup = await wallet.popup();
    await popup.evaluate(timeListing, 'capture-');
    opens.push(performance.now() - start);
    searches.push(await popup.evaluate(timeListing, projectFileName(0), { search: true }));
    await popup.close();
  }
  return { open: median(opens), search: median(searches) };
}

/** Runs in the popup: the milliseconds until the list shows this name, and after a search no other. */
function timeListing(name, { search } = {}) {
  const start = performance.now();
  if (search) {
    const box = document.querySelector('input[type=search]');
    box.focus();
    box.value = name;
    box.dispatchEvent(new window.Event('input', { bubbles: true }));
  }
  return new Promise((resolve) => {
    const check = () => {
      const text = document.body.textContent;
      if (text.includes(name) && (!search || text.split('capture-').length === 2))
        resolve(performance.now() - start);
    };
    new MutationObserver(check).observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
    });
    check();
  });
}
