import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseDateTime } from '../../src/credential/dates.ts';
import { isSet } from '../../src/credential/formats/w3c/status/bitstring.ts';
import {
  createIssuer,
  draft,
  draftStatusList,
  fetchFrom,
  issue,
  issueJwt,
  statusEntry,
} from '../support/issue-standard.js';
import { claimsIn, edited, expectVerified, judge } from '../support/judge-standard.js';
import { checkProperty } from '../support/property.js';

const issuer = createIssuer();
const unsigned = draft(issuer, {
  name: 'Press card',
  validUntil: '2030-01-01T00:00:00Z',
  credentialSubject: { id: 'did:example:reporter', role: 'Editor', desk: { floor: 3, open: true } },
});

const KEYWORDS = [
  '@context',
  '@id',
  '@type',
  '@index',
  '@graph',
  '@included',
  '@nest',
  '@reverse',
  '@value',
  '@list',
  '@vocab',
  '@import',
  '@json',
];
const word = fc.constantFrom(
  ...KEYWORDS,
  'id',
  'type',
  'role',
  'desk',
  'proof',
  'validUntil',
  '__proto__',
  'constructor',
  'urn:x',
  '_:b0',
);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    word,
    fc.jsonValue({ maxDepth: 0 }),
    fc.array(tie('json'), { maxLength: 2 }),
    fc.dictionary(word, tie('json'), { maxKeys: 2 }),
  ),
}));
const mutation = fc.record({
  place: fc.nat(),
  added: fc.option(word),
  value: fc.option(json, { nil: undefined }),
});

function placesIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

/** Replaces or deletes one member anywhere, or adds one beside it. */
function mutated(document, { place, added, value }) {
  return edited(document, (copy) => {
    const places = placesIn(copy);
    const [parent, key] = places[place % places.length];
    const name = Array.isArray(parent) ? (added ? parent.length : key) : (added ?? key);
    Object.defineProperty(parent, name, { value, enumerable: true });
  });
}

/** `examine` turns an error that nothing expected into this message. */
function assertExpected({ verdict }) {
  assert.doesNotMatch(verdict.message, /could not be read:/);
  assert.deepEqual([Object.keys(Object.prototype), Object.keys(Object)], [[], []]);
}

test('a node named after what objects inherit changes no other object', async () => {
  const credential = await issue(issuer, unsigned, { suite: 'eddsa-rdfc-2022' });
  for (const name of ['__proto__', 'constructor', 'toString']) {
    const examination = await judge({ ...credential, evidence: name });
    assertExpected(examination);
    assert.equal(examination.verdict.reason, 'bad-model');
    assert.equal('@id' in {}[name], false);
  }
  await expectVerified(credential);
});

for (const suite of ['eddsa-jcs-2022', 'eddsa-rdfc-2022', 'Ed25519Signature2020']) {
  test(`${suite}: no mutation verifies and shows anything else`, async () => {
    const credential = await issue(issuer, unsigned, { suite });
    const honest = await expectVerified(credential);
    await checkProperty(
      fc.asyncProperty(mutation, async (change) => {
        const examination = await judge(mutated(credential, change));
        assertExpected(examination);
        if (examination.verdict.claims.length > 0)
          assert.deepEqual(examination.verdict.claims, honest.verdict.claims);
        if (examination.verdict.status === 'verified')
          assert.deepEqual(examination.details, honest.details);
      }),
      400,
    );
  });
}

test('no change to a token’s text verifies', async () => {
  const token = issueJwt(issuer, unsigned);
  await checkProperty(
    fc.asyncProperty(
      fc.nat(token.length - 1),
      fc.constantFrom('', ...'AQgw_-.~=0'),
      async (at, character) => {
        const changed = token.slice(0, at) + character + token.slice(at + 1);
        assert.equal((await judge(changed)).verdict.status === 'verified', changed === token);
      },
    ),
    300,
  );
});

test('whatever an issuer signs or serves gets a verdict', async () => {
  const web = createIssuer({ id: 'https://press.example/issuer' });
  const url = 'https://press.example/list';
  const parts = {
    header: { alg: 'EdDSA', kid: web.keyId },
    payload: draft(web, { credentialStatus: statusEntry(url, 5) }),
    keys: web.document,
    list: draftStatusList(web, { bytes: 8 }),
  };
  await checkProperty(
    fc.asyncProperty(fc.constantFrom(...Object.keys(parts)), mutation, async (part, change) => {
      const { header, payload, keys, list } = { ...parts, [part]: mutated(parts[part], change) };
      const fetch = fetchFrom({ [web.id]: keys, [url]: issueJwt(web, list) });
      assertExpected(await judge(issueJwt(web, payload, header), { fetch }));
    }),
    400,
  );
});

test('any tree that jsonld signs verifies, and its claims are that tree', async () => {
  const key = fc.stringMatching(/^x[a-z]{0,3}$/).filter((name) => name !== 'x5u');
  const leaf = fc.oneof(fc.string({ unit: 'grapheme' }), fc.integer(), fc.boolean());
  const { tree } = fc.letrec((tie) => ({
    tree: fc.dictionary(key, fc.oneof({ maxDepth: 2 }, leaf, tie('tree')), {
      minKeys: 1,
      maxKeys: 3,
      noNullPrototype: true,
    }),
  }));
  await checkProperty(
    fc.asyncProperty(tree, async (credentialSubject) => {
      const signing = issue(issuer, draft(issuer, { credentialSubject }), {
        suite: 'eddsa-rdfc-2022',
      });
      // The issuing library's own work limit is lower.
      const credential = await signing.catch((error) =>
        fc.pre(!/deep iterations/.test(error.message)),
      );
      assert.deepEqual(claimsIn(await expectVerified(credential)), credentialSubject);
    }),
    40,
  );
});

test('a status bit reads as it was set', async () => {
  const index = fc.nat(131_071);
  await checkProperty(
    fc.asyncProperty(fc.array(index), index, fc.boolean(), async (others, asked, included) => {
      const set = included ? [...others, asked] : others;
      const { encodedList } = draftStatusList(issuer, { set }).credentialSubject;
      assert.equal(await isSet(encodedList, asked, 1), set.includes(asked));
    }),
    50,
  );
});

test('a date reads back as the moment that it names', () => {
  checkProperty(
    fc.property(
      fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
      (date) => {
        assert.equal(parseDateTime(date.toISOString()), date.getTime());
      },
    ),
  );
});
