import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { CID } from 'multiformats/cid';
import { examine } from '../../src/credential/examine.ts';
import { attributesOf } from '../../src/inspect/attributes.ts';
import { historyOf } from '../../src/inspect/history.ts';
import { inLanguage } from '../../src/inspect/language.ts';
import { overviewOf } from '../../src/inspect/overview.ts';
import { valueKey } from '../../src/inspect/value-key.ts';
import { attest, fileCid, jsonBytes, makeKey, makeSigner } from '../support/attest.js';
import { createIssuer, draft, issue } from '../support/issue-standard.js';
import { checkProperty } from '../support/property.js';

const FILE = fileCid('example');
const KEYS = [`${FILE}`];
const [ada, ben, cy] = ['ada', 'ben', 'cy'].map(makeSigner);
const trusting = (...pairs) => new Map(pairs.map(([{ issuer }, trust]) => [issuer, { trust }]));

async function held(bytes, options) {
  const { identity: id, verdict, details } = await examine(bytes, options);
  return { id, verdict, details };
}

const onDay = (day) => `2025-03-${String(day).padStart(2, '0')}T12:00:00.000Z`;
const says = (signer, day, value, attribute = 'place') =>
  held(attest(signer, { attribute, value, time: onDay(day) }).bytes);

async function weighed(credentials, signers = new Map()) {
  const [attribute] = attributesOf(await Promise.all(credentials), KEYS, signers);
  return {
    values: attribute.positions.map(({ value }) => value),
    agreement: attribute.agreement,
    roles: historyOf([attribute]).map(({ role }) => role),
  };
}

function forged(day, value) {
  const { credential } = attest(ada, { attribute: 'place', time: onDay(day) });
  credential.credentialSubject.value = value;
  return held(jsonBytes(credential));
}

test('attributes come in a sensible order', async () => {
  const names = ['sha256', 'take10', 'description', 'take2', 'file_size', '__proto__', 'name'];
  const credentials = await Promise.all(names.map((name) => says(ada, 1, 'x', name)));
  assert.deepEqual(
    attributesOf(credentials, KEYS, new Map()).map(({ name }) => name),
    ['name', 'description', '__proto__', 'take2', 'take10', 'file_size', 'sha256'],
  );
});

test('a signer’s later word replaces its earlier one, and is no disagreement', async () => {
  assert.deepEqual(await weighed([says(ada, 1, 'pier'), says(ada, 2, 'quay')]), {
    values: ['quay'],
    agreement: undefined,
    roles: ['current', 'replaced'],
  });
});

test('a trusted signer outranks an unknown one whatever the dates', async () => {
  const credentials = [says(ada, 1, 'pier'), says(ben, 9, 'quay')];
  assert.deepEqual((await weighed(credentials)).values, ['quay', 'pier']);
  assert.deepEqual(await weighed(credentials, trusting([ada, 'trusted'])), {
    values: ['pier', 'quay'],
    agreement: 'disagree',
    roles: ['differs', 'current'],
  });
});

test('a distrusted or unverified credential never counts', async () => {
  const signers = trusting([ada, 'trusted'], [ben, 'distrusted']);
  const uncounted = [says(ben, 8, 'quay'), forged(9, 'dock')];
  assert.deepEqual((await weighed(uncounted, signers)).values, []);
  assert.deepEqual(await weighed([...uncounted, says(ada, 1, 'pier')], signers), {
    values: ['pier'],
    agreement: undefined,
    roles: ['uncounted', 'uncounted', 'current'],
  });
});

test('signers agree by their latest word', async () => {
  assert.deepEqual(await weighed([says(ada, 1, 'pier'), says(ada, 3, null), says(ben, 2, null)]), {
    values: [null],
    agreement: 'agree',
    roles: ['current', 'agrees', 'replaced'],
  });
});

test('two values that one signer gives at one moment both stand', async () => {
  const { values, agreement } = await weighed([says(ada, 1, 'pier'), says(ada, 1, 'quay')]);
  assert.deepEqual([values.toSorted(), agreement], [['pier', 'quay'], undefined]);
});

test('a sealed and an opened copy are one voice', async () => {
  const key = makeKey();
  const copies = [false, true].map((opened) =>
    held(attest(ada, { attribute: 'place', value: 'pier', key, opened }).bytes, { keys: [key] }),
  );
  assert.equal((await weighed([...copies, says(ben, 1, 'pier')])).agreement, 'agree');
});

test('the order of saving decides nothing', async () => {
  const all = await Promise.all(
    [ada, ben, cy].flatMap((signer, index) => [says(signer, 1, index), says(signer, 1, 'same')]),
  );
  const expected = await weighed(all);
  await checkProperty(
    fc.asyncProperty(fc.shuffledSubarray(all, { minLength: all.length }), async (shuffled) =>
      assert.deepEqual(await weighed(shuffled), expected),
    ),
    30,
  );
});

test('a credential about several subjects gives each only its own claims', async () => {
  const issuer = createIssuer();
  const about = async (credentialSubject) => [
    await held(jsonBytes(await issue(issuer, draft(issuer, { credentialSubject })))),
  ];
  const names = (credentials, key) =>
    attributesOf(credentials, [key], new Map()).map(({ name }) => name);

  const several = await about([
    { id: `ipfs://${FILE}`, licence: 'CC0' },
    { id: 'did:example:reporter', role: 'Photographer' },
    { mood: 'calm' },
  ]);
  assert.deepEqual(names(several, `${FILE}`), ['licence']);
  assert.deepEqual(names(several, 'did:example:reporter'), ['role']);
  const anonymous = await about({ mood: 'calm' });
  assert.deepEqual(names(anonymous, `credential:${anonymous[0].id}`), ['mood']);
});

test('values are equal by content, and never across kinds', () => {
  const v0 = CID.createV0(FILE.multihash);
  assert.equal(valueKey({ a: 1, b: [v0] }), valueKey({ b: [v0.toV1()], a: 1 }));
  const distinct = [1, '1', null, 'null', [], {}, [1, 2], [2, 1], ['1,2'], FILE, `${FILE}`];
  distinct.push({ '/': `${FILE}` }, Uint8Array.of(1), { 0: 1 }, [1]);
  assert.equal(new Set(distinct.map(valueKey)).size, distinct.length);
});

test('the overview counts signers, and what does not count by its cause', async () => {
  const stamped = async (credential, existedBy, heightFrom) => {
    const { details, ...rest } = await credential;
    return { ...rest, details: { ...details, timestamp: { existedBy, heightFrom } } };
  };
  const credentials = await Promise.all([
    stamped(says(ada, 1, 'pier'), onDay(5), 'blocks.example'),
    stamped(says(ada, 2, 'pier'), onDay(4), undefined),
    says(ben, 1, 'quay'),
    stamped(says(cy, 1, 'dock'), onDay(3), 'blocks.example'),
    forged(1, 'moon'),
    held(attest(ada, { key: makeKey() }).bytes),
  ]);
  const signers = trusting([ada, 'trusted'], [cy, 'distrusted']);
  assert.deepEqual(overviewOf(credentials, attributesOf(credentials, KEYS, signers), signers), {
    trustedSigners: 1,
    unknownSigners: 1,
    invalid: 1,
    unchecked: 1,
    distrusted: 1,
    disputed: ['place'],
    existedBy: onDay(5),
  });
});

test('a language map is read in the reader’s language', () => {
  const texts = { fr: 'Carte', 'en-GB': 'Card', 'en-US': 'Pass' };
  assert.equal(inLanguage(texts, ['de', 'en-us']), 'Pass');
  assert.equal(inLanguage(texts, ['en']), 'Card');
  assert.equal(inLanguage(texts, ['de']), 'Carte');
  assert.equal(inLanguage({ ...texts, '': 'Plain' }, ['de']), 'Plain');
  assert.equal(inLanguage(undefined, ['de']), undefined);
});
