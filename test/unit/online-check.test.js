// How often the library and the command line ask, for many credentials that need the same answers.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { encode } from '@ipld/dag-cbor';
import { verify } from '../../src/credential/index.ts';
import {
  createIssuer,
  draft,
  draftStatusList,
  fetchFrom,
  issue,
  statusEntry,
} from '../support/issue-standard.js';
import { scratch } from '../support/scratch.js';
import { attestMined, serveTimestamps } from '../support/timestamps.js';

async function stamped(t, count) {
  const services = await serveTimestamps();
  t.after(services.close);
  const { recordFields } = attestMined(services.calendar.origin);
  const asked = () => [services.calendar.requests.length, services.explorer.requests.length];
  return { services, asked, input: encode(Array(count).fill(recordFields)) };
}

test('400 timestamps in one block take one request for each address', async (t) => {
  const { services, asked, input } = await stamped(t, 400);
  const verdicts = await verify(input, services.options);
  assert.equal(verdicts.filter(({ checks }) => checks.timestamp === 'pass').length, 400);
  assert.deepEqual(asked(), [1, 2]);
});

test('the command line shares answers among its inputs', async (t) => {
  const { services, asked, input } = await stamped(t, 2);
  const path = join(await scratch(t), 'stamped.cbor');
  await writeFile(path, input);
  await promisify(execFile)(process.execPath, [
    ...['dist/cli.js', 'verify', '--online', path, path],
    ...['--calendar', services.calendar.origin, '--block-explorer', services.explorer.origin],
  ]);
  assert.deepEqual(asked(), [1, 2]);
});

test('a status list is read once in a check, and afresh in the next', async () => {
  const [issuer, url] = [createIssuer(), 'https://press.example/list'];
  const cards = await Promise.all(
    [1, 2, 3].map((index) =>
      issue(issuer, draft(issuer, { credentialStatus: statusEntry(url, index) })),
    ),
  );
  const documents = {};
  const fetch = fetchFrom(documents);
  for (const [set, reasons] of [
    [[], [undefined, undefined, undefined]],
    [[2], [undefined, 'revoked', undefined]],
  ]) {
    documents[url] = await issue(issuer, draftStatusList(issuer, { set }));
    const verdicts = await verify(cards, { fetch });
    assert.deepEqual(
      verdicts.map(({ reason }) => reason),
      reasons,
    );
  }
  assert.deepEqual(fetch.asked, [url, url]);
});

test('a busy host is not asked again, and every verdict says why', async () => {
  const issuer = createIssuer();
  const urls = Array.from({ length: 20 }, (_, index) => `https://press.example/${index}`);
  const cards = await Promise.all(
    urls.map((url) => issue(issuer, draft(issuer, { credentialStatus: statusEntry(url, 1) }))),
  );
  const busy = () => new Response('', { status: 429, headers: { 'retry-after': '7200' } });
  const fetch = fetchFrom(Object.fromEntries(urls.map((url) => [url, busy()])));
  for (const { reason, message } of await verify(cards, { fetch })) {
    assert.equal(reason, 'revocation-unknown');
    assert.match(message, /press\.example is too busy to answer\. Try again in 2 hours/);
  }
  assert.ok(fetch.asked.length <= 4, 'only those that were under way');
});
