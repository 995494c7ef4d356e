import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { download, downloadChunks, shareDownloads } from '../../src/base/download.ts';
import { collect } from '../support/collect.js';

const START = Date.parse('2026-01-01T00:00:00Z');
const MIB = 1024 * 1024;

/**
 * A network on a fake clock. `answer` gets each request's number, from 1, and its address.
 * `settle` runs the clock until a promise has settled.
 */
function network(t, answer = () => new Response('ok')) {
  t.mock.timers.enable({ apis: ['setTimeout', 'Date'], now: START });
  const now = () => Date.now() - START;
  t.mock.method(performance, 'now', now);
  const times = [];
  const fetch = async (url) => answer(times.push(now()), url);
  const get = (path, options) =>
    download(new URL(path, 'https://a.example').href, { fetch, maxBytes: 64 * MIB, ...options });

  async function settle(promise) {
    let settled = false;
    void Promise.allSettled([promise]).then(() => (settled = true));
    for (;;) {
      // Reading a body takes a few turns of the event loop, and must take no time on the clock.
      for (let turn = 0; turn < 10; turn++) await setImmediate();
      if (settled) return promise;
      t.mock.timers.tick(250);
    }
  }
  return { fetch, get, times, now, settle };
}

const refusal = (status, headers) => new Response('', { status, headers });
const many = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

describe('pacing', () => {
  test('keeps within five a second after a burst of ten, for each host apart', async (t) => {
    const { get, times, now, settle } = network(t);
    await settle(many(40, (index) => get(`/${index}`)));
    assert.equal(times.length, 40);
    for (const [first, from] of times.entries()) {
      for (const [last, to] of times.entries())
        assert.ok(last < first || last - first + 1 <= 10 + (to - from) / 200);
    }
    const before = now();
    await settle(many(8, (index) => get(`https://b.example/${index}`)));
    assert.deepEqual(times.slice(40), Array(8).fill(before));
  });

  test('holds across checks, and for streams', async (t) => {
    const { fetch, get, times, settle } = network(t);
    await settle(many(8, () => get('/', { fetch: shareDownloads(fetch) })));
    await settle(collect(downloadChunks('https://a.example/', { fetch, maxBytes: 9 })));
    assert.deepEqual(times.slice(7), [0, 250]);
  });

  test('a wait for a turn is not the server’s silence', async (t) => {
    const { get, times, settle } = network(t);
    await settle(many(40, (index) => get(`/${index}`, { timeoutMs: 1000, deadlineMs: 1000 })));
    assert.ok(times.at(-1) > 1000);
  });

  test('the deadline ends an answer that trickles', async (t) => {
    const pull = (stream) =>
      new Promise((resolve) => setTimeout(resolve, 500)).then(() =>
        stream.enqueue(Uint8Array.of(1)),
      );
    const { get, settle } = network(t, () => new Response(new ReadableStream({ pull })));
    await assert.rejects(settle(get('/', { deadlineMs: 3000 })), { code: 'timeout' });
  });
});

describe('Retry-After', () => {
  const inTwenty = {
    seconds: { 'retry-after': '20' },
    'a date': { 'retry-after': 'Thu, 01 Jan 2026 00:00:20 GMT' },
    'the oldest form of date': { 'retry-after': 'Thu Jan  1 00:00:20 2026' },
    'a date by a clock that is wrong': {
      'retry-after': 'Mon, 01 Jan 2001 00:00:20 GMT',
      date: 'Mon, 01 Jan 2001 00:00:00 GMT',
    },
  };
  for (const status of [429, 503]) {
    for (const [name, headers] of Object.entries(inTwenty)) {
      test(`${status} with ${name} holds every request to the host`, async (t) => {
        const answer = (count) => (count === 1 ? refusal(status, headers) : new Response('ok'));
        const { get, times, settle } = network(t, answer);
        const first = get('/first');
        await setImmediate();
        await settle(Promise.all([first, get('/second')]));
        assert.deepEqual(times, [0, 20_000, 20_250]);
      });
    }
  }

  test('a long one fails at once, and the host is left alone until then', async (t) => {
    const answer = (count) =>
      count === 1 ? refusal(429, { 'retry-after': '3600' }) : new Response('ok');
    const { get, times, now, settle } = network(t, answer);
    const message = 'a.example is too busy to answer. Try again in 60 minutes.';
    for (const path of ['/first', '/second'])
      await assert.rejects(settle(get(path)), { code: 'busy', message });
    assert.deepEqual([times, now()], [[0], 0]);
    t.mock.timers.tick(3600_000);
    await settle(get('/first'));
  });

  test('a 429 that names no usable time is backed off from, then given up on', async (t) => {
    const { get, times, settle } = network(t, () => refusal(429, { 'retry-after': '-1' }));
    await assert.rejects(settle(get('/')), { code: 'busy' });
    await assert.rejects(settle(get('/another')), { code: 'busy' });
    assert.deepEqual(times, [0, 1000, 3000, 7000, 15_000]);
  });

  test('a 503 that names no time is an ordinary error', async (t) => {
    const { get, times, settle } = network(t, () => refusal(503));
    await assert.rejects(settle(get('/')), { code: 'http-error', status: 503 });
    assert.equal(times.length, 1);
  });

  test('cancelling a download, or its check, ends the wait', async (t) => {
    const { fetch, get, times, now, settle } = network(t, () =>
      refusal(429, { 'retry-after': '20' }),
    );
    const cancel = new AbortController();
    const { signal } = cancel;
    const waits = [get('/', { signal }), get('/', { fetch: shareDownloads(fetch, { signal }) })];
    await setImmediate();
    cancel.abort();
    await settle(Promise.all(waits.map((wait) => assert.rejects(wait, { name: 'AbortError' }))));
    assert.deepEqual([times.length, now()], [2, 0]);
  });
});

describe('sharing', () => {
  test('a check asks once for a body or a failure, and the next check asks again', async (t) => {
    const answer = (_, url) => (url.endsWith('gone') ? refusal(404) : new Response('ok'));
    const { fetch, get, times, settle } = network(t, answer);
    for (const expected of [2, 4]) {
      const check = { fetch: shareDownloads(fetch) };
      await settle(many(20, () => get('/list', check)));
      await settle(get('/list', { fetch: shareDownloads(check.fetch) }));
      await settle(many(20, () => assert.rejects(get('/gone', check), { status: 404 })));
      assert.equal(times.length, expected);
    }
  });

  test('an answer is not shared beyond five minutes, or with a stricter request', async (t) => {
    const { fetch, get, times, settle } = network(t);
    const check = { fetch: shareDownloads(fetch) };
    await settle(get('/list', check));
    t.mock.timers.tick(5 * 60_000);
    await settle(get('/list', check));
    assert.equal(times.length, 2);
    await assert.rejects(settle(get('/list', { ...check, maxBytes: 1 })), { code: 'too-large' });
  });

  test('keeps no stream, and 32 MiB at most', async (t) => {
    const { fetch, get, times } = network(t, () => new Response(new Uint8Array(12 * MIB)));
    const check = { fetch: shareDownloads(fetch), maxBytes: Infinity };
    await many(2, () => collect(downloadChunks('https://a.example/all', check)));
    assert.equal(times.length, 2);
    for (const path of ['/1', '/2', '/1', '/3', '/1']) await get(path, check);
    assert.equal(times.length, 5);
    await get('/2', check);
    assert.equal(times.length, 6);
  });
});
