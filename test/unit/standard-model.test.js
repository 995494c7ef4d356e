// The data model's rules, but for keys (standard-keys) and the signed graph (standard-graph).
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkContext } from '../../src/credential/formats/w3c/json-ld/check-context.ts';
import {
  createIssuer,
  draft,
  EXAMPLES,
  fetchFrom,
  issue,
  issueJwt,
  V1,
  V2,
} from '../support/issue-standard.js';
import {
  claimsIn,
  expectReason,
  expectVerified,
  judge,
  warningIn,
} from '../support/judge-standard.js';

const RDFC = { suite: 'eddsa-rdfc-2022' };
const SUITES = [{ suite: 'eddsa-jcs-2022' }, RDFC];
const PRESS = 'https://press.example/context';
const pressContexts = {
  [PRESS]: { '@context': { PressCard: `${PRESS}#Card`, role: `${PRESS}#role` } },
};
const issuer = createIssuer();
const bare = (members) =>
  draft(issuer, {
    '@context': V2,
    type: 'VerifiableCredential',
    credentialSubject: { name: 'Ada' },
    ...members,
  });
const version1 = (members) =>
  bare({ '@context': V1, validFrom: undefined, issuanceDate: '2020-01-01T00:00:00Z', ...members });

for (const options of SUITES) {
  test(`${options.suite}: one value and an array of one mean the same`, async () => {
    const entry = { type: 'https://press.example/Rule' };
    const one = bare({ evidence: entry, termsOfUse: entry });
    const many = { ...one };
    for (const member of ['@context', 'type', 'credentialSubject', 'evidence', 'termsOfUse'])
      many[member] = [one[member]];
    const signed = await issue(issuer, many, options);
    const [a, b] = [
      await expectVerified(await issue(issuer, one, options)),
      await expectVerified({ ...signed, proof: [signed.proof] }),
    ];
    assert.deepEqual(a.verdict, b.verdict);
    assert.deepEqual(a.details.types, b.details.types);
  });

  test(`${options.suite}: each subject has its own claims, and nothing needs an id`, async () => {
    const credentialSubject = [
      { id: 'urn:example:a', caption: 'First', next: { id: 'urn:example:b' } },
      { id: 'urn:example:b', caption: 'Second' },
      { caption: 'Nameless' },
    ];
    const { id: _, ...unsigned } = draft(issuer, { credentialSubject });
    const { verdict, details } = await expectVerified(await issue(issuer, unsigned, options));
    assert.equal(details.id, undefined);
    assert.deepEqual(verdict.subjects, ['urn:example:a', 'urn:example:b']);
    assert.deepEqual(
      verdict.claims.toSorted((a, b) => a.subject.localeCompare(b.subject)),
      [
        { subject: '', attribute: 'caption', value: 'Nameless' },
        { subject: 'urn:example:a', attribute: 'caption', value: 'First' },
        { subject: 'urn:example:a', attribute: 'next', value: { id: 'urn:example:b' } },
        { subject: 'urn:example:b', attribute: 'caption', value: 'Second' },
      ],
    );
  });

  test(`${options.suite}: name, description and types describe it`, async () => {
    const name = [
      { '@value': 'Press card', '@language': 'en' },
      { '@value': 'بطاقة صحفية', '@language': 'ar', '@direction': 'rtl' },
    ];
    const { details } = await expectVerified(
      await issue(issuer, draft(issuer, { name, description: 'For 2026' }), options),
    );
    assert.deepEqual(details.name, { en: 'Press card', ar: 'بطاقة صحفية' });
    assert.deepEqual(details.description, { '': 'For 2026' });
    assert.deepEqual(details.types, ['VerifiableCredential', 'PressCard']);
    assert.deepEqual(details.expandedTypes, [
      'https://www.w3.org/2018/credentials#VerifiableCredential',
      'https://www.w3.org/ns/credentials/examples#PressCard',
    ]);
  });

  test(`${options.suite}: a catch-all vocabulary verifies, with a warning`, async () => {
    const loose = await expectVerified(await issue(issuer, draft(issuer), options));
    assert.match(warningIn(loose, 'loose-terms'), /"PressCard", "role"/);
    const exact = await expectVerified(
      await issue(issuer, bare({ '@context': [V2, EXAMPLES] }), options),
    );
    assert.deepEqual(exact.verdict.warnings, []);
  });

  test(`${options.suite}: nonTransferable counts only where it is signed`, async () => {
    const own = { nonTransferable: 'https://press.example/terms#nonTransferable' };
    for (const context of [EXAMPLES, own]) {
      const credential = await issue(
        issuer,
        bare({ '@context': [V2, context], nonTransferable: true }),
        options,
      );
      assert.equal((await expectVerified(credential)).details.nonTransferable, true);
    }
    const added = { ...(await issue(issuer, bare(), options)), nonTransferable: true };
    const { details } = await expectReason(added, 'undefined-term', {
      message: /"nonTransferable"/,
    });
    assert.equal(details.nonTransferable, undefined);
  });

  test(`${options.suite}: dates are judged at the given moment`, async () => {
    const credential = await issue(
      issuer,
      draft(issuer, { validUntil: '2030-01-01T01:00:00+01:00' }),
      options,
    );
    const { details } = await expectVerified(credential, { now: new Date('2030-01-01T00:00:00Z') });
    assert.deepEqual(
      [details.validFrom, details.validUntil],
      ['2024-01-01T00:00:00Z', '2030-01-01T00:00:00Z'],
    );
    await expectReason(credential, 'expired', {
      now: new Date('2030-01-01T00:00:01Z'),
      message: /2030-01-01/,
    });
    await expectReason(credential, 'not-yet-valid', { now: new Date('2023-12-31T23:54:59Z') });
  });
}

test('a language map makes a title', async () => {
  const name = { en: 'Press card', fr: 'Carte de presse' };
  assert.deepEqual(
    (await expectVerified(issueJwt(issuer, draft(issuer, { name })))).details.name,
    name,
  );
});

test('what is against the model is malformed, and says where', async () => {
  for (const [credential, message] of [
    [bare({ issuer: '14' }), /issuer "14"/],
    [bare({ issuer: { name: 'Desk' } }), /issuer/],
    [bare({ issuer: undefined }), /no "issuer"/],
    [bare({ id: 'not a url' }), /credential id/],
    [bare({ credentialSubject: { id: 7 } }), /subject id/],
    [bare({ credentialSubject: [] }), /credentialSubject/],
    [bare({ credentialStatus: { id: 'x y', type: 'urn:t' } }), /"credentialStatus" entry’s id/],
    [bare({ '@context': [EXAMPLES, V2] }), /@context/],
    [bare({ type: 'PressCard' }), /VerifiableCredential/],
    [bare({ validUntil: '2030-02-30T00:00:00Z' }), /validUntil/],
    [bare({ validUntil: '2030-01-01' }), /validUntil/],
    [bare({ validUntil: '2020-01-01T00:00:00Z' }), /before/],
    [bare({ name: 5 }), /name/],
    [bare({ proof: 'signed' }), /proof/],
    [version1({ issuanceDate: undefined }), /issuanceDate/],
  ]) {
    assert.equal((await expectReason(credential, 'bad-model', { message })).identity, '');
  }
});

test('an unknown context waits to be added, and is never fetched', async () => {
  const unsigned = draft(issuer, { '@context': [V2, PRESS] });
  const credential = await issue(issuer, unsigned, { ...RDFC, contexts: pressContexts });
  const fetch = fetchFrom(pressContexts);
  const waiting = await expectReason(credential, 'unknown-context', {
    fetch,
    message: /press\.example\/context/,
  });
  assert.deepEqual(fetch.asked, []);
  assert.deepEqual(waiting.details.missingContexts, [PRESS]);
  assert.deepEqual(
    [waiting.verdict.checks.signature, waiting.verdict.checks.issuer],
    ['unknown', 'pass'],
  );

  const added = await expectVerified(credential, { contexts: pressContexts });
  assert.equal(added.identity, waiting.identity);
  assert.deepEqual(claimsIn(added), { role: 'Photographer' });

  // Nothing of one wallet's contexts lingers for the next call.
  await expectReason(credential, 'unknown-context');
  await expectReason(credential, 'bad-signature', {
    contexts: { [PRESS]: { '@context': { '@vocab': 'urn:x:' } } },
  });
});

test('JCS and JWT proofs need no context', async () => {
  const unsigned = draft(issuer, { '@context': [V2, PRESS] });
  const examination = await expectVerified(await issue(issuer, unsigned));
  assert.match(warningIn(examination, 'terms-unchecked'), /press\.example/);
  assert.equal(examination.details.expandedTypes[1], 'PressCard');
  await expectVerified(issueJwt(issuer, unsigned));
});

test('a bundled context cannot be replaced', async () => {
  await expectVerified(await issue(issuer, bare(), RDFC), {
    contexts: { [V2]: { '@context': {} } },
  });
  await assert.rejects(checkContext(V2, '{"@context": {}}'), { code: 'bundled' });
});

test('only a context can be added as one', async () => {
  await checkContext(
    PRESS,
    JSON.stringify({ '@context': ['https://press.example/other', { a: 'urn:a' }] }),
  );
  await assert.rejects(checkContext('press', '{"@context": {}}'), { code: 'bad-address' });
  for (const text of ['<html>', '{}', '{"@context": {"a": 5}}', `{"@context": "${PRESS}"}`]) {
    await assert.rejects(checkContext(PRESS, text), { code: 'not-a-context' }, text);
  }
});

test('redefining a protected term is an error that names it', async () => {
  for (const term of ['name', 'description']) {
    const credential = bare({ '@context': [V2, { [term]: 'https://press.example/other' }] });
    await expectReason(credential, 'protected-term', { message: new RegExp(`"${term}"`) });
    await expectReason(await issue(issuer, credential), 'protected-term');
  }
  await expectReason(bare({ '@context': [V2, { name: 'https://schema.org/name' }] }), 'no-proof');
});

test('an undefined term is named: always in 2.0, and in 1.1 only under an RDF proof', async () => {
  const credentialSubject = { id: 'urn:example:a', location: 'Kyiv' };
  await expectReason(bare({ credentialSubject }), 'undefined-term', { message: /"location"/ });
  await expectReason(bare({ type: ['VerifiableCredential', 'Card'] }), 'undefined-term', {
    message: /"Card"/,
  });

  const old = JSON.parse(JSON.stringify(version1({ credentialSubject: { id: 'urn:example:a' } })));
  await expectReason({ ...old, credentialSubject }, 'no-proof');
  await expectVerified(await issue(issuer, { ...old, credentialSubject }));
  const signed = await issue(issuer, old, { suite: 'Ed25519Signature2018' });
  await expectReason({ ...signed, credentialSubject }, 'undefined-term', { message: /"location"/ });
});

test('text that JSON can hold but Unicode cannot is refused', async () => {
  assert.equal((await judge(bare({ name: '\ud800' }))).verdict.reason, 'damaged-text');
});
