import assert from 'node:assert/strict';
import { mock, test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import { examine } from '../../src/credential/examine.ts';
import { asCredential, asRecord } from '../../src/credential/export.ts';
import { hasEnoughWork, readHeader } from '../../src/credential/timestamp/header.ts';
import { parseProof } from '../../src/credential/timestamp/proof.ts';
import { DEFAULT_CALENDARS } from '../../src/credential/timestamp/addresses.ts';
import { isAllowed } from '../../src/credential/timestamp/services.ts';
import { attest, jsonBytes, makeKey, makeSigner, sha256 } from '../support/attest.js';
import {
  append,
  attestMined,
  EXISTED_BY,
  HEADER,
  HEIGHT,
  inBlock,
  pendingAt,
  proofOf,
  serveTimestamps,
  stampAt,
} from '../support/timestamps.js';

const signer = makeSigner('desk');
const stamp = stampAt('https://calendar.example');

async function setUp(t, state) {
  const services = await serveTimestamps(state);
  t.after(services.close);
  return { services, record: attestMined(services.calendar.origin).record };
}

const outcomeOf = ({ verdict, details }) => [
  verdict.status,
  verdict.checks.timestamp,
  details.timestamp.state,
];

test('a complete proof is confirmed, and stays so offline and under another service', async (t) => {
  const { services, record } = await setUp(t, 'complete');
  const online = await examine(record, services.options);
  assert.deepEqual(outcomeOf(online), ['verified', 'pass', 'confirmed']);
  const { existedBy, height, heightFrom } = online.details.timestamp;
  assert.deepEqual(
    [existedBy, height, heightFrom],
    [EXISTED_BY, HEIGHT, new URL(services.explorer.origin).host],
  );

  const { answers } = online;
  const fetch = mock.fn();
  for (const options of [
    { answers },
    { answers, fetch, calendars: [], blockExplorer: 'http://127.0.0.1:1' },
  ]) {
    const later = await examine(record, options);
    assert.deepEqual([later.details.timestamp, later.answers], [online.details.timestamp, answers]);
  }
  assert.equal(fetch.mock.callCount(), 0);
});

for (const [state, expected, message, kept] of [
  ['pending', 'pending', /pending at 127/, 0],
  ['calendar-down', 'pending', /error 503/, 0],
  ['explorer-down', 'unchecked', /error 503/, 1],
  ['wrong-header', 'unchecked', /not that of the block/, 1],
  ['weak-header', 'unchecked', /too little work/, 1],
]) {
  test(`services that are ${state} prove nothing, and a later check recovers`, async (t) => {
    const { services, record } = await setUp(t, state);
    const first = await examine(record, services.options);
    assert.deepEqual(outcomeOf(first), ['verified', 'unknown', expected]);
    assert.match(first.details.timestamp.message, message);
    assert.equal(first.answers.length, kept);

    services.state = 'complete';
    const second = await examine(record, { ...services.options, answers: first.answers });
    assert.equal(second.verdict.checks.timestamp, 'pass');
  });
}

test('a calendar that answers with a web page is named', async (t) => {
  const { services, record } = await setUp(t, 'complete');
  services.calendar.routes['/timestamp/*'] = '<html>Sign in</html>';
  const { details, answers } = await examine(record, services.options);
  assert.match(details.timestamp.message, /did not answer with a proof/);
  assert.deepEqual(answers, []);
});

test('a proof that ends in another root fails with a warning, and the status stands', async (t) => {
  const { services } = await setUp(t, 'complete');
  const other = attest(signer, {
    time: '2010-01-01T00:00:00Z',
    stamp: stampAt(services.calendar.origin),
  });
  const examination = await examine(other.record, services.options);
  assert.deepEqual(outcomeOf(examination), ['verified', 'fail', 'failed']);
  assert.deepEqual(
    examination.verdict.warnings.map(({ code }) => code),
    ['timestamp-failed'],
  );
});

test('a header must have the work of the year that the signer claims, if that is later', async (t) => {
  const { services } = await setUp(t, 'complete');
  const { details } = await examine(
    attest(signer, { stamp: stampAt(services.calendar.origin) }).record,
    services.options,
  );
  assert.match(details.timestamp.message, /too little work/);
});

test('a header whose hash misses its own target has no work', () => {
  const header = Buffer.from(HEADER, 'hex');
  assert.ok(hasEnoughWork(readHeader(header)));
  header[79] ^= 1;
  assert.equal(readHeader(header).difficulty, 0);
});

test('only allowed calendars are asked, and none offline', async (t) => {
  const { services, record } = await setUp(t, 'complete');
  const offline = await examine(record, { ...services.options, fetch: undefined });
  assert.ok(offline.details.onlineChecks[0].startsWith(services.calendar.origin));
  const barred = await examine(record, {
    ...services.options,
    calendars: [services.explorer.origin],
  });
  assert.match(barred.details.timestamp.message, /not among the allowed/);
  assert.deepEqual([...services.calendar.requests, ...services.explorer.requests], []);

  const allowed = (uri) => isAllowed({ uri }, DEFAULT_CALENDARS);
  assert.ok(allowed('https://alice.btc.calendar.opentimestamps.org'));
  assert.ok(allowed('https://finney.calendar.eternitywall.com/'));
  for (const uri of [
    'http://alice.btc.calendar.opentimestamps.org',
    'https://alice.btc.calendar.opentimestamps.org.example',
    'https://example.com/x.calendar.opentimestamps.org',
    'https://example.com//x.calendar.opentimestamps.org',
    'https://xcalendar.opentimestamps.org',
  ]) {
    assert.equal(allowed(uri), false, uri);
  }
});

test('the proof is tied to the recomputed record, whatever its msg says', async () => {
  const own = attest(signer, { stamp }).recordFields;
  const other = attest(signer, { value: 'Another', stamp }).recordFields;
  const stolen = await examine(dagCbor.encode({ ...own, timestamp: other.timestamp }));
  assert.deepEqual(outcomeOf(stolen), ['verified', 'fail', 'failed']);

  own.timestamp.ots = { ...own.timestamp.ots, msg: other.timestamp.ots.msg, upgraded: true };
  assert.deepEqual(outcomeOf(await examine(dagCbor.encode(own))), [
    'verified',
    'unknown',
    'pending',
  ]);
});

test('a sealed record is tied by its ciphertext, and a decrypted one cannot be', async () => {
  const key = makeKey();
  const sealed = await examine(attest(signer, { key, stamp }).record, { keys: [key] });
  assert.deepEqual(outcomeOf(sealed), ['verified', 'unknown', 'pending']);
  const opened = await examine(attest(signer, { key, stamp, opened: true }).record);
  assert.deepEqual(outcomeOf(opened), ['verified', 'unknown', 'unchecked']);
});

test('evidence carries the upgraded proof, and a cheap header in it proves nothing', async (t) => {
  const { services, record } = await setUp(t, 'complete');
  const { answers, identity } = await examine(record, services.options);
  const credential = asCredential(record, { evidence: true, answers });
  assert.deepEqual(credential.evidence[0].blockHeaders, [HEADER]);

  const alone = await examine(jsonBytes(credential));
  assert.deepEqual(outcomeOf(alone), ['verified', 'unknown', 'unchecked']);
  assert.deepEqual([alone.identity, alone.verdict.unsigned], [identity, []]);

  services.state = 'calendar-down';
  for (const bytes of [jsonBytes(credential), asRecord(jsonBytes(credential))]) {
    assert.equal((await examine(bytes, services.options)).details.timestamp.existedBy, EXISTED_BY);
  }
});

test('the parser refuses what is past its bounds or not a proof', () => {
  const digest = sha256('x');
  const many = (count, step) => Array(count).fill(step);
  for (const [code, bytes] of [
    ['bad-proof', new Uint8Array(100)],
    ['bad-proof', proofOf(digest)],
    ['bad-proof', proofOf(digest, inBlock(1), [0])],
    ['bad-proof', proofOf(digest, pendingAt('https://a.example/?<b>'))],
    ['unsupported', proofOf(digest, [0x02], inBlock(1))],
    ['too-large', proofOf(digest, ...many(300, [0x08]), inBlock(1))],
    ['too-large', proofOf(digest, ...many(30, [0xf3]), inBlock(1))],
    ['too-large', proofOf(digest, ...many(3000, [0xff, ...inBlock(1)]), inBlock(1))],
    ['too-large', proofOf(digest, append(new Uint8Array(70_000)), inBlock(1))],
  ]) {
    assert.throws(() => parseProof(bytes), { code });
  }
});
