import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildAnswer, holderOf } from '../../src/presentation/build.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { makeKey } from '../support/attest.js';
import { createIssuer, envelop, issueJwt, V1 } from '../support/issue-standard.js';
import { readOpenId4Vp } from '../../src/presentation/openid4vp.ts';
import { NOW } from '../support/judge-standard.js';

const ORIGIN = 'https://news.example';
const audience = { challenge: 'a-fresh-challenge', domain: `origin:${ORIGIN}` };
const [press, holder, stranger] = [
  createIssuer(),
  createIssuer({ type: 'P-256', id: 'did:jwk' }),
  createIssuer(),
];
const SECONDS = NOW.getTime() / 1000;

function cardOf(sub, claims) {
  const type = ['VerifiableCredential', 'PressCard'];
  const vc = { '@context': [V1], type, credentialSubject: { outlet: 'Courier' } };
  return issueJwt(press, { iss: press.id, sub, nbf: 1704067200, vc, ...claims });
}

function present({ signer = holder, card = cardOf(holder.id), vp, header, ...claims } = {}) {
  const presentation = {
    '@context': [V1],
    type: ['VerifiablePresentation'],
    verifiableCredential: [card],
    ...vp,
  };
  const payload = {
    iss: holder.id,
    aud: audience.domain,
    nonce: audience.challenge,
    iat: SECONDS,
    vp: presentation,
  };
  return issueJwt(signer, { ...payload, ...claims }, { typ: 'JWT', ...header });
}

const check = (token, expected) =>
  verifyPresentation(token, { ...audience, now: NOW, requireHolderBinding: true, ...expected });

test('the wallet’s own jwt_vc_json answer verifies, until it expires', async () => {
  const seed = makeKey();
  const did = await holderOf(seed);
  const credentials = [
    { id: 'card', format: 'jwt_vc_json', meta: { type_values: [['PressCard']] } },
  ];
  const request = {
    response_type: 'vp_token',
    response_mode: 'dc_api',
    nonce: audience.challenge,
    dcql_query: { credentials },
  };
  const query = readOpenId4Vp(JSON.stringify(request), ORIGIN);
  const chosen = [{ wants: [0], credential: envelop(cardOf(did)) }];
  const [token] = (await buildAnswer(query, chosen, { seed, now: NOW })).vp_token.card;
  const result = await check(token, { types: ['PressCard'], acceptedIssuers: [press.id] });
  assert.deepEqual(
    [result.verified, result.holder, result.presentation.format],
    [true, did, 'jwt'],
  );
  assert.deepEqual(
    result.claims.map(({ value }) => value),
    ['Courier'],
  );
  assert.equal((await check(token, { now: new Date(NOW.getTime() + 601_000) })).reason, 'expired');
});

test('a JWT presentation is refused for each fault in its proof or its credential', async () => {
  assert.equal((await check(present())).holder, holder.id);
  const [header, , signature] = present({ nonce: 'old' }).split('.');
  for (const [reason, token] of [
    ['bad-signature', [header, present().split('.')[1], signature].join('.')],
    ['unsupported-proof', present({ header: { alg: 'none' } })],
    ['issuer-mismatch', present({ signer: stranger })],
    [
      'issuer-mismatch',
      present({ signer: stranger, header: { kid: holder.keyId, jwk: stranger.jwk } }),
    ],
    ['issuer-mismatch', present({ signer: stranger, iss: stranger.id, vp: { holder: holder.id } })],
    ['wrong-challenge', present({ nonce: 'old' })],
    ['wrong-challenge', present({ nonce: undefined })],
    ['wrong-domain', present({ aud: 'https://other.example' })],
    ['wrong-domain', present({ aud: [audience.domain, 'https://other.example'] })],
    ['expired', present({ exp: SECONDS - 1 })],
    ['not-yet-valid', present({ nbf: SECONDS + 3600 })],
    ['not-yet-valid', present({ iat: SECONDS + 3600 })],
    ['bad-model', present({ exp: 'never' })],
    ['bad-model', present({ iss: undefined })],
    ['bad-model', cardOf(holder.id)],
    ['expired', present({ card: cardOf(holder.id, { exp: SECONDS - 1 }) })],
    ['not-holder-bound', present({ card: cardOf(stranger.id) })],
    ['no-credentials', present({ vp: { verifiableCredential: [] } })],
  ]) {
    const result = await check(token);
    assert.deepEqual(
      [result.verified, result.reason, result.claims],
      [false, reason, []],
      result.message,
    );
  }
});
