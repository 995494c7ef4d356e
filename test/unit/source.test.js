import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { encode } from '@ipld/dag-cbor';
import { base36 } from 'multiformats/bases/base36';
import { CID } from 'multiformats/cid';
import { toHex } from '../../src/base/bytes.ts';
import { parseSourceAddress } from '../../src/source/address.ts';
import { lookUp, pull } from '../../src/source/client.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { collect } from '../support/collect.js';
import { cborReply, partOf, serveSource } from '../support/source.js';

const signer = makeSigner('archive');
const cid = fileCid('example').toString();
const [title, author] = ['title', 'author'].map((attribute) => attest(signer, { attribute }));
const stranger = attest(signer, { subject: fileCid('another') });
const codes = ({ failures }) => failures.map(({ code }) => code);

describe('look-up', () => {
  test('gives each record in its own bytes, and sends nothing but the CID', async (t) => {
    const { origin, requests } = await serveSource(t, [title, author, stranger]);
    const { records, failures } = await lookUp(origin, [cid], { fetch });
    assert.deepEqual(records.map(toHex), [title.record, author.record].map(toHex));
    assert.deepEqual(failures, []);
    assert.deepEqual(
      requests.map(({ url }) => url),
      [`/v1/c/${cid}`],
    );
  });

  test('keeps the records that came whole before the connection dropped', async (t) => {
    const { origin, routes } = await serveSource(t);
    const body = encode({ title: title.recordFields, author: author.recordFields });
    routes['/v1/c/*'] = partOf(body, body.length - 40, { thenDrop: true });
    const result = await lookUp(origin, [cid], { fetch });
    assert.deepEqual(
      [result.records.map(toHex), codes(result)],
      [[toHex(title.record)], ['cut-off']],
    );
  });

  test('an unknown file is no failure', async (t) => {
    const { origin } = await serveSource(t, [stranger]);
    assert.deepEqual(await lookUp(origin, [cid], { fetch }), { records: [], failures: [] });
  });

  test('asks once under each spelling', async (t) => {
    const v0 = CID.createV0(fileCid('chunked').multihash);
    const { origin, requests } = await serveSource(t, [title, attest(signer, { subject: v0 })]);
    const given = [cid.toUpperCase(), cid, v0.toV1().toString(base36)];
    assert.equal((await lookUp(origin, [...given, 'no CID'], { fetch })).records.length, 2);
    assert.deepEqual(
      requests.map(({ url }) => url).sort(),
      [...given, v0, v0.toV1()].map((spelling) => `/v1/c/${spelling}`).sort(),
    );
  });

  test('leaves out records about another file, and says so', async (t) => {
    const { origin, routes } = await serveSource(t);
    routes['/v1/c/*'] = cborReply(encode({ a: stranger.recordFields, b: title.recordFields }));
    const result = await lookUp(origin, [cid], { fetch });
    assert.deepEqual([result.records.length, codes(result)], [1, ['other-file']]);
  });

  test('a map that holds no records is not "nothing found"', async (t) => {
    const { origin, routes } = await serveSource(t);
    routes['/v1/c/*'] = cborReply(encode({ error: 'Try later' }));
    assert.deepEqual(codes(await lookUp(origin, [cid], { fetch })), ['not-records']);
  });

  test('stops asking a source that fails', async (t) => {
    const { origin, routes, requests } = await serveSource(t);
    routes['/v1/c/*'] = { status: 503, body: '' };
    const cids = Array.from({ length: 40 }, (_, index) => fileCid(`${index}`).toString());
    assert.deepEqual(codes(await lookUp(origin, cids, { fetch })), ['http-error']);
    assert.equal(requests.length, 4);
  });

  test('an endless answer is too large', async () => {
    const body = new ReadableStream({
      start: (stream) => stream.enqueue(Buffer.from('a161615affffffff', 'hex')),
      pull: (stream) => stream.enqueue(new Uint8Array(1 << 20)),
    });
    const result = await lookUp('http://localhost', [cid], {
      fetch: async () => new Response(body),
    });
    assert.deepEqual(codes(result), ['too-large']);
  });

  test('throws when cancelled', async (t) => {
    const { origin, routes } = await serveSource(t);
    const cancel = new AbortController();
    routes['/v1/c/*'] = () => cancel.abort();
    await assert.rejects(lookUp(origin, [cid], { fetch, signal: cancel.signal }), {
      name: 'AbortError',
    });
  });
});

describe('pull', () => {
  test('streams every record, with progress', async (t) => {
    const { origin, routes } = await serveSource(t, [title, author, stranger]);
    const { body, headers } = routes['/v1/atts'];
    headers['content-length'] = body.length;
    const shares = [];
    const pieces = await collect(pull(origin, { fetch, onProgress: (done) => shares.push(done) }));
    assert.deepEqual([pieces.filter(({ bytes }) => bytes).length, shares.at(-1)], [3, 1]);
  });

  test('an empty source gives nothing', async (t) => {
    assert.deepEqual(await collect(pull((await serveSource(t)).origin, { fetch })), []);
  });

  test('gives records before the answer has ended, and stops when cancelled', async (t) => {
    const { origin, routes } = await serveSource(t, Array(1000).fill(title));
    const { body } = routes['/v1/atts'];
    routes['/v1/atts'] = partOf(body, body.length / 2, { thenDrop: false });
    const cancel = new AbortController();
    const pieces = pull(origin, { fetch, signal: cancel.signal });
    assert.ok((await pieces.next()).value.bytes);
    cancel.abort();
    await assert.rejects(collect(pieces), { name: 'AbortError' });
  });
});

describe('each failure has its own code', () => {
  const failures = {
    silence: ['timeout', () => () => {}],
    'silence in the middle': ['timeout', (body) => partOf(body, 40, { thenDrop: false })],
    'no answer at all': ['unreachable', () => (request) => void request.socket.destroy()],
    'status 404': ['http-error', () => ({ status: 404, body: 'Not found' })],
    'status 500 with records': ['http-error', (body) => ({ status: 500, body })],
    'an HTML page with status 200': ['web-page', () => '\ufeff\n<!doctype html><p>Sign in'],
    'a redirect': ['redirect', () => ({ status: 302, headers: { location: '/moved' }, body: '' })],
    'a long Retry-After': [
      'busy',
      () => ({ status: 429, headers: { 'retry-after': 600 }, body: '' }),
    ],
    JSON: ['not-records', () => ({ json: {} })],
    'a dropped connection': ['cut-off', (body) => partOf(body, 40, { thenDrop: true })],
    'a short body that is framed properly': ['cut-off', (body) => cborReply(body.subarray(0, -9))],
    'an empty body': ['cut-off', () => cborReply('')],
  };
  for (const [name, [code, route]] of Object.entries(failures)) {
    test(`${name}: ${code}`, async (t) => {
      const { origin, routes } = await serveSource(t);
      routes['/v1/c/*'] = route(encode({ title: title.recordFields }));
      routes['/v1/atts'] = route(encode([title.recordFields]));
      const options = { fetch, ...(code === 'timeout' && { timeoutMs: 100 }) };
      const result = await lookUp(origin, [cid], options);
      assert.deepEqual([result.records, codes(result)], [[], [code]]);
      await assert.rejects(collect(pull(origin, options)), { code });
    });
  }
});

test('an address is reduced to its base', () => {
  for (const [typed, base] of [
    [' Archive.example ', 'https://archive.example'],
    ['localhost:3001', 'https://localhost:3001'],
    ['http://[::1]:3001/', 'http://[::1]:3001'],
    ['https://archive.example/aa/v1/', 'https://archive.example/aa'],
    [`https://archive.example/v1/c/${cid}/title?key=secret#x`, 'https://archive.example'],
    ['https://archive.example/v1/aa', 'https://archive.example/v1/aa'],
  ]) {
    assert.equal(parseSourceAddress(typed), base);
  }
  for (const typed of [
    '',
    'two words',
    'ftp://a.example',
    'https://*.example',
    'me:pw@a.example',
    'http://archive.example',
    'http://localhost.example',
  ]) {
    assert.throws(() => parseSourceAddress(typed), { code: 'bad-address' }, typed);
  }
});
