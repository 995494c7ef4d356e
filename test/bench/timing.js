// What more than one benchmark times in the built extension.
import { setTimeout as pause } from 'node:timers/promises';
import { TALLY } from '../support/actions.js';
import { projectFileName } from '../support/archive-project.js';
import { find, upload } from '../support/browser.js';

const REPEATS = 7;
/** A browser that has just started is still busy with itself. */
export const SETTLE_MS = 3000;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const round = (value, digits = 0) => Number(value.toFixed(digits));

/** Seconds from picking the file until the status line appears. `door` names the file input. */
export async function timeImport(wallet, path, count, door = 'Add files') {
  const page = await wallet.options();
  await find(page, door);
  await pause(SETTLE_MS);
  await page.evaluate((source) => {
    let start;
    addEventListener('change', () => (start ??= performance.now()), true);
    window.finished = new Promise((resolve) =>
      new MutationObserver(() => {
        const texts = [...document.querySelectorAll('[role=status]')].map(
          (node) => node.textContent,
        );
        const tally = texts.find((text) => new RegExp(source).test(text));
        if (tally) resolve({ tally, ms: performance.now() - start });
      }).observe(document.body, { subtree: true, childList: true, characterData: true }),
    );
  }, TALLY.source);
  await upload(page, door, path);
  const { tally, ms } = await page.evaluate(() => window.finished);
  if (parseInt(tally) !== count) throw new Error(`Expected ${count} saved, and got: ${tally}`);
  return ms / 1000;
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
