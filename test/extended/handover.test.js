// The popup and the menus leave a destination in session storage, for one wallet tab to take.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchFor, until, waitForText } from '../support/browser.js';

test('of several wallet tabs, one that is in sight takes a handover', async (t) => {
  const wallet = await launchFor(t);
  const hidden = await wallet.options();
  const first = await wallet.options();
  const second = await wallet.browser.newPage({ type: 'window' });
  await second.goto(first.url());
  const tabs = [hidden, first, second];
  const inEach = (read) => Promise.all(tabs.map((tab) => tab.evaluate(read)));
  for (const tab of tabs) await waitForText(tab, 'paste text');
  assert.deepEqual(await inEach(() => document.hidden), [true, false, false]);

  // Slow storage gives every tab the time to read the destination before any has removed it.
  await inEach(() => {
    const { session } = chrome.storage;
    const remove = session.remove.bind(session);
    session.remove = (...input) =>
      new Promise((wait) => setTimeout(wait, 300)).then(() => remove(...input));
  });
  await hidden.evaluate(() => chrome.storage.session.set({ destination: { view: 'help' } }));
  const taken = () => inEach(() => location.hash === '#help');
  await until(async () => (await taken()).includes(true), 'a tab to take it');
  await inEach(() => navigator.locks.request('handover', () => {}));
  const [byHidden, ...byOthers] = await taken();
  assert.deepEqual([byHidden, byOthers.filter(Boolean).length], [false, 1]);
});
