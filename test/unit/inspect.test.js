import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { CID } from 'multiformats/cid';
import { examine } from '../../src/credential/examine.ts';
import { attributesOf } from '../../src/inspect/attributes.ts';
import { addToDigest, assessDigests } from '../../src/inspect/digest.ts';
import { historyOf } from '../../src/inspect/history.ts';
import { inLanguage } from '../../src/inspect/language.ts';
import { markOf } from '../../src/inspect/mark.ts';
import { unconfirmedTitleOf } from '../../src/inspect/name.ts';
import { summaryOf } from '../../src/inspect/summary.ts';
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

test('the summary says who vouches, when, and what does not count by its cause', async () => {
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
  const { attributes: _, ...summary } = summaryOf(credentials, KEYS, signers);
  assert.deepEqual(summary, {
    name: undefined,
    mark: 'trusted',
    signers: [
      { issuer: ada.issuer, mark: 'trusted', credentials: 2 },
      { issuer: ben.issuer, mark: 'signed', credentials: 1 },
      { issuer: cy.issuer, mark: 'distrusted', credentials: 1 },
    ],
    signerCount: 3,
    statedSigners: [],
    concerns: ['disputed', 'altered', 'distrusted', 'sealed'].map((kind) => ({ kind, count: 1 })),
    existedBy: onDay(5),
    hasUnconfirmedTimestamp: true,
    claimedTime: onDay(1),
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

test('a mark is green only for a trusted signer, and a fault has its own word', async () => {
  const signers = trusting([ada, 'trusted'], [cy, 'distrusted']);
  const issuer = createIssuer();
  const lapsed = await issue(
    issuer,
    draft(issuer, { validUntil: '2001-01-01T00:00:00Z', validFrom: '2000-01-01T00:00:00Z' }),
  );
  const credentials = await Promise.all([
    ...[ada, ben, cy].map((signer) => says(signer, 1, 'pier')),
    forged(1, 'moon'),
    held(attest(ada, { key: makeKey() }).bytes),
    held(jsonBytes(lapsed)),
    held(jsonBytes({ ...lapsed, name: 'Renamed' })),
    held(jsonBytes({})),
  ]);
  assert.deepEqual(
    credentials.map(({ verdict }) => markOf(verdict, signers)),
    [
      'trusted',
      'signed',
      'distrusted',
      'altered',
      'unchecked',
      'expired',
      'badSignature',
      'unreadable',
    ],
  );
});

test('only a changed value is a correction', async () => {
  const concernsOf = async (...credentials) =>
    summaryOf(await Promise.all(credentials), KEYS, new Map()).concerns;
  assert.deepEqual(await concernsOf(says(ada, 1, 'pier'), says(ada, 2, 'quay')), [
    { kind: 'corrected', count: 1 },
  ]);
  assert.deepEqual(await concernsOf(says(ada, 1, 'pier'), says(ada, 2, 'pier')), []);
  assert.deepEqual(
    await concernsOf(says(ada, 1, [1], 'uploads'), says(ada, 2, [1, 2], 'uploads')),
    [],
  );
});

test('a file’s digests come to what its credentials do, whatever the order, split and trust', async () => {
  const pool = [forged(1, 'moon'), held(attest(ada, { key: makeKey() }).bytes)];
  for (const signer of [ada, ben, cy])
    for (const attribute of ['name', 'uploads', 'a\nb'])
      for (const value of ['pier', 'too long to keep whole '.repeat(4)])
        for (const day of [1, 2]) pool.push(says(signer, day, value, attribute));
  const trust = fc.constantFrom(undefined, 'trusted', 'distrusted');
  await checkProperty(
    fc.property(
      fc.shuffledSubarray(await Promise.all(pool), { maxLength: 14 }),
      fc.nat(14),
      fc.tuple(trust, trust, trust),
      (credentials, split, trusts) => {
        const signers = trusting(...[ada, ben, cy].map((signer, at) => [signer, trusts[at]]));
        const digests = [credentials.slice(0, split), credentials.slice(split)].map((part) => {
          const digest = { signers: {}, flawed: {} };
          for (const credential of part) addToDigest(digest, KEYS[0], credential);
          return JSON.parse(JSON.stringify(digest));
        });
        const summary = summaryOf(credentials, KEYS, signers);
        const listed = assessDigests(digests, signers);
        assert.deepEqual({ ...summary, ...listed }, summary);
      },
    ),
    300,
  );
});

test('a title is unconfirmed until its signature holds, and is dropped when that fails', async () => {
  const issuer = createIssuer();
  const badge = await issue(issuer, draft(issuer, { name: 'Teamwork' }));
  const { proof: _, ...unproven } = badge;
  const titles = await Promise.all(
    [badge, unproven, { ...badge, name: 'Forged' }].map(async (credential) =>
      unconfirmedTitleOf(await held(jsonBytes(credential))),
    ),
  );
  assert.deepEqual(titles, [undefined, { '': 'Teamwork' }, undefined]);
});
