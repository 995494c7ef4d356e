import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { candidatesFor, MAX_CANDIDATES } from '../../src/wallet/candidates.ts';
import { presentAsFile, presentToSite } from '../../src/wallet/present.ts';
import { remove } from '../../src/wallet/remove.ts';
import { attest, fileCid, jsonBytes, makeSigner } from '../support/attest.js';
import { createIssuer, draft, issue } from '../support/issue-standard.js';
import { heldOn, newWallet, put } from '../support/wallet.js';

const origin = 'https://news.example';
const [desk, press] = [makeSigner('desk'), createIssuer()];
const [photo, other] = [fileCid('photo'), fileCid('other')];
const about = (cid) => ({ example: { credentialSubject: { id: `urn:cid:${cid}` } } });

function queryFor(...parts) {
  const query = parts.map((credentialQuery) => ({
    type: 'QueryByExample',
    group: 'all',
    credentialQuery,
  }));
  return readVcalm(JSON.stringify({ query, challenge: 'c' }), origin);
}

test('a request that names no file is answered from the whole wallet', async () => {
  const wallet = await newWallet();
  const card = await issue(press, draft(press, { type: ['VerifiableCredential', 'PressCard'] }));
  await put(wallet, [
    attest(desk, { subject: photo }),
    attest(makeSigner(), { subject: other }),
    jsonBytes(card),
  ]);
  const count = async (part) => (await candidatesFor(wallet, queryFor(part))).candidates.length;
  assert.equal(await count({ example: {} }), 3);
  assert.equal(await count({ example: { type: ['VerifiableCredential', 'PressCard'] } }), 1);
  assert.equal(await count({ example: { type: 'AuthAttrCredential' } }), 2);
  assert.equal(await count({ example: {}, acceptedIssuers: [desk.issuer, press.id] }), 2);
});

test('other files are counted wherever a credential names them', async () => {
  const wallet = await newWallet();
  const values = [
    `urn:cid:${photo}`,
    { derived: [other] },
    `See https://gateway.example/ipfs/${other}/`,
  ];
  const credentialSubject = [photo, other].map((cid) => ({ id: `ipfs://${cid}`, seen: 'yes' }));
  const both = jsonBytes(await issue(press, draft(press, { credentialSubject })));
  await put(wallet, [...values.map((value) => attest(desk, { subject: photo, value })), both]);
  const { candidates } = await candidatesFor(wallet, queryFor(about(photo)));
  assert.deepEqual(
    candidates.map(({ otherFiles }) => otherFiles),
    [0, 1, 1, 1],
  );
});

test('matches are bounded, and one crowded file does not hide the next', async () => {
  const wallet = await newWallet();
  const crowd = Array.from({ length: MAX_CANDIDATES + 5 }, (_, value) =>
    attest(desk, { subject: photo, value }),
  );
  await put(wallet, [...crowd, attest(desk, { subject: other })]);
  const { candidates, more } = await candidatesFor(wallet, queryFor(about(photo), about(other)));
  assert.deepEqual(
    [candidates.length, more, candidates.at(-1).file.key],
    [MAX_CANDIDATES + 1, true, `${other}`],
  );
});

test('what was not asked for, has expired or was deleted is not presented, even if chosen', async () => {
  let now = new Date('2030-01-01T00:00:00Z');
  const wallet = await newWallet({ clock: () => now });
  const credentialSubject = { id: `urn:cid:${photo}`, seen: 'yes' };
  const pass = await issue(
    press,
    draft(press, { credentialSubject, validUntil: '2031-01-01T00:00:00Z' }),
  );
  await put(wallet, [jsonBytes(pass), attest(desk, { subject: other })]);
  const [expiring, unasked] = (await heldOn(wallet, photo, other)).map(({ id }) => ({ id }));
  const present = (...choices) =>
    presentToSite(wallet, { origin, query: queryFor(about(photo)) }, choices);
  const refused = { code: 'not-presentable' };

  assert.deepEqual((await present(expiring)).document.verifiableCredential, [pass]);
  await assert.rejects(present(expiring, unasked), refused);
  now = new Date('2032-01-01T00:00:00Z');
  await assert.rejects(present(expiring), refused);
  await assert.rejects(presentAsFile(wallet, {}, [expiring]), refused);
  await remove(wallet, { ids: [unasked.id] });
  await assert.rejects(presentAsFile(wallet, {}, [unasked]), refused);
});

test('no two presentations saved as files have the same holder', async () => {
  const wallet = await newWallet();
  await put(wallet, [attest(desk, { subject: photo })]);
  const choices = await heldOn(wallet, photo);
  const holder = async () => (await presentAsFile(wallet, {}, choices)).document.holder;
  assert.notEqual(await holder(), await holder());
});
