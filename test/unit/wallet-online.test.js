import assert from 'node:assert/strict';
import { mock, test } from 'node:test';
import { allFiles, heldOn, newWallet, put } from '../support/wallet.js';
import { parseCalendars, parseServiceAddress } from '../../src/credential/timestamp/addresses.ts';
import { checkOnline } from '../../src/wallet/check-online.ts';
import { changeCollection } from '../../src/wallet/collections.ts';
import { jsonBytes } from '../support/attest.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  fetchFrom,
  issue,
  statusEntry,
} from '../support/issue-standard.js';

const SUBJECT = 'did:example:reporter';
const LIST = 'https://press.example/list';
const DID = 'did:web:press.example';
const KEY_LIST = 'https://press.example/.well-known/did.json';

/** A wallet that holds one credential. `check` gives what is read offline after an online check. */
async function holding(credential) {
  let now = new Date('2026-01-01');
  const wallet = await newWallet({ clock: () => now });
  await put(wallet, [jsonBytes(credential)]);
  const [{ id }] = await heldOn(wallet, SUBJECT);
  const read = async () => (await heldOn(wallet, SUBJECT))[0].examination;
  async function check(day, documents) {
    now = new Date(day);
    await checkOnline(wallet, [id], { fetch: fetchFrom(documents) });
    return read();
  }
  return { wallet, read, check };
}

async function withStatus() {
  const issuer = createIssuer();
  const card = await issue(issuer, draft(issuer, { credentialStatus: statusEntry(LIST, 1) }));
  const list = async (set) => ({ [LIST]: await issue(issuer, draftStatusList(issuer, { set })) });
  return { ...(await holding(card)), list };
}

test('a fresh answer replaces one that a wrong clock dated in the future', async () => {
  const { check, list } = await withStatus();
  assert.equal((await check('2036-01-01', await list([]))).verdict.status, 'verified');
  const { verdict, details } = await check('2026-02-01', await list([1]));
  assert.equal(verdict.reason, 'revoked');
  assert.equal(details.revocationCheckedAt, '2026-02-01T00:00:00.000Z');
});

test('the last answer stays, with its date, when the next is missing or unusable', async () => {
  const { check, list } = await withStatus();
  await check('2026-02-01', await list([1]));
  for (const documents of [{}, { [LIST]: 'Under maintenance' }]) {
    const { verdict, details } = await check('2026-03-01', documents);
    assert.equal(verdict.reason, 'revoked');
    assert.equal(details.revocationCheckedAt, '2026-02-01T00:00:00.000Z');
  }
});

test('an issuer’s earlier key list outlives a rotation, by a check or by saving again', async () => {
  const issuer = createIssuer({ id: DID });
  const card = await issue(issuer);
  const rotated = { [KEY_LIST]: createIssuer({ id: DID }).document };
  const ways = [
    ({ check }) => check('2026-03-01', rotated),
    async ({ wallet }) => {
      const fetch = mock.fn(fetchFrom(rotated));
      await put(wallet, [jsonBytes(card)], { fetch });
      assert.equal(fetch.mock.callCount(), 0);
      await changeCollection(wallet, 'settings', [['checkOnline', true]]);
      assert.deepEqual(await put(wallet, [jsonBytes(card)], { fetch }), [0, 1, 0]);
      assert.ok(fetch.mock.callCount() > 0);
    },
  ];
  for (const meetRotation of ways) {
    const held = await holding(card);
    await held.check('2026-02-01', { [KEY_LIST]: issuer.document });
    await meetRotation(held);
    const { verdict, details } = await held.read();
    assert.equal(verdict.status, 'verified');
    assert.equal(details.issuerCheckedAt, '2026-02-01T00:00:00.000Z');
  }
});

test('timestamp services are read as people type them, and only secure ones', () => {
  assert.equal(parseServiceAddress(' Blocks.example/api/ '), 'https://blocks.example/api');
  assert.deepEqual(parseCalendars('*.cal.example/\n\nhttp://localhost:81, https://*.cal.example'), [
    'https://*.cal.example',
    'http://localhost:81',
  ]);
  for (const text of ['', 'http://blocks.example', 'https://*.example', 'https://a:b@c.example']) {
    assert.throws(() => parseServiceAddress(text), { code: 'bad-address' });
  }
  assert.throws(() => parseCalendars('https://*'), { code: 'bad-address' });
});

test('the list shows a credential as verified from five minutes before its start', async () => {
  let now = new Date('2025-12-31T23:00:00Z');
  const wallet = await newWallet({ clock: () => now });
  const issuer = createIssuer();
  const early = await issue(issuer, draft(issuer, { validFrom: '2026-01-01T00:00:00Z' }));
  await put(wallet, [jsonBytes(early)], { keepInvalid: true });
  assert.equal((await allFiles(wallet))[0].worstStatus, 'invalid');
  now = new Date('2025-12-31T23:56:00Z');
  assert.equal((await allFiles(wallet))[0].worstStatus, 'verified');
});
