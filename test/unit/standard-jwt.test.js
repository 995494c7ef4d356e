import assert from 'node:assert/strict';
import { generateKeyPairSync, sign } from 'node:crypto';
import { test } from 'node:test';
import { verify } from '../../src/credential/index.ts';
import {
  createIssuer,
  draft,
  envelop,
  fetchFrom,
  issue,
  issueJwt,
  V1,
  V2,
} from '../support/issue-standard.js';
import { claimsIn, expectReason, expectVerified, judge, NOW } from '../support/judge-standard.js';

const issuer = createIssuer();
const stranger = createIssuer();
const seconds = (date) => Date.parse(date) / 1000;
const encode = (text) => Buffer.from(text).toString('base64url');

const version1 = (claims, members) => ({
  iss: issuer.id,
  sub: 'did:example:reporter',
  jti: 'urn:example:card',
  nbf: seconds('2024-01-01T00:00:00Z'),
  vc: {
    '@context': [V1],
    type: ['VerifiableCredential'],
    credentialSubject: { role: 'Editor' },
    ...members,
  },
  ...claims,
});

for (const type of ['Ed25519', 'P-256', 'P-384', 'P-521', 'secp256k1', 'RSA']) {
  test(`a JOSE token signed with ${type}`, async () => {
    for (const id of type === 'RSA' ? ['did:jwk'] : ['did:key', 'did:jwk']) {
      const signer = createIssuer({ type, id });
      const token = issueJwt(signer);
      const examination = await expectVerified(token);
      assert.equal(examination.verdict.format, 'jwt');
      assert.deepEqual(claimsIn(examination), { role: 'Photographer' });

      const [header, , signature] = token.split('.');
      const forged = [header, issueJwt(signer).split('.')[1], signature].join('.');
      assert.deepEqual((await expectReason(forged, 'bad-signature')).verdict.claims, []);
    }
  });
}

test('in the 1.1 form, the token’s claims stand for the credential’s members', async () => {
  const token = issueJwt(issuer, version1({ exp: seconds('2030-01-01T00:00:00Z') }), {
    alg: 'Ed25519',
  });
  const { verdict, details, matchable } = await expectVerified(token);
  assert.deepEqual(verdict.claims, [
    { subject: 'did:example:reporter', attribute: 'role', value: 'Editor' },
  ]);
  assert.deepEqual(
    [details.id, details.validFrom, details.validUntil],
    ['urn:example:card', '2024-01-01T00:00:00Z', '2030-01-01T00:00:00Z'],
  );
  assert.equal(matchable().issuer, issuer.id);
});

test('members written as null or as empty text count as left out', async () => {
  await expectVerified(
    issueJwt(issuer, version1({}, { issuer: '', issuanceDate: '', expirationDate: null }), {
      typ: undefined,
    }),
  );
});

test('the earlier of two expiries counts', async () => {
  const [past, future] = ['2025-01-01T00:00:00Z', '2030-01-01T00:00:00Z'];
  await expectReason(
    issueJwt(issuer, version1({ exp: seconds(past) }, { expirationDate: future })),
    'expired',
  );
  await expectReason(
    issueJwt(issuer, version1({ exp: seconds(future) }, { expirationDate: past })),
    'expired',
  );
  await expectReason(
    issueJwt(issuer, draft(issuer, { exp: seconds(past), validUntil: future })),
    'expired',
  );
  await expectReason(issueJwt(issuer, draft(issuer, { nbf: seconds(future) })), 'not-yet-valid');
});

test('a good signature over doubtful content is not verified', async () => {
  for (const [payload, header, reason, message] of [
    [version1({}, { issuer: stranger.id }), {}, 'issuer-mismatch', /names/],
    [draft(stranger, { iss: issuer.id }), {}, 'issuer-mismatch', /names/],
    [draft(stranger), {}, 'issuer-mismatch', /does not list/],
    [version1({}, { id: 'urn:example:other' }), {}, 'bad-model', /jti/],
    [version1({}, { credentialSubject: { id: 'did:example:other' } }), {}, 'bad-model', /sub/],
    [version1({ exp: 'tomorrow' }), {}, 'bad-model', /exp/],
    [version1({}, { type: undefined }), {}, 'bad-model', /type/],
    [version1(), { typ: 'at+jwt' }, 'bad-model', /at\+jwt/],
    [draft(issuer, { vp: {} }), {}, 'bad-model', /vp/],
  ]) {
    const { verdict } = await expectReason(issueJwt(issuer, payload, header), reason, { message });
    assert.equal(verdict.checks.signature, 'pass');
  }
});

test('none, HMAC and critical extensions are never accepted', async () => {
  for (const [token, message] of [
    [issueJwt(issuer, draft(issuer), { alg: 'none' }).replace(/[^.]*$/, ''), /none/],
    [issueJwt(issuer, draft(issuer), { alg: 'HS256' }), /HS256/],
    [issueJwt(issuer, draft(issuer), { crit: ['b64'] }), /b64/],
  ]) {
    assert.deepEqual(
      (await expectReason(token, 'unsupported-proof', { message })).verdict.claims,
      [],
    );
  }
  await expectReason(issueJwt(issuer, draft(issuer), { alg: 'ES256' }), 'bad-signature');
  await expectReason(`${issueJwt(issuer)}~WyJzYWx0Il0~`, 'content-mismatch');
});

test('a key in the header proves nothing about the issuer', async () => {
  const header = { jwk: stranger.jwk, kid: issuer.keyId };
  const { verdict } = await expectReason(
    issueJwt(stranger, draft(issuer), header),
    'issuer-mismatch',
  );
  assert.equal(verdict.checks.signature, 'pass');

  const web = createIssuer({ id: 'https://press.example/issuer', type: 'RSA' });
  const token = issueJwt(web, draft(web), { jwk: web.jwk, kid: undefined });
  await expectReason(token, 'issuer-unconfirmed');
  await expectVerified(token, { fetch: fetchFrom({ [web.id]: web.document }) });
});

test('a key is found by a relative name, by its own name or by none', async () => {
  const web = createIssuer({ id: 'https://press.example/issuer' });
  const method = { id: web.keyId, type: 'JsonWebKey', publicKeyJwk: { ...web.jwk, kid: 'spring' } };
  const other = { id: '#old', type: 'JsonWebKey', publicKeyJwk: stranger.jwk };
  const fetch = fetchFrom({ [web.id]: { id: web.id, assertionMethod: [other, method] } });
  for (const kid of ['#key-1', 'key-1', 'spring', undefined])
    await expectVerified(issueJwt(web, draft(web), { kid }), { fetch });
});

test('a short RSA key, and a key published with its private half, are weak', async () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const short = {
    id: `did:jwk:${encode(JSON.stringify(publicKey.export({ format: 'jwk' })))}`,
    alg: 'RS256',
    sign: (data) => sign('sha256', data, privateKey),
  };
  await expectReason(issueJwt(short), 'weak-key');
  const exposed = {
    ...issuer,
    id: `did:jwk:${encode(JSON.stringify({ ...issuer.jwk, d: 'AA' }))}`,
    keyId: undefined,
  };
  await expectReason(issueJwt(exposed), 'weak-key');
});

test('a token and its envelope are one credential', async () => {
  const token = issueJwt(issuer);
  const enveloped = await expectVerified({ ...envelop(token), name: 'Planted' });
  assert.equal(enveloped.identity, (await judge(token)).identity);
  assert.deepEqual(enveloped.verdict.unsigned, ['name']);
  assert.equal(enveloped.details.name, undefined);
  await expectReason(
    { ...envelop(token), id: 'data:application/vc+cose;base64,0oQ' },
    'unsupported-proof',
    { message: /cose/ },
  );
  await expectReason({ ...envelop(token), id: 'https://press.example/token' }, 'bad-model');
});

test('presentations of either kind give up their credentials', async () => {
  const verifiableCredential = [envelop(issueJwt(issuer)), await issue(issuer)];
  const presentation = { '@context': [V2], type: 'VerifiablePresentation', verifiableCredential };
  const token = issueJwt(stranger, presentation, { typ: 'vp+jwt' });
  const enveloped = {
    '@context': V2,
    type: 'EnvelopedVerifiablePresentation',
    id: `data:application/vp+jwt,${token}`,
  };
  for (const input of [presentation, token, enveloped]) {
    const verdicts = await verify(input, { now: NOW });
    assert.deepEqual(
      verdicts.map(({ status, format }) => `${status} ${format}`),
      ['verified jwt', 'verified data-integrity'],
    );
  }
});

test('a token that is damaged, or about something else, is malformed', async () => {
  const [header, , signature] = issueJwt(issuer).split('.');
  await expectReason([header, encode('{"vc":{},"vc":{}}'), signature].join('.'), 'duplicate-key');
  await expectReason(`${header}.${signature}`, 'truncated');
  await expectReason(issueJwt(issuer, { sub: 'login' }), 'not-a-credential');
});
