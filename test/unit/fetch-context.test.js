import assert from 'node:assert/strict';
import { test } from 'node:test';

const ADDRESS = 'https://terms.example/context';
const events = [];
let isGranted;

// The polyfill hands back a `browser` that is already there.
globalThis.chrome = globalThis.browser = {
  runtime: {
    id: 'wallet',
    getURL: (path) => `chrome-extension://wallet/${path}`,
    getManifest: () => ({}),
    async sendMessage({ call }) {
      events.push(call);
      return {};
    },
  },
  i18n: { getMessage: (key) => key },
  permissions: {
    async request({ origins }) {
      events.push(...origins);
      return isGranted;
    },
  },
};
// Both browsers have this, and Node.js 20 does not.
Promise.withResolvers ??= () => {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
};
// An open channel would keep this process from ending.
globalThis.BroadcastChannel = EventTarget;
const { fetchContext } = await import('../../options/contexts/pin.ts');

function prepare(t, { grants = true, status = 200 } = {}) {
  events.length = 0;
  isGranted = grants;
  t.mock.method(globalThis, 'fetch', async (url) => {
    events.push('fetch');
    return Object.defineProperty(new Response('{}', { status }), 'url', { value: String(url) });
  });
}

test('access to a context’s host is asked for within the click, and given back', async (t) => {
  prepare(t);
  const fetching = fetchContext(ADDRESS);
  assert.deepEqual(events, ['https://terms.example/*']);
  assert.equal(await fetching, '{}');
  assert.deepEqual(events.slice(1), ['fetch', 'releaseHost']);
});

test('access is given back when the download fails', async (t) => {
  prepare(t, { status: 404 });
  await assert.rejects(fetchContext(ADDRESS));
  assert.deepEqual(events.slice(1), ['fetch', 'releaseHost']);
});

test('nothing is fetched without access, and none is asked for a refused address', async (t) => {
  prepare(t, { grants: false });
  await assert.rejects(fetchContext(ADDRESS), { code: 'access-declined' });
  await assert.rejects(fetchContext('http://terms.example/'), { code: 'not-https' });
  assert.deepEqual(events, ['https://terms.example/*']);
});
