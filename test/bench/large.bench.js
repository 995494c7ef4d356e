// The built extension in Chromium: opening a file with many credentials, and the list after an update.
import { setTimeout as pause } from 'node:timers/promises';
import { callWorker, TALLY } from '../support/actions.js';
import { archiveProject, asJsonArray, projectFileName } from '../support/archive-project.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { launch, until, upload, waitForStatus } from '../support/browser.js';
import { outdateIndex } from '../support/update.js';
import { median, round } from './timing.js';

const REPEATS = 7;
const PATIENCE = { timeout: 600_000 };
const [desk, rival] = ['desk', 'rival'].map(makeSigner);

/** Each gives the attribute of a file's nth credential. */
const SHAPES = {
  'different attributes': (nth) => `note_${nth}`,
  'versions of five': (nth) => `note_${nth % 5}`,
};

export async function run({ small }) {
  const size = (count) => (small ? count / 10 : count);
  await inNewWallet((wallet) => timeOpening(wallet, size(10_000)));
  await inNewWallet((wallet) => timeUpdate(wallet, size(100_000)));
}

async function inNewWallet(work) {
  const wallet = await launch({ browser: 'chromium' });
  try {
    console.table(await work(wallet));
  } finally {
    await wallet.close();
  }
}

async function imported(wallet, attestations) {
  const page = await wallet.options();
  await upload(page, 'Add files', await wallet.file('project.json', asJsonArray(attestations)));
  await waitForStatus(page, TALLY, PATIENCE);
  return page;
}

/** Its last credential disputes the one before, so a page that shows the dispute has counted them all. */
function* fileOf(name, count, attributeOf) {
  const subject = fileCid(name);
  yield attest(desk, { subject, attribute: 'name', value: name });
  for (let nth = 1; nth < count; nth++) {
    const isLast = nth === count - 1;
    yield attest(isLast ? rival : desk, {
      subject,
      attribute: attributeOf(isLast ? nth - 1 : nth),
      value: `Observation ${nth}`,
      time: new Date(1_735_689_600_000 + nth * 60_000).toISOString(),
    });
  }
}

async function timeOpening(wallet, count) {
  const files = Object.entries(SHAPES).flatMap(([shape, attributeOf]) =>
    [20, count].map((held) => ({ name: `${held} ${shape}`, held, attributeOf, times: [] })),
  );
  const page = await imported(
    wallet,
    files.flatMap(({ name, held, attributeOf }) => [...fileOf(name, held, attributeOf)]),
  );
  // Each time in a new page with a new worker, so that nothing is cached or compiled.
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const { name, times } of files) {
      await page.goto('about:blank');
      await wallet.stopWorker();
      await page.goto(`${wallet.origin}/options/index.html`);
      await page.evaluate(timeUntil, '.file-list', name);
      await pause(300);
      times.push(
        await page.evaluate(timeUntil, '.file-page:has(.claims) .summary', 'disagree', name),
      );
    }
  }
  const timeOf = (name) => median(files.find((file) => file.name === name).times);
  return Object.fromEntries(
    Object.keys(SHAPES).map((shape) => {
      const [few, many] = [20, count].map((held) => timeOf(`${held} ${shape}`));
      const row = { '20, ms': Math.round(few), [`${count}, ms`]: Math.round(many) };
      return [`opening a file of ${shape}`, { ...row, ratio: round(many / few) }];
    }),
  );
}

async function timeUpdate(wallet, count) {
  const page = await imported(wallet, archiveProject(count, 20));
  await wallet.visit('about:blank');
  await page.close();
  const top = projectFileName(count / 20 - 1);
  async function timePopup() {
    const start = performance.now();
    const popup = await wallet.popup();
    await popup.evaluate(timeUntil, '.file-list', top);
    return { popup, start, listed: performance.now() - start };
  }

  const usual = [];
  for (let repeat = 0; repeat < 3; repeat++) {
    await wallet.stopWorker();
    const { popup, listed } = await timePopup();
    usual.push(listed);
    await popup.close();
  }
  await outdateIndex(wallet);
  const { popup, start, listed } = await timePopup();
  await popup.evaluate(timeUntil, '.file-list li:last-child .mark', 'Signed');
  const inSight = performance.now() - start;
  const isRechecking = async () =>
    (await callWorker(popup, 'listFilesAtOnce', { limit: 1 })).recheck !== undefined;
  if (!(await isRechecking())) throw new Error('The recheck ended before anything was timed.');
  const opening = await popup.evaluate(timeUntil, '.summary', 'Signed', top);
  await until(async () => (await pause(500), !(await isRechecking())), 'the recheck', PATIENCE);

  const row = (ms) => ({ ms: Math.round(ms), ratio: round(ms / median(usual)) });
  return {
    [`popup to first list, ${count} held`]: row(median(usual)),
    '  the same after an update': row(listed),
    '  until the rows in sight are rechecked': row(inSight),
    '  opening a file meanwhile': row(opening),
    '  until all are rechecked': row(performance.now() - start),
  };
}

/** Runs in the page: the milliseconds until `selector` has this text and is painted, after opening a file. */
function timeUntil(selector, text, fileName) {
  const start = performance.now();
  if (fileName)
    [...document.querySelectorAll('.opener')].find((row) => row.textContent === fileName).click();
  return new Promise((resolve) => {
    const observer = new MutationObserver(check);
    function check() {
      if (!document.querySelector(selector)?.textContent.includes(text)) return;
      observer.disconnect();
      window.requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    }
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    check();
  });
}
