import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildPresentation, holderOf } from '../../src/presentation/build.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';
import { issueCard, PRESS_CARD } from '../support/issue-sd-jwt.js';
import { createIssuer, draft, envelop, issue, issueJwt } from '../support/issue-standard.js';

const [photo, other] = [fileCid('photo'), fileCid('other')];
const [desk, lab, press] = [makeSigner('desk'), makeSigner('lab'), createIssuer()];
const [MARCH, APRIL] = ['2025-03-01T12:00:00.000Z', '2025-04-01T12:00:00.000Z'];
const audience = { challenge: 'fresh', domain: 'https://news.example' };
const signing = { seed: makeKey(), now: new Date() };
const holder = await holderOf(signing.seed);

const says = (signer, value, time, more) =>
  attest(signer, { subject: photo, attribute: 'location', value, time, ...more }).credential;
const cardOf = (credentialSubject, created = MARCH) =>
  issue(press, draft(press, { credentialSubject }), { proof: { created } });

async function check(credentials, expected) {
  const presentation = await buildPresentation(credentials, audience, signing);
  return verifyPresentation(presentation, { ...audience, ...expected });
}

const rowsOf = ({ claims }) => claims.map(({ value, time, current }) => [value, time, current]);

test('a claim appears once, and is current until its signer gives a later value', async () => {
  const result = await check([
    says(desk, 'Pier 4', APRIL),
    says(desk, 'Pier 3', MARCH),
    says(desk, 'Pier 4', APRIL),
    { ...says(desk, 'Pier 3', MARCH), note: 'Unsigned' },
    says(desk, 'Berth 4', APRIL),
    says(lab, 'Pier 3', MARCH),
    says(desk, 'Another file', MARCH, { subject: other }),
    says(desk, 'Another attribute', MARCH, { attribute: 'name' }),
  ]);
  assert.deepEqual(rowsOf(result), [
    ['Pier 4', APRIL, true],
    ['Pier 3', MARCH, false],
    ['Berth 4', APRIL, true],
    ['Pier 3', MARCH, true],
    ['Another file', MARCH, true],
    ['Another attribute', MARCH, true],
  ]);
});

test('a value is replaced under any spelling of its subject, but not of a nameless one', async () => {
  const { claims } = await check([
    await cardOf({ id: `ipfs://${photo}`, place: 'Old' }),
    await cardOf({ id: `urn:cid:${photo}`, place: 'New' }, APRIL),
    await cardOf({ name: 'Ana' }),
    await cardOf({ name: 'Bo' }, APRIL),
  ]);
  assert.deepEqual(
    claims.map(({ value, current }) => `${value} ${current}`),
    ['Old false', 'New true', 'Ana true', 'Bo true'],
  );
});

test('each required attribute must be claimed of a file that was asked for', async () => {
  const both = await cardOf([
    { id: `urn:cid:${photo}`, caption: 'Smoke' },
    { id: `urn:cid:${other}`, author: 'Ana' },
  ]);
  const requiring = (...attributes) =>
    check([says(desk, 'Pier 4', MARCH), both], { cids: [`${photo}`], attributes });
  assert.equal((await requiring('location', 'caption')).verified, true);
  const { verified, reason, message, claims } = await requiring('location', 'author');
  assert.deepEqual([verified, reason, claims], [false, 'missing-attribute', []]);
  assert.match(message, /"author"/);
  assert.equal((await check([], { attributes: ['location'] })).reason, 'missing-attribute');
});

test('somebody else’s card gets a warning, or is refused where binding is required', async () => {
  const own = await cardOf({ id: holder, role: 'Editor' });
  const outcomeOf = async (credentials) => [
    (await check(credentials)).warnings.some(({ code }) => code === 'not-holder-bound'),
    (await check(credentials, { requireHolderBinding: true })).reason,
  ];
  assert.deepEqual(await outcomeOf([own]), [false, undefined]);
  assert.deepEqual(await outcomeOf([]), [false, 'no-credentials']);
  assert.deepEqual(await outcomeOf([says(desk, 'Pier 4', MARCH)]), [false, 'not-holder-bound']);
  for (const borrowed of [
    await cardOf({ id: createIssuer().id, role: 'Editor' }),
    await cardOf({ role: 'Editor' }),
    await cardOf([{ id: `urn:cid:${photo}`, caption: 'Smoke' }, { role: 'Editor' }]),
    envelop(issueJwt(press)),
  ]) {
    assert.deepEqual(await outcomeOf([own, borrowed]), [true, 'not-holder-bound']);
    const { verified, message, credentials } = await check([borrowed]);
    assert.equal(verified, true);
    assert.match(message, /somebody else’s/);
    assert.equal(credentials[0].warnings.at(-1).code, 'not-holder-bound');
  }
});

test('a wrong option is a TypeError that names it', async () => {
  for (const wrong of [
    { now: new Date(NaN) },
    { cids: `${photo}` },
    { acceptedIssuers: [undefined] },
    { attributes: 'location' },
    { requireHolderBinding: 'false' },
  ]) {
    const message = new RegExp(`"${Object.keys(wrong)}"`);
    await assert.rejects(check([], wrong), { name: 'TypeError', message });
  }
  const leftOut = { cids: null, acceptedIssuers: null, attributes: null, fetch: false };
  assert.equal((await check([], leftOut)).verified, true);
});

test('each credential must have one of the accepted types, by name, by IRI or as its vct', async () => {
  const card = await issue(press);
  const ticket = await issue(press, draft(press, { type: ['VerifiableCredential', 'Ticket'] }));
  const enveloped = (token) => ({ ...envelop(token), id: `data:application/dc+sd-jwt,${token}` });
  const sdCard = enveloped(await issueCard(press));
  const sdTicket = enveloped(await issueCard(press, { claims: { vct: 'urn:example:ticket' } }));
  for (const [credentials, types, reason] of [
    [[card, envelop(issueJwt(press))], ['PressCard']],
    [[card], ['https://www.w3.org/ns/credentials/examples#PressCard']],
    [
      [card, sdCard],
      ['PressCard', PRESS_CARD],
    ],
    [[card, ticket], ['PressCard'], 'wrong-type'],
    [[card], ['https://other.example/PressCard'], 'wrong-type'],
    [[sdTicket], [PRESS_CARD], 'wrong-type'],
    [[card], [], 'wrong-type'],
    [[], ['PressCard'], 'no-credentials'],
  ]) {
    const result = await check(credentials, { types });
    assert.deepEqual([result.verified, result.reason], [!reason, reason], result.message);
  }
  await assert.rejects(check([card], { types: 'PressCard' }), TypeError);
});
