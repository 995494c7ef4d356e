import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomBytes, toUtf8 } from '../../src/base/bytes.ts';
import { asCredential } from '../../src/credential/export.ts';
import { sdJwt } from '../../src/credential/formats/sd-jwt/index.ts';
import { holderKeyFrom, newHolderSecret } from '../../src/credential/keys/holder-key.ts';
import { thumbprintOf } from '../../src/credential/keys/thumbprint.ts';
import { signedOnly } from '../../src/credential/signed-only.ts';
import { buildPresentation, holderOf } from '../../src/presentation/build.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { hasher, issueCard, peerVerifier, presentWithPeer } from '../support/issue-sd-jwt.js';
import { createIssuer, issueJwt } from '../support/issue-standard.js';
import { judge, warningIn } from '../support/judge-standard.js';

const now = new Date();
const iat = Math.floor(now / 1000);
const audience = { challenge: 'fresh', domain: 'https://news.example' };
const binding = { nonce: audience.challenge, aud: audience.domain };
const seed = randomBytes(32);
const issuer = createIssuer();
const holder = createIssuer({ type: 'P-256' });
const card = await issueCard(issuer, { holder });
const shown = await presentWithPeer(card, { outlet: true });

const check = (input, more) => verifyPresentation(input, { ...audience, now, ...more });
const enveloped = (token) =>
  buildPresentation([asCredential(toUtf8(token))], audience, { seed, now });
const FORMS = { alone: (token) => token, 'in a presentation': enveloped };

function bound(claims, { signer = holder, header, token = shown } = {}) {
  const payload = {
    iat,
    ...binding,
    sd_hash: hasher(token, 'sha-256').toString('base64url'),
    ...claims,
  };
  return token + issueJwt(signer, payload, { typ: 'kb+jwt', kid: undefined, ...header });
}

for (const [form, wrap] of Object.entries(FORMS)) {
  test(`the peer’s key binding meets a site’s expectations, ${form}`, async () => {
    const sent = await wrap(await presentWithPeer(card, { outlet: true }, { holder, ...binding }));
    const strict = {
      requireHolderBinding: true,
      acceptedIssuers: [issuer.id],
      attributes: ['outlet'],
    };
    const { verified, claims, warnings, holder: pseudonym } = await check(sent, strict);
    assert.deepEqual([verified, warnings], [true, []]);
    assert.deepEqual(
      claims.map(({ attribute, value, issuer }) => [attribute, value, issuer]),
      [['outlet', 'Harbour Courier', issuer.id]],
    );
    assert.ok(
      pseudonym.endsWith(form === 'alone' ? thumbprintOf(holder.jwk) : await holderOf(seed)),
    );
    assert.equal((await check(sent, { attributes: ['family_name'] })).reason, 'missing-attribute');
    assert.equal(
      (await check(sent, { acceptedIssuers: [holder.id] })).reason,
      'issuer-not-accepted',
    );
  });

  test(`a key binding that does not hold is refused, ${form}`, async () => {
    const stranger = createIssuer({ type: 'P-256' });
    const exposed = await issueCard(issuer, { holder: { jwk: { ...holder.jwk, d: 'AA' } } });
    const remote = await issueCard(issuer, {
      claims: { cnf: { kid: 'did:web:holder.example#1' } },
    });
    assert.equal((await check(await wrap(bound()))).verified, true);
    for (const [token, reason] of [
      [bound({ nonce: 'stale' }), 'wrong-challenge'],
      [bound({ nonce: undefined }), 'wrong-challenge'],
      [bound({ aud: 'https://other.example' }), 'wrong-domain'],
      [bound({ aud: [audience.domain, 'https://other.example'] }), 'wrong-domain'],
      [bound({ sd_hash: undefined }), 'content-mismatch'],
      [card + bound().slice(shown.length), 'content-mismatch'],
      [bound({ iat: iat - 3600 }), 'expired'],
      [bound({ exp: iat - 1 }), 'expired'],
      [bound({ iat: iat + 3600 }), 'not-yet-valid'],
      [bound({ iat: undefined }), 'bad-signature'],
      [bound({}, { header: { typ: 'JWT' } }), 'bad-signature'],
      [bound({}, { header: { alg: 'none' } }), 'bad-signature'],
      [bound({}, { signer: stranger, header: { jwk: stranger.jwk } }), 'bad-signature'],
      [`${shown}a.b`, 'bad-signature'],
      [bound({}, { token: exposed }), 'weak-key'],
      [bound({}, { token: remote }), 'unsupported-proof'],
    ]) {
      const result = await check(await wrap(token));
      assert.deepEqual([result.verified, result.reason, result.claims], [false, reason, []]);
    }
  });

  test(`without a key binding nothing is bound to its holder, ${form}`, async () => {
    const keyless = await issueCard(issuer);
    // Its subject is the presenting key, but its issuer asks for another key's proof.
    const named = await issueCard(issuer, { holder, claims: { sub: await holderOf(seed) } });
    for (const token of [shown, named, keyless, bound({}, { token: keyless })]) {
      const sent = await wrap(token);
      assert.equal((await check(sent, { requireHolderBinding: true })).reason, 'not-holder-bound');
      const { reason, credentials } = await check(sent);
      assert.equal(reason, form === 'alone' ? 'no-proof' : undefined);
      assert.ok(warningIn({ verdict: credentials[0] }, 'not-holder-bound'));
    }
  });
}

test('a good key binding does not mend a forged credential', async () => {
  const token = await issueCard(
    { ...createIssuer(), id: issuer.id, keyId: issuer.keyId },
    { holder },
  );
  assert.equal((await check(bound({}, { token }))).reason, 'bad-signature');
});

test('a holder’s key may be named by a DID', async () => {
  for (const signer of [holder, createIssuer(), createIssuer({ id: 'did:jwk' })]) {
    const token = await issueCard(issuer, { claims: { cnf: { kid: signer.keyId } } });
    assert.equal((await judge(token)).details.holderKey, thumbprintOf(signer.jwk));
    assert.equal((await check(bound({}, { signer, token }))).verified, true);
  }
});

test('the peer accepts the wallet’s key binding', async () => {
  for (const [algorithm, hashAlg] of [
    ['EdDSA', 'sha-256'],
    ['ES256', 'sha-512'],
  ]) {
    const key = await holderKeyFrom(algorithm, await newHolderSecret(algorithm));
    const token = await issueCard(issuer, { holder: { jwk: key.publicJwk }, hashAlg });
    const { credential } = await signedOnly(asCredential(toUtf8(token)), { reveal: [['outlet']] });
    const [, sent] = (await sdJwt.bindToHolder(credential, key, audience, now)).id.split(',');
    const { payload, kb } = await peerVerifier(issuer).verify(sent, {
      keyBindingNonce: audience.challenge,
      expectedKeyBindingAudience: audience.domain,
    });
    assert.deepEqual(
      [payload.outlet, payload.given_name, kb.payload.iat],
      ['Harbour Courier', undefined, iat],
    );
    assert.equal((await check(sent, { requireHolderBinding: true })).verified, true);
  }
});
