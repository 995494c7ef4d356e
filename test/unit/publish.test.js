import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import { publishedFiles } from '../../src/attest/publish/files.ts';
import { planPublication } from '../../src/attest/publish/plan.ts';
import { verify } from '../../src/credential/index.ts';
import { lookUp, pull } from '../../src/source/client.ts';
import { attest, fileCid, jsonBytes, makeKey, makeSigner } from '../support/attest.js';
import { collect } from '../support/collect.js';
import { serve } from '../support/server.js';
import { stampAt } from '../support/timestamps.js';

const [desk, lab] = ['desk', 'lab'].map(makeSigner);
const cid = `${fileCid('example')}`;
const on = (day) => `2025-03-0${day}T12:00:00.000Z`;

async function publish(pieces, allow) {
  const publication = await planPublication(pieces.map((bytes) => ({ bytes, allow })));
  const files = Array.from(publishedFiles(publication), ({ path, bytes }) => [
    `/${path}`,
    Buffer.from(bytes),
  ]);
  return { ...publication, site: Object.fromEntries(files) };
}

test('the replies are the bytes that Starling’s server would send', async () => {
  const stamp = stampAt('https://calendar.example');
  const attributes = ['title', 'author', 'é', 'x'.repeat(30)];
  const held = attributes.map((attribute) => attest(desk, { attribute, stamp }));
  const { site } = await publish([held[0].bytes, ...held.map(({ record }) => record)]);
  const reply = Object.fromEntries(
    held.map(({ recordFields }, at) => [attributes[at], recordFields]),
  );
  assert.deepEqual(site[`/v1/c/${cid}`], Buffer.from(dagCbor.encode(reply)));
  assert.deepEqual(dagCbor.decode(site['/v1/cids']), [cid]);
  assert.equal(dagCbor.decode(site['/v1/atts']).length, 4);
});

test('every signer’s latest is served, and every version is published', async () => {
  const pieces = [
    attest(desk, { attribute: 'place', value: 'Quay', time: on(1) }),
    attest(desk, { attribute: 'place', value: 'Pier', time: on(3) }),
    attest(lab, { attribute: 'place', value: 'Dock', time: on(2) }),
    attest(lab, { attribute: 'place (2)', value: 'Own attribute' }),
  ].map(({ bytes }) => bytes);
  const { site, files } = await publish(pieces);
  assert.deepEqual(
    Object.entries(dagCbor.decode(site[`/v1/c/${cid}`])).map(([key, { attestation }]) => [
      key,
      attestation.value,
    ]),
    [
      ['place', 'Pier'],
      ['place (2)', 'Own attribute'],
      ['place (3)', 'Dock'],
    ],
  );
  assert.deepEqual(
    files[0].attestations.filter(({ servedAs }) => !servedAs).map(({ value }) => value),
    ['Quay'],
  );
  for (const path of ['/v1/atts', `/files/${cid}.html`])
    assert.deepEqual(
      (await verify(site[path])).map(({ status }) => status),
      Array(4).fill('verified'),
    );
  assert.deepEqual((await publish(pieces.toReversed())).site, site);
});

test('nothing confidential, unsigned or unverified is published unasked', async () => {
  const key = makeKey();
  const good = attest(desk);
  const altered = good.credential;
  altered.credentialSubject.value = 'CANARY';
  const pieces = [
    jsonBytes({ ...good.credential, note: 'CANARY' }),
    dagCbor.encode({ ...attest(desk, { attribute: 'title' }).recordFields, note: 'CANARY' }),
    attest(desk, { attribute: 'sealed-one', value: 'CANARY', key }).record,
    attest(desk, { attribute: 'opened-one', value: 'OPENED', key, opened: true }).bytes,
    jsonBytes(altered),
    jsonBytes({ ...attest(desk, { key }).credential, issuer: lab.issuer }),
  ];
  const outcome = async (allow) => {
    const { site, leftOut } = await publish(pieces, allow);
    const all = Buffer.concat(Object.values(site));
    const found = ['CANARY', 'sealed-one', 'opened-one', 'OPENED'].filter((word) =>
      all.includes(word),
    );
    return [found, leftOut.map(({ index, reason }) => `${index} ${reason}`)];
  };
  const refused = ['4 not-verified', '5 not-verified'];
  assert.deepEqual(await outcome(), [[], ['2 sealed', '3 opened', ...refused]]);
  assert.deepEqual(await outcome(['sealed']), [['sealed-one'], ['3 opened', ...refused]]);
  assert.deepEqual(await outcome(['opened']), [
    ['opened-one', 'OPENED'],
    ['2 sealed', ...refused],
  ]);
});

test('text from a credential stays text on the pages', async () => {
  const markup = '</title></script><img src=x onerror=alert(1)><!--\u202e';
  const { site } = await publish([
    attest(desk, { attribute: 'name', value: markup }).bytes,
    attest(desk, { attribute: markup, value: { [markup]: markup } }).bytes,
  ]);
  for (const path of ['/index.html', `/files/${cid}.html`]) {
    assert.doesNotMatch(`${site[path]}`, /<img|<!--/);
    assert.match(`${site[path]}`, /&#60;img.*⟨U\+202E⟩/);
  }
  const verdicts = await verify(site[`/files/${cid}.html`]);
  assert.deepEqual(
    verdicts.map(({ issuer }) => issuer),
    Array(2).fill(desk.issuer),
  );
});

describe('a static host as a source', () => {
  const unknown = ['a', 'b'].map((content) => `${fileCid(content)}`);
  const codes = ({ failures }) => failures.map(({ code }) => code);
  async function host(t) {
    const { site } = await publish([attest(desk).bytes, attest(lab, { value: 'Disputed' }).bytes]);
    const server = await serve(site);
    t.after(server.close);
    return server;
  }

  test('gives every signer’s record, and nothing for an unknown file', async (t) => {
    const { origin, routes, requests } = await host(t);
    const { records, failures } = await lookUp(origin, [...unknown, cid], { fetch });
    assert.deepEqual([records.length, failures], [2, []]);
    assert.equal(requests.filter(({ url }) => url === '/v1/cids').length, 1);
    assert.equal((await collect(pull(origin, { fetch }))).length, 2);
    for (const absent of [{ status: 403, body: '' }, '<!doctype html><p>Home']) {
      routes['/v1/c/*'] = absent;
      assert.deepEqual(await lookUp(origin, unknown, { fetch }), { records: [], failures: [] });
    }
  });

  test('a wrong address, or a listed file that is missing, is still reported', async (t) => {
    const { origin, routes } = await host(t);
    assert.deepEqual(codes(await lookUp(`${origin}/wrong`, unknown, { fetch })), ['http-error']);
    delete routes[`/v1/c/${cid}`];
    assert.deepEqual(codes(await lookUp(origin, [cid], { fetch })), ['http-error']);
    routes['/v1/cids'] = '<!doctype html><p>Sign in';
    assert.deepEqual(codes(await lookUp(origin, unknown, { fetch })), ['http-error']);
  });
});
