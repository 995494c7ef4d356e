// Under an RDF proof, many JSON documents carry one signature. Each test rewrites a signed
// credential so that the signature still holds, and looks at what is shown.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import jsonld from 'jsonld';
import {
  createIssuer,
  documentLoaderFor,
  draft,
  EXAMPLES,
  issue,
  statusEntry,
  V1,
  V2,
} from '../support/issue-standard.js';
import {
  claimsIn,
  edited,
  expectReason,
  expectVerified,
  judge,
  warningIn,
} from '../support/judge-standard.js';

const CREDENTIALS = 'https://www.w3.org/2018/credentials#';
const DATE_TIME = 'http://www.w3.org/2001/XMLSchema#dateTime';
const FIELD = 'https://field.example/context';
const [LOCATION, RUMOUR] = [`${FIELD}#location`, `${FIELD}#rumour`];
const contexts = {
  [FIELD]: { '@context': { location: LOCATION, rumour: RUMOUR, count: `${FIELD}#count` } },
};
const SUBJECT = { id: 'urn:example:photo', location: 'Kyiv', rumour: 'Lviv', count: 0 };
const PAST = '2025-01-01T00:00:00Z';

const issuer = createIssuer();
const sign = (members, options) =>
  issue(issuer, draft(issuer, members), { suite: 'eddsa-rdfc-2022', contexts, ...options });
const report = (members, options) =>
  sign(
    {
      '@context': [V2, FIELD],
      type: 'VerifiableCredential',
      credentialSubject: SUBJECT,
      ...members,
    },
    options,
  );

/** Rewrites a credential, and proves with jsonld itself that its graph is still the signed one. */
async function rewritten(credential, change) {
  const graphOf = ({ proof: _, ...document }) =>
    jsonld.canonize(document, { documentLoader: documentLoaderFor(contexts), safe: false });
  const copy = edited(credential, change);
  assert.equal(await graphOf(copy), await graphOf(credential));
  return copy;
}

const withContext = (context, subject) => (copy) => {
  copy['@context'].push(context);
  copy.credentialSubject = { ...SUBJECT, ...subject };
};

test('renaming a term and nulling its old name is refused', async () => {
  const change = withContext(
    { place: LOCATION, location: null },
    { place: 'Kyiv', location: 'Planted' },
  );
  const examination = await expectReason(
    await rewritten(await report(), change),
    'unsafe-context',
    { contexts, message: /"location"/ },
  );
  assert.deepEqual(examination.verdict.claims, []);
  assert.doesNotMatch(JSON.stringify(examination.matchable()), /Planted/);
});

for (const [trick, change, ...unsigned] of [
  [
    'swapping two terms',
    withContext({ location: RUMOUR, rumour: LOCATION }, { location: 'Lviv', rumour: 'Kyiv' }),
    '@context.2',
  ],
  [
    'swapping them inside the subject',
    (copy) =>
      Object.assign(copy.credentialSubject, {
        '@context': { location: RUMOUR, rumour: LOCATION },
        location: 'Lviv',
        rumour: 'Kyiv',
      }),
    'credentialSubject.@context',
  ],
  [
    'an @index value',
    (copy) => (copy.credentialSubject['@index'] = 'Planted'),
    'credentialSubject.@index',
  ],
  [
    'an index map',
    withContext(
      { location: { '@id': LOCATION, '@container': '@index' } },
      { location: { Planted: 'Kyiv' } },
    ),
    '@context.2',
    'credentialSubject.location.Planted',
  ],
  [
    'an alias of @index',
    withContext({ place: LOCATION, location: '@index' }, { place: 'Kyiv', location: 'Planted' }),
    '@context.2',
    'credentialSubject.location',
  ],
  [
    'a @nest wrapper',
    (copy) => {
      copy['@context'].push({ Planted: '@nest' });
      copy.credentialSubject = {
        id: SUBJECT.id,
        rumour: 'Lviv',
        count: 0,
        Planted: { location: 'Kyiv' },
      };
    },
    '@context.2',
  ],
  [
    'a prefix that disguises the subject',
    withContext({ Planted: 'urn:example:' }, { id: 'Planted:photo' }),
    '@context.2',
  ],
  [
    'an empty value',
    withContext({ Planted: 'urn:example:planted' }, { Planted: [] }),
    '@context.2',
    'credentialSubject.Planted',
  ],
  ['a number that rounds to the signed one', (copy) => (copy.credentialSubject.count = 1e-7)],
  [
    'moving a value to @included',
    (copy) => {
      delete copy.credentialSubject.location;
      copy['@included'] = [{ id: SUBJECT.id, location: 'Kyiv' }];
    },
  ],
  [
    'splitting the subject in two',
    (copy) =>
      (copy.credentialSubject = [
        { id: SUBJECT.id, location: 'Kyiv' },
        { id: SUBJECT.id, rumour: 'Lviv', count: 0 },
      ]),
  ],
]) {
  test(`${trick} changes nothing that is shown or matched`, async () => {
    const credential = await report();
    const honest = await expectVerified(credential, { contexts });
    const tricked = await expectVerified(await rewritten(credential, change), { contexts });
    assert.deepEqual(claimsIn(tricked), { location: 'Kyiv', rumour: 'Lviv', count: 0 });
    assert.deepEqual(tricked.verdict.subjects, [SUBJECT.id]);
    assert.deepEqual(tricked.matchable(), honest.matchable());
    assert.deepEqual(tricked.details, honest.details);
    assert.deepEqual(tricked.verdict.unsigned, unsigned);
  });
}

test('a stranger’s JCS proof over the rewritten JSON does not make it the issuer’s word', async () => {
  const change = withContext(
    { location: RUMOUR, rumour: LOCATION },
    { location: 'Lviv', rumour: 'Kyiv' },
  );
  const cosigned = await issue(createIssuer(), await rewritten(await report(), change));
  cosigned.proof.reverse();
  assert.equal(claimsIn(await expectVerified(cosigned, { contexts })).location, 'Kyiv');
});

test('terms of an inline context are shown by their IRIs', async () => {
  const examination = await expectVerified(
    await report({ '@context': [V2, contexts[FIELD]['@context']] }),
  );
  assert.equal(claimsIn(examination)[LOCATION], 'Kyiv');
  assert.ok(warningIn(examination, 'inline-context'));
});

test('__proto__ is a member like any other', async () => {
  const text = JSON.stringify(await sign()).replace(
    '"role"',
    '"__proto__":{"role":"Planted"},"role"',
  );
  await expectReason(JSON.parse(text), 'bad-signature');
});

test('an expiry cannot be hidden', async () => {
  const credential = await report({ validUntil: PAST });
  const value = { '@value': PAST, '@type': DATE_TIME };
  for (const hide of [
    (copy) => (copy[`${CREDENTIALS}validUntil`] = value),
    (copy) => (copy['@included'] = { id: copy.id, [`${CREDENTIALS}validUntil`]: value }),
    (copy) => (copy['@nest'] = { validUntil: PAST }),
  ]) {
    const hidden = await rewritten(credential, (copy) => (delete copy.validUntil, hide(copy)));
    assert.equal((await expectReason(hidden, 'expired', { contexts })).details.validUntil, PAST);
  }
});

test('an expiry survives a rewrite to the other data model', async () => {
  const dates = { issuanceDate: '2020-01-01T00:00:00Z', expirationDate: PAST };
  const shared = {
    type: 'VerifiableCredential',
    issuer: issuer.id,
    credentialSubject: { id: SUBJECT.id },
  };
  const integrity = 'https://w3id.org/security/data-integrity/v2';
  const { proof } = await issue(
    issuer,
    { '@context': [V1, integrity], ...shared, ...dates },
    { suite: 'eddsa-rdfc-2022' },
  );
  const spelledOut = Object.entries(dates).map(([name, date]) => [
    CREDENTIALS + name,
    { '@value': date, '@type': DATE_TIME },
  ]);
  const { verdict } = await expectReason(
    { '@context': V2, ...shared, ...Object.fromEntries(spelledOut), proof },
    'expired',
  );
  assert.equal(verdict.checks.signature, 'pass');
});

test('a status entry cannot be hidden', async () => {
  const url = 'https://press.example/status';
  const hidden = await rewritten(
    await report({ credentialStatus: statusEntry(url, 7) }),
    (copy) => {
      copy[`${CREDENTIALS}credentialStatus`] = copy.credentialStatus;
      delete copy.credentialStatus;
    },
  );
  assert.deepEqual(
    (await expectReason(hidden, 'revocation-unknown', { contexts })).details.onlineChecks,
    [url],
  );
});

test('a proof’s expiry and purpose cannot be hidden', async () => {
  const expiring = edited(await report({}, { proof: { expires: PAST } }), ({ proof }) => {
    proof['https://w3id.org/security#expiration'] = { '@value': PAST, '@type': DATE_TIME };
    delete proof.expires;
  });
  await expectReason(expiring, 'expired', { contexts });

  const suite = 'Ed25519Signature2020';
  const login = edited(await report({}, { suite, purpose: 'authentication' }), ({ proof }) => {
    const security = 'https://w3id.org/security#';
    proof['@context'] = {
      '@vocab': security,
      type: '@type',
      created: { '@id': 'http://purl.org/dc/terms/created', '@type': DATE_TIME },
      verificationMethod: { '@type': '@id' },
      proofPurpose: { '@type': '@vocab' },
      assertionMethod: `${security}authenticationMethod`,
    };
    proof.proofPurpose = 'assertionMethod';
  });
  const { verdict } = await expectReason(login, 'issuer-mismatch', {
    contexts,
    message: /"authentication"/,
  });
  assert.equal(verdict.checks.signature, 'pass');
});

test('a statement cannot be folded into a language tag', async () => {
  const credential = await sign({
    credentialSubject: {
      id: 'urn:a',
      'urn:p': { '@value': 'x', '@language': 'en' },
      'urn:q': 'retracted',
      'urn:r': { '@value': 'z', '@language': 'en' },
    },
  });
  const folded = await rewritten(credential, (copy) => {
    const language = 'en .\n<urn:a> <urn:q> "retracted" .\n<urn:a> <urn:r> "z"@en';
    copy['@context'].push({ p: { '@id': 'urn:p', '@language': language } });
    copy.credentialSubject = { id: 'urn:a', p: 'x' };
  });
  await expectReason(folded, 'unsafe-context');
});

test('a credential that is only quoted cannot be lifted to the top', async () => {
  const quoted = {
    id: 'urn:example:fake',
    type: 'VerifiableCredential',
    issuer: issuer.id,
    credentialSubject: { id: 'urn:example:b', role: 'Planted' },
  };
  for (const backLink of [{}, { seeAlso: { id: 'urn:example:dispute' } }]) {
    const disputed = { ...quoted, ...backLink };
    const dispute = await sign({
      id: 'urn:example:dispute',
      credentialSubject: { id: 'urn:example:a', disputes: disputed },
    });
    const lifted = await rewritten(dispute, (copy) => {
      const { '@context': _, proof: __, ...outer } = structuredClone(copy);
      outer.credentialSubject.disputes = { id: quoted.id };
      delete copy.validFrom;
      Object.assign(copy, disputed, { '@included': [outer] });
    });
    // With a link back, the graph no longer tells which of the two quotes the other.
    if (backLink.seeAlso) await expectReason(lifted, 'unsafe-context');
    else assert.deepEqual((await expectVerified(lifted)).verdict.subjects, ['urn:example:a']);
  }
});

test('@import does not leak one credential’s terms into the next', async () => {
  const credential = await sign();
  await judge({ ...credential, '@context': [V2, { '@import': EXAMPLES, role: RUMOUR }] });
  assert.deepEqual(claimsIn(await expectVerified(credential)), { role: 'Photographer' });
});

test('values come back from the graph as they were written', async () => {
  const terms = {
    '@vocab': `${FIELD}#`,
    route: { '@container': '@list' },
    tags: { '@container': '@set' },
    exif: { '@type': '@json' },
    source: { '@type': '@id' },
    enclosed: { '@container': '@graph' },
    taken: { '@type': DATE_TIME },
  };
  const values = {
    route: ['b', 'a', 'b', { stop: 1 }],
    tags: ['one'],
    exif: { z: [1, null], '@id': 'kept' },
    source: 'https://field.example/a',
    enclosed: { inner: 'text' },
    taken: PAST,
    ratio: 1.5,
    frames: -12,
    edited: false,
    caption: { '@value': 'Київ', '@language': 'uk' },
    weight: { '@value': '5', '@type': 'urn:unit:kg' },
    camera: { type: 'Camera', make: 'Leica' },
  };
  const added = { contexts: { [FIELD]: { '@context': terms } } };
  const credential = await report({ credentialSubject: { id: SUBJECT.id, ...values } }, added);
  assert.deepEqual(claimsIn(await expectVerified(credential, added)), values);
});

test('the order of a set is not signed, so it does not follow the JSON', async () => {
  const credential = await sign({ credentialSubject: { places: ['b', 'c', 'a'] } });
  const reordered = await rewritten(credential, (copy) => copy.credentialSubject.places.reverse());
  assert.deepEqual(
    claimsIn(await expectVerified(reordered)),
    claimsIn(await expectVerified(credential)),
  );
});

test('a credential may be its own subject', async () => {
  const credential = await report({ id: SUBJECT.id });
  assert.deepEqual(claimsIn(await expectVerified(credential, { contexts })), {
    location: 'Kyiv',
    rumour: 'Lviv',
    count: 0,
  });
});

test('work is bounded', async () => {
  const credential = await sign();
  const range = (length, make) => Array.from({ length }, (_, index) => make(index));
  const clique = range(12, (index) => ({
    id: `_:n${index}`,
    knows: range(12, (other) => ({ id: `_:n${other}` })),
  }));
  const scoped = Object.fromEntries(
    range(4000, (index) => [`t${index}`, { '@id': `urn:t${index}`, '@context': {} }]),
  );
  for (const [members, message] of [
    [{ credentialSubject: { clique } }, /canonical order/],
    [{ credentialSubject: { many: range(10_001, String) } }, /10000 values/],
    [{ '@context': [V2, FIELD] }, /contexts take/],
  ]) {
    await expectReason({ ...credential, ...members }, 'too-large', {
      message,
      contexts: { [FIELD]: { '@context': scoped } },
    });
  }

  const ladder = range(30, (index) => ({
    id: `urn:n${index}`,
    left: { id: `urn:n${index + 1}` },
    right: { id: `urn:n${index + 1}` },
  }));
  await expectReason(await sign({ credentialSubject: { ladder } }), 'too-large', {
    message: /entangled/,
  });
});
