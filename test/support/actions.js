// Whole errands in the options page, and a way to ask the worker what a view would.
import { pack, unpack } from '../../src/messaging/wire.ts';
import {
  click,
  fill,
  query,
  textOf,
  until,
  upload,
  waitForStatus,
  waitForText,
} from './browser.js';

/** Calls a worker handler from an extension page. */
export async function callWorker(page, call, input) {
  const request = { call, ...(input !== undefined && { input: pack(input) }) };
  const reply = await page.evaluate((message) => chrome.runtime.sendMessage(message), request);
  if (reply.error) throw Object.assign(new Error(reply.error.message), reply.error);
  return unpack(reply.output);
}

/** Every file in the wallet's list. */
export async function listedFiles(page) {
  const files = [];
  for (let after, first = true; first || after; first = false) {
    const { items, next } = await callWorker(page, 'listFiles', { after, limit: 5000 });
    files.push(...items);
    after = next;
  }
  return files;
}

/** How many credentials the list counts, over all files. */
export async function heldCount(page) {
  return (await listedFiles(page)).reduce((sum, { count }) => sum + count, 0);
}

const SHARING_VIEWS = ['Sites', 'Sharing history'];

/** Opens one of the views under Sharing or Settings. */
export async function openView(page, name) {
  await click(page, SHARING_VIEWS.includes(name) ? 'Sharing' : 'Settings', { within: 'nav' });
  await click(page, name, { within: 'nav' });
}

/** Has the wallet check the file at this path, from whichever view is open. */
export async function checkFile(page, path) {
  await click(page, 'Library', { within: 'nav' });
  await upload(page, 'Add files', path);
}

/** Waits for text in the report on a checked file, which it unfolds. Returns the text of the results. */
export async function waitForReport(page, expected, options) {
  const read = async () => {
    const text = await page.$eval('.added', (results) => {
      for (const fold of results.querySelectorAll('.checked-report > details')) fold.open = true;
      return results.innerText;
    });
    return (expected instanceof RegExp ? expected.test(text) : text.includes(expected)) && text;
  };
  return until(read, `a report with ${expected}`, options).catch(async (error) => {
    throw new Error(`${error.message}. The page reads:\n${await textOf(page)}`);
  });
}

export const TALLY = /\d+ saved, \d+ already held, \d+ rejected/;

/** Imports credentials (JSON, or with a `credential`) in a new options tab; returns it and the tally. */
export async function importCredentials(wallet, items) {
  const json = JSON.stringify(items.map((item) => item.credential ?? item));
  const page = await wallet.options();
  await upload(page, 'Add files', await wallet.file('credentials.json', json));
  return { page, tally: await waitForStatus(page, TALLY) };
}

/** Starts setting the passphrase, or changing it from `current`. */
export async function submitPassphrase(page, passphrase, current) {
  await openView(page, 'Lock and backup');
  if (current) {
    await click(page, 'Change passphrase');
    await fill(page, 'Current passphrase', current);
  }
  await fill(page, 'New passphrase', passphrase);
  await fill(page, 'New passphrase again', passphrase);
  await click(page, current ? 'Change passphrase' : 'Set passphrase');
}

export async function setPassphrase(page, passphrase, current) {
  await submitPassphrase(page, passphrase, current);
  await waitForText(page, /The passphrase is (set|changed)/);
}

export async function unlock(page, passphrase) {
  await fill(page, 'Passphrase', passphrase);
  await click(page, 'Unlock');
  await until(async () => !(await query(page, 'Passphrase')), 'the wallet to unlock');
}

/** Returns the path of the backup. */
export async function saveBackup(wallet, page, passphrase) {
  await openView(page, 'Lock and backup');
  await fill(page, 'Backup passphrase', passphrase);
  await fill(page, 'Backup passphrase again', passphrase);
  return (await wallet.download(() => click(page, 'Save a backup'))).path;
}

export async function submitBackup(page, path, passphrase) {
  await openView(page, 'Lock and backup');
  await upload(page, 'Choose a backup', path);
  await fill(page, 'This backup’s passphrase', passphrase);
  await click(page, 'Restore');
}

export async function addSource(wallet, page, name, address) {
  await wallet.allow(address);
  await openView(page, 'Attestation servers');
  await fill(page, 'Name', name);
  await fill(page, 'Address', address);
  await click(page, 'Add server');
  await waitForText(page, address, { selector: 'li' });
}

export async function paste(page, text) {
  await waitForText(page, 'paste text');
  await page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
}

/** No automation reaches the native menu. The toolbar button grants the same access as its click. */
export async function chooseInMenu(wallet, page, menuItemId, details, frameAddress) {
  await (await wallet.popup(page)).close();
  await (
    await wallet.worker()
  ).evaluate(
    async (click, marker) => {
      const [tab] = await chrome.tabs.query({ active: true, lastFocusedWindow: true });
      const frames = await chrome.scripting.executeScript({
        target: { tabId: tab.id, allFrames: true },
        func: () => location.href,
      });
      const { frameId } = frames.find(({ result, frameId }) =>
        marker ? result.includes(marker) : frameId === 0,
      );
      // Fails unless the entry exists.
      await chrome.contextMenus.update(click.menuItemId, {});
      chrome.contextMenus.onClicked.dispatch({ ...click, frameId }, tab);
    },
    { menuItemId, ...details },
    frameAddress,
  );
}
