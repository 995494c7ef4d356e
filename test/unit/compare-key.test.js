import assert from 'node:assert/strict';
import { createPublicKey } from 'node:crypto';
import { test } from 'node:test';
import { isSignersKey, publishedForm } from '../../options/signers/compare-key.ts';
import { fingerprint } from '../../src/base/fingerprint.ts';
import { didKeyOf } from '../../src/credential/keys/did-key.ts';
import { makeSigner } from '../support/attest.js';

const [desk, other] = ['desk', 'other'].map(makeSigner);

function spellingsOf({ issuer, publicKey }) {
  const spelled = (encoding) => Buffer.from(publicKey).toString(encoding);
  const jwk = { kty: 'OKP', crv: 'Ed25519', x: spelled('base64url') };
  const pem = createPublicKey({ key: jwk, format: 'jwk' }).export({ type: 'spki', format: 'pem' });
  const didKeys = Object.values(didKeyOf(publicKey));
  return [issuer, pem, ...didKeys, ...['hex', 'base64', 'base64url'].map(spelled)];
}

test('a pasted key matches in every usual spelling, and another key in none', () => {
  for (const issuer of [desk.issuer, didKeyOf(desk.publicKey).did]) {
    for (const text of [...spellingsOf(desk), ` ${fingerprint(issuer).toUpperCase()}\n`])
      assert.equal(isSignersKey(issuer, text), true, text);
    for (const text of [...spellingsOf(other), '', 'z', fingerprint(issuer).slice(0, 9)])
      assert.equal(isSignersKey(issuer, text), false, text);
  }
  assert.equal(isSignersKey('did:web:press.example', 'did:web:press.example'), true);
  assert.equal(isSignersKey('did:web:press.example', 'did:web:press.example.net'), false);
});

test('a bare key is shown as its publisher gives it', () => {
  assert.equal(publishedForm(desk.issuer), Buffer.from(desk.publicKey).toString('base64'));
  assert.equal(publishedForm('did:web:press.example'), 'did:web:press.example');
});
