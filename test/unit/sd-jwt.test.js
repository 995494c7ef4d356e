import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeSdJwtSync, unpackSync } from '@sd-jwt/core';
import { toUtf8 } from '../../src/base/bytes.ts';
import { asCredential } from '../../src/credential/export.ts';
import { titleOf } from '../../src/credential/formats/sd-jwt/title.ts';
import { signedOnly } from '../../src/credential/signed-only.ts';
import {
  CARD_CLAIMS,
  hasher,
  issueCard,
  issueSdJwt,
  peerVerifier,
  PRESS_CARD,
  presentWithPeer,
} from '../support/issue-sd-jwt.js';
import { createIssuer, draft, envelop, issueJwt, V1 } from '../support/issue-standard.js';
import {
  claimsIn,
  expectReason,
  expectVerified,
  judge,
  NOW,
  warningIn,
} from '../support/judge-standard.js';

const issuer = createIssuer({ type: 'P-256' });
const card = await issueCard(issuer);

const encode = (text) => Buffer.from(text).toString('base64url');
const disclosure = (...members) => encode(JSON.stringify(['salt', ...members]));
const digest = (text) => hasher(text, 'sha-256').toString('base64url');

/** A token that no library would issue. */
function handMade(claims, disclosures = [], header = {}) {
  const payload = { iss: issuer.id, vct: PRESS_CARD, ...claims };
  return [issueJwt(issuer, payload, { typ: 'dc+sd-jwt', ...header }), ...disclosures, ''].join('~');
}

async function present(token, reveal) {
  const { credential, examination } = await signedOnly(asCredential(toUtf8(token)), {
    reveal,
    now: NOW,
  });
  assert.equal(examination.verdict.status, 'verified', examination.verdict.message);
  return { ...examination, token: credential.id.split(',')[1] };
}

test('an SD-JWT VC is verified under each kind of key and hash, with its claims restored', async () => {
  for (const [type, hashAlg] of [
    ['Ed25519', 'sha-256'],
    ['P-384', 'sha-384'],
    ['RSA', 'sha-512'],
    ['secp256k1', 'sha3-256'],
  ]) {
    const signer = createIssuer({ type });
    const examination = await expectVerified(await issueCard(signer, { hashAlg }));
    const { verdict, details, matchable, securing } = examination;
    assert.deepEqual([verdict.format, verdict.issuer], ['sd-jwt', signer.id]);
    assert.deepEqual(claimsIn(examination), CARD_CLAIMS);
    assert.deepEqual([details.types, details.name], [[PRESS_CARD], { '': 'Press card' }]);
    assert.deepEqual(matchable(), {
      iss: signer.id,
      iat: 1704067200,
      vct: PRESS_CARD,
      ...CARD_CLAIMS,
    });
    assert.deepEqual(securing(), [{ mediaType: 'application/dc+sd-jwt', algorithm: signer.alg }]);
  }
});

test('what other makers write is read', async () => {
  const { identity } = await judge(card);
  assert.equal((await expectVerified(card.slice(0, -1))).identity, identity);
  const enveloped = await expectVerified({ ...envelop(card), note: 'Copy 4711' });
  assert.deepEqual([enveloped.identity, enveloped.verdict.unsigned], [identity, ['note']]);
  assert.equal((await expectVerified(handMade({}).slice(0, -1))).verdict.format, 'sd-jwt');
  for (const kid of [undefined, 'key-1', `#${issuer.keyId.split('#')[1]}`])
    await expectVerified(handMade({}, [], { kid }));
  assert.equal((await expectVerified(handMade({ iss: undefined }))).verdict.issuer, issuer.id);
  const legacy = await expectVerified(handMade({}, [], { typ: 'vc+sd-jwt' }));
  assert.deepEqual(legacy.securing(), [{ mediaType: 'application/dc+sd-jwt', algorithm: 'ES256' }]);
  assert.ok(warningIn(await expectVerified(handMade({}, [], { typ: 'JWT' })), 'maker-fault'));
});

test('each fault has its reason, and shows no claim', async () => {
  const name = disclosure('name', 'Amara');
  const item = disclosure('shipping');
  const named = (text) => handMade({ _sd: [digest(text)] }, [text]);
  const stranger = createIssuer();
  for (const [token, reason, message] of [
    [`${card}${name}~`, 'content-mismatch', /did not sign/],
    [handMade({ _sd: [digest(name)] }, [name, name]), 'content-mismatch', /given twice/],
    [handMade({ _sd: [digest(name)], a: { _sd: [digest(name)] } }), 'content-mismatch', /twice/],
    [handMade({ name: 'Other', _sd: [digest(name)] }, [name]), 'content-mismatch', /"name" twice/],
    [handMade({ list: [{ '...': digest(name) }] }, [name]), 'content-mismatch', /form/],
    [handMade({ list: [{ '...': digest(item), a: 1 }] }), 'content-mismatch', /no item/],
    [handMade({ _sd: 'x' }), 'content-mismatch', /not a list/],
    [named(item), 'content-mismatch', /form/],
    [named(disclosure('_sd', [])), 'content-mismatch', /forbidden/],
    [named(disclosure('...', 'x')), 'content-mismatch', /forbidden/],
    [named(disclosure('iss', stranger.id)), 'content-mismatch', /"iss" twice/],
    [envelop(`${card}a.\ud800.b`), 'damaged-text', /half a character/],
    [card.slice(0, -9), 'truncated', /cut off/],
    [handMade({}, Array(10_001).fill('e30')), 'too-large', /disclosures/],
    [handMade({ _sd_alg: 'sha-1' }, [name]), 'unsupported-proof', /sha-1/],
    [handMade({}, [], { alg: 'none' }), 'unsupported-proof', /none/],
    [handMade({}, [], { crit: ['x'] }), 'unsupported-proof', /extension/],
    [handMade({ iss: stranger.id }, [], { kid: undefined }), 'bad-signature', /does not match/],
    [handMade({ iss: undefined }, [], { kid: undefined }), 'issuer-unconfirmed', /names no issuer/],
    [handMade({ vct: undefined }), 'bad-model', /vct/],
    [handMade({ exp: '2020-01-01' }), 'bad-model', /exp/],
    [handMade({}, [], { typ: 'statuslist+jwt' }), 'not-a-credential', /statuslist/],
    [
      handMade({ vct: undefined, name: 'A' }, [], { typ: 'JWT' }),
      'not-a-credential',
      /no credential/,
    ],
  ]) {
    assert.deepEqual((await expectReason(token, reason, { message })).verdict.claims, []);
  }
  await expectReason(handMade({ iss: stranger.id }), 'issuer-mismatch');
  await expectReason(handMade({ iss: stranger.id }, [], { jwk: issuer.jwk }), 'issuer-mismatch');
  await expectReason(handMade({ nbf: 4e9 }), 'not-yet-valid');
  await expectReason(named(disclosure('exp', 1e9)), 'expired');
});

test('the gaps for which @sd-jwt/core is not used are closed', async () => {
  const unpack = (token) => {
    const { jwt, disclosures } = decodeSdJwtSync(token, hasher);
    return unpackSync(jwt.payload, disclosures, hasher);
  };
  const named = (text) => handMade({ _sd: [digest(text)] }, [text]);

  const repeated = named(encode('["salt","age",{"over":16,"over":21}]'));
  assert.deepEqual(unpack(repeated).unpackedObj.age, { over: 21 });
  await expectReason(repeated, 'duplicate-key');

  const builder = named(disclosure('constructor', 'Harbour Works'));
  assert.throws(() => unpack(builder), /conflicts/);
  assert.deepEqual(claimsIn(await expectVerified(builder)), { constructor: 'Harbour Works' });

  const chain = [disclosure('in', 'end')];
  while (chain.length < 200) chain.push(disclosure('in', { _sd: [digest(chain.at(-1))] }));
  const deep = handMade({ _sd: [digest(chain.at(-1))] }, chain);
  assert.ok(unpack(deep).unpackedObj.in.in);
  await expectReason(deep, 'too-deep');

  const items = ['shipping', 'climate'].map((beat) => disclosure(beat));
  const beats = ['decoy', ...items].map((text) => ({ '...': digest(text) }));
  const listed = handMade({ beats }, items);
  const { unpackedObj, disclosureKeymap } = unpack(listed);
  assert.deepEqual(
    [unpackedObj.beats[1], disclosureKeymap['beats.1']],
    ['climate', digest(items[0])],
  );
  assert.deepEqual(claimsIn(await present(listed, [['beats', 1]])), { beats: ['climate'] });
});

test('only a subject that is a URL joins credentials', async () => {
  const local = await expectVerified(handMade({ sub: 'user_42' }));
  assert.deepEqual([local.verdict.subjects, claimsIn(local)], [[], { sub: 'user_42' }]);
  const { verdict } = await expectVerified(handMade({ sub: 'did:example:amara', role: 'Editor' }));
  assert.deepEqual(verdict.claims, [
    { subject: 'did:example:amara', attribute: 'role', value: 'Editor' },
  ]);
});

test('a holder is told what is optional, and what leaves anyway', async () => {
  const { optional, mandatory, isLinkable } = await (await judge(card)).disclosable();
  const byPath = (claims) =>
    Object.fromEntries(claims.map(({ path, value }) => [path.join('.'), value]));
  assert.deepEqual(byPath(optional), {
    ...CARD_CLAIMS,
    address: { country: 'Sweden' },
    'address.locality': 'Göteborg',
    beats: [],
    'beats.0': 'shipping',
    'beats.1': 'climate',
  });
  assert.deepEqual(byPath(mandatory), { iss: issuer.id, iat: 1704067200, vct: PRESS_CARD });
  assert.equal(isLinkable, true);
});

test('the peer accepts what is presented, and its presentations are accepted', async () => {
  for (const [reveal, frame, claims] of [
    [undefined, {}, {}],
    [[['outlet']], { outlet: true }, { outlet: 'Harbour Courier' }],
    [[['address']], { address: true }, { address: { country: 'Sweden' } }],
    [[['address', 'locality']], { address: { locality: true } }, { address: CARD_CLAIMS.address }],
    [[['beats', 1], ['vct']], { beats: { 1: true } }, { beats: ['climate'] }],
  ]) {
    const ours = await present(card, reveal);
    const {
      iss: _iss,
      iat: _iat,
      vct: _vct,
      ...seen
    } = (await peerVerifier(issuer).verify(ours.token)).payload;
    const theirs = await expectVerified(await presentWithPeer(card, frame));
    assert.deepEqual([claimsIn(ours), seen, claimsIn(theirs)], [claims, claims, claims]);
    assert.equal(ours.identity, theirs.identity);
  }
  await assert.rejects(present(card, [['salary']]), { code: 'not-presentable', message: /salary/ });
});

test('the order in which disclosures came does not leave with them', async () => {
  const [jws, ...disclosures] = card.slice(0, -1).split('~');
  const reversed = [jws, ...disclosures.reverse(), ''].join('~');
  const reveal = [['outlet'], ['given_name'], ['family_name']];
  assert.equal((await present(reversed, reveal)).token, (await present(card, reveal)).token);
});

test('what a verifier judges by is never withheld', async () => {
  const frame = { _sd: ['vct', 'iss', 'exp', 'outlet'] };
  const token = await issueCard(issuer, { claims: { exp: 4e9 }, frame });
  const { optional } = await (await expectVerified(token)).disclosable();
  assert.deepEqual(optional, [{ path: ['outlet'], value: 'Harbour Courier' }]);
  const { details, verdict } = await present(token);
  assert.deepEqual([details.types, verdict.issuer], [[PRESS_CARD], issuer.id]);
  assert.deepEqual([details.validUntil, details.isSelective], ['2096-10-02T07:06:40Z', undefined]);
});

test('a status that describes the subject can be withheld', async () => {
  const token = await issueCard(issuer, {
    claims: { status: 'refugee' },
    frame: { _sd: ['status'] },
  });
  assert.equal(claimsIn(await present(token)).status, undefined);
  assert.equal(claimsIn(await present(token, [['status']])).status, 'refugee');
});

test('a W3C credential is judged after its disclosures are restored', async () => {
  const credentialSchema = { id: 'https://press.example/schema', type: 'JsonSchema' };
  const credentialSubject = { id: 'did:example:amara', role: 'Editor' };
  const credential = draft(issuer, { credentialSchema, credentialSubject });
  const token = await issueSdJwt(issuer, credential, {
    _sd: ['id', 'type', 'credentialSchema'],
    credentialSchema: { _sd: ['id', 'type'] },
    credentialSubject: { _sd: ['id', 'role'] },
  });
  const { matchable, securing, details } = await expectVerified(token);
  assert.deepEqual(matchable(), credential);
  assert.deepEqual(securing(), [{ mediaType: 'application/vc+sd-jwt', algorithm: 'ES256' }]);
  assert.equal(details.expandedTypes.length, 2);

  const { id: _id, credentialSchema: _schema, ...bare } = { ...credential, credentialSubject: {} };
  assert.deepEqual((await present(token)).matchable(), bare);
  const shown = await present(token, [['credentialSchema'], ['credentialSubject', 'role']]);
  assert.deepEqual(shown.matchable(), {
    ...bare,
    credentialSchema,
    credentialSubject: { role: 'Editor' },
  });

  await expectReason(await issueSdJwt(issuer, draft(issuer, { type: 'Card' }), {}), 'bad-model');
  const disputed = { ...draft(createIssuer()), iss: issuer.id };
  assert.equal((await judge(await issueSdJwt(issuer, disputed, {}))).verdict.checks.issuer, 'fail');
});

test('claims in a "vc" claim go by their place in the credential', async () => {
  const vc = { '@context': [V1], type: ['VerifiableCredential'], credentialSubject: CARD_CLAIMS };
  const frame = { _sd: ['iat'], vc: { credentialSubject: { _sd: Object.keys(CARD_CLAIMS) } } };
  const payload = { iss: issuer.id, iat: 1704067200, vc };
  const token = await issueSdJwt(issuer, payload, frame, { header: { typ: 'JWT' } });
  const shown = await present(token, [['credentialSubject', 'outlet']]);
  assert.deepEqual(claimsIn(shown), { outlet: 'Harbour Courier' });
});

test('a type is put into words', () => {
  for (const [vct, title] of [
    ['https://press.example/PressCard/v2', 'Press card'],
    ['https://press.example/types/press_card.json?v=1', 'Press card'],
    ['https://press.example/vocab#StudentIDCard', 'Student ID card'],
    ['urn:eu.europa.ec.eudi:pid:1', 'EUDI PID'],
    ['org.example.membership', 'Membership'],
    ['https://press.example/', 'https://press.example/'],
  ])
    assert.equal(titleOf(vct), title);
});
