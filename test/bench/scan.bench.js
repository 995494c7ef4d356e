// The built scanner on pages of unrelated JSON and hashes: false finds, and the longest task.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { launch } from '../support/browser.js';
import { describing, inScript } from '../support/capture.js';
import { serve } from '../support/server.js';

const hash = (seed, encoding) => createHash('sha256').update(`${seed}`).digest(encoding);
const segment = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');

/** It has the members, the tokens and the hashes that a careless scanner would take for finds. */
const record = (id) =>
  JSON.stringify({
    '@context': 'https://schema.org',
    type: 'Invoice',
    issuer: `Shop ${id}`,
    proof: hash(id, 'base64'),
    sha256: hash(id, 'hex'),
    etag: `baf${hash(id, 'hex').slice(0, 56)}`,
    session: `${segment({ alg: 'HS256' })}.${segment({ sub: id })}.${hash(id, 'base64url')}`,
  });

const SHAPES = {
  'one data script': [
    record,
    (items) => `<script type="application/json">[${items.join()}]</script>`,
  ],
  'one pre': [record, (items) => `<pre>[${items.join(',\n')}]</pre>`],
  'highlighted pre': [
    (id) => record(id).replace(/"[^"]*"/g, '<span>$&</span>'),
    (items) => `<pre>${items.join('\n')}</pre>`,
  ],
  'many blocks and links': [
    (id) =>
      `<div><code>${record(id)}</code><a href="/commit/${hash(id, 'hex')}">${hash(id, 'hex')}</a></div>`,
    (items) => items.join(''),
  ],
};

function pageOf([item, wrap], bytes) {
  const items = [];
  for (let length = 0; length < bytes; length += items.at(-1).length)
    items.push(item(items.length));
  // The one real credential comes last, to show that the scan reached the end.
  return wrap(items) + inScript(describing('real'));
}

export async function run({ small }) {
  const bytes = small ? 500_000 : 5_000_000;
  const site = await serve({});
  const wallet = await launch();
  try {
    for (const [name, shape] of Object.entries(SHAPES)) {
      site.routes['/'] = pageOf(shape, bytes);
      const page = await wallet.visit(site.origin);
      const { findings, total, longest } = await measure(wallet, page);
      await page.close();
      const falseFinds =
        findings.credentials.length - 1 + findings.links.length + findings.files.length;
      console.log(
        `${bytes / 1e6} MB, ${name}: ${falseFinds} false finds, ${total.toFixed(0)} ms in all, longest task ${longest.toFixed(0)} ms (goal: at most 50)`,
      );
      assert.deepEqual(
        [findings.credentials, falseFinds],
        [[JSON.stringify(describing('real'))], 0],
      );
    }
  } finally {
    await wallet.close();
    await site.close();
  }
}

/** The page posts itself messages; the longest wait between two bounds the longest task. */
async function measure(wallet, page) {
  // The toolbar button grants access to the site. A reload then clears its popup's scan.
  await (await wallet.popup(page)).close();
  await page.reload();
  await page.evaluate(async () => {
    await new Promise((resume) => requestAnimationFrame(() => requestIdleCallback(resume)));
    const { port1, port2 } = new MessageChannel();
    let last = performance.now();
    window.longest = 0;
    port1.onmessage = () => {
      window.longest = Math.max(window.longest, performance.now() - last);
      last = performance.now();
      port2.postMessage(null);
    };
    port2.postMessage(null);
  });
  const scanned = await (
    await wallet.worker()
  ).evaluate(async () => {
    const [tab] = await chrome.tabs.query({ active: true, lastFocusedWindow: true });
    const target = { tabId: tab.id };
    const start = performance.now();
    await chrome.scripting.executeScript({ target, files: ['/content/scan.js'] });
    const func = async () => globalThis.scanner.pull((await globalThis.scanner.scan()).id);
    const [{ result }] = await chrome.scripting.executeScript({ target, func });
    return { findings: JSON.parse(atob(result.part)), total: performance.now() - start };
  });
  return { ...scanned, longest: await page.evaluate(() => window.longest) };
}
