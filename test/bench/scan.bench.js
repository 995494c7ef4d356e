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
      const { findings, total, longest, busiest } = await measure(wallet, page);
      await page.close();
      const falseFinds =
        findings.credentials.length - 1 + findings.links.length + findings.files.length;
      console.log(
        `${bytes / 1e6} MB, ${name}: ${falseFinds} false finds, ${total.toFixed(0)} ms in all, longest task ${longest.toFixed(0)} ms (goal: at most 50), ${busiest.toFixed(0)} ms of processor time`,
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

async function measure(wallet, page) {
  // The toolbar button grants access to the site. A reload then clears its popup's scan.
  await (await wallet.popup(page)).close();
  await page.reload();
  await page.evaluate(
    () => new Promise((resume) => requestAnimationFrame(() => requestIdleCallback(resume))),
  );
  await page.tracing.start({
    categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'],
  });
  await page.evaluate(() => void performance.mark('page'));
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
  const { traceEvents } = JSON.parse(Buffer.from(await page.tracing.stop()));
  const { pid, tid } = traceEvents.find(({ name }) => name === 'page');
  const tasks = traceEvents.filter(
    (event) => event.name === 'RunTask' && event.pid === pid && event.tid === tid,
  );
  const longest = (measure) =>
    tasks.reduce((most, task) => Math.max(most, task[measure] ?? 0), 0) / 1000;
  return { ...scanned, longest: longest('dur'), busiest: longest('tdur') };
}
