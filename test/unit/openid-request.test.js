// Every request here goes to a stand-in for `fetch`, and no address is ever contacted.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { request } from '../../src/openid/request.ts';

const ISSUER = 'https://issuer.example/token';
const LOCAL = 'http://127.0.0.1:8080/token';

function standIn(answer = () => Response.json({})) {
  const calls = [];
  const fetch = async (url, init) => {
    calls.push({ url, ...init });
    return answer();
  };
  return { fetch, calls };
}

async function expectRefused(code, addresses, ledBy = []) {
  const { fetch, calls } = standIn();
  for (const address of addresses) {
    await assert.rejects(request(address, { fetch, ledBy }), { code }, `${address} by ${ledBy}`);
  }
  assert.deepEqual(calls, []);
}

test('a request carries no cookie or referrer, and leaves nothing in the cache', async () => {
  const { fetch, calls } = standIn(() => Response.json({ c_nonce: 'n' }));
  const reply = await request(ISSUER, { fetch, ledBy: [], headers: { accept: 'text/plain' } });
  assert.deepEqual([reply.ok, reply.json], [true, { c_nonce: 'n' }]);
  const [{ method, credentials, referrerPolicy, cache, redirect, headers }] = calls;
  assert.deepEqual(
    [method, credentials, referrerPolicy, cache, redirect, headers.get('accept')],
    ['GET', 'omit', 'no-referrer', 'no-store', 'manual', 'text/plain'],
  );
});

test('a form and JSON are posted with their types', async () => {
  const { fetch, calls } = standIn();
  await request(ISSUER, { fetch, ledBy: [], body: { form: { a: 'x&y', left: undefined } } });
  await request(ISSUER, { fetch, ledBy: [], body: { json: { a: 1 } } });
  assert.deepEqual(
    calls.map(({ method, headers, body }) => [method, headers.get('content-type'), body]),
    [
      ['POST', 'application/x-www-form-urlencoded', 'a=x%26y'],
      ['POST', 'application/json', '{"a":1}'],
    ],
  );
});

test('an error status is a reply, and the request is not repeated', async () => {
  for (const status of [400, 429, 503]) {
    const init = { status, headers: { 'retry-after': '0' } };
    const { fetch, calls } = standIn(() => Response.json({ error: 'slow_down' }, init));
    const reply = await request(ISSUER, { fetch, ledBy: [], body: { form: {} } });
    assert.deepEqual(
      [reply.ok, reply.status, reply.headers.get('retry-after'), reply.json, calls.length],
      [false, status, '0', { error: 'slow_down' }, 1],
    );
  }
});

test('a body that is no JSON object is given as text alone', async () => {
  for (const text of ['eyJ.eyJ.sig', '[1]', 'null', '']) {
    const reply = await request(ISSUER, { ...standIn(() => new Response(text)), ledBy: [] });
    assert.deepEqual([reply.text, reply.json], [text, undefined]);
  }
});

test('an address must be HTTPS, with no name or password', async () => {
  await expectRefused('not-https', ['http://issuer.example/', 'http://localhost.example/']);
  await expectRefused('address-has-password', [
    'https://a:b@issuer.example/',
    'https://issuer.example@other.example/',
  ]);
  await expectRefused('bad-address', [
    '',
    '/token',
    'file:///token',
    'data:,{}',
    'javascript:void 0',
    'blob:https://issuer.example/1',
    'https://*.example/',
  ]);
});

test('nobody can lead to a private network, however it is spelled', async () => {
  const hosts = [
    ...['10.0.0.1', '192.168.1.1.', '172.16.0.1', '167772161', '0x0a.1', '012.0.0.1', '0'],
    ...['[fd00::1]', '[fe80::1]', '[::]', '[::ffff:10.0.0.1]', '[::ffff:127.0.0.1]'],
    ...['router', 'router.', 'localhost.', 'nas.local', 'NAS.LOCAL.', 'nas。local', 'a.localhost.'],
    ...['wiki.internal', 'box.home.arpa', '１０.０.０.１', '%31%30.0.0.1'],
  ];
  const addresses = hosts.map((host) => `https://${host}/`);
  for (const ledBy of [[], [LOCAL], ['https://news.example/']]) {
    await expectRefused('private-address', addresses, ledBy);
  }
});

test('only the user and others on loopback can lead to loopback', async () => {
  const addresses = [
    ...['localhost', 'LOCALHOST:81', 'issuer.localhost', '127.0.0.1', '127.9.9.9', '127.1'],
    ...['2130706433', '0x7f000001', '0177.0.0.1', '[::1]', '[0:0:0:0:0:0:0:1]'],
  ].flatMap((host) => [`http://${host}/`, `https://${host}/`]);
  for (const ledBy of [
    ['https://news.example/'],
    [undefined, ISSUER],
    [LOCAL, ISSUER],
    ['https://news.example/', LOCAL],
    ['http://192.168.1.5/'],
    ['file://localhost/page.html'],
    ['about:blank'],
    [''],
  ]) {
    await expectRefused('loopback-address', addresses, ledBy);
  }
  for (const ledBy of [[], [undefined], ['http://news.localhost:81/', LOCAL]]) {
    const { fetch, calls } = standIn();
    for (const address of addresses) await request(address, { fetch, ledBy });
    assert.equal(calls.length, addresses.length);
  }
});

test('no redirect is followed, whether or not its target is shown', async () => {
  for (const answer of [
    () => Response.redirect('https://other.example/', 307),
    () => ({ type: 'opaqueredirect', ok: false, status: 0, headers: new Headers(), body: null }),
  ]) {
    const { fetch, calls } = standIn(answer);
    const options = { fetch, ledBy: [], body: { form: { code: 'secret' } } };
    await assert.rejects(request(ISSUER, options), { code: 'redirect' });
    assert.equal(calls.length, 1);
  }
});

test('an endless, a broken and a missing answer each have their code', async () => {
  const streaming = (pull, status) => () => new Response(new ReadableStream({ pull }), { status });
  const endless = (stream) => stream.enqueue(new Uint8Array(2 ** 20));
  for (const [code, answer] of [
    ['too-large', streaming(endless, 200)],
    ['too-large', streaming(endless, 400)],
    ['cut-off', streaming((stream) => stream.error(new Error('reset')), 200)],
    ['unreachable', () => Promise.reject(new TypeError('Failed to fetch'))],
  ]) {
    await assert.rejects(request(ISSUER, { ...standIn(answer), ledBy: [] }), { code });
  }
});

test('a silent server is given up on, and the request is ended', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const { fetch, calls } = standIn(
    () => new Promise(() => setImmediate(() => t.mock.timers.tick(20_000))),
  );
  await assert.rejects(request(ISSUER, { fetch, ledBy: [] }), { code: 'timeout' });
  assert.ok(calls[0].signal.aborted);
});

test('a cancelled request is not sent', async () => {
  const { fetch, calls } = standIn();
  const signal = AbortSignal.abort();
  await assert.rejects(request(ISSUER, { fetch, ledBy: [], signal }), { name: 'AbortError' });
  assert.deepEqual(calls, []);
});

test('no message repeats a secret', async () => {
  const { fetch } = standIn();
  for (const [code, address, headers] of [
    ['address-has-password', 'https://a:SECRET@issuer.example/'],
    ['not-https', 'http://issuer.example/SECRET?code=SECRET'],
    ['bad-header', ISSUER, { authorization: 'Bearer SECRET\nx: y' }],
  ]) {
    const error = await request(address, { fetch, ledBy: [], headers }).catch((thrown) => thrown);
    assert.equal(error.code, code);
    assert.doesNotMatch(error.message, /SECRET/);
  }
});
