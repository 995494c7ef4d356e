// The JWS code, against jose.
import assert from 'node:assert/strict';
import { createHash, generateKeyPairSync } from 'node:crypto';
import { test } from 'node:test';
import { calculateJwkThumbprint, compactVerify, CompactSign, FlattenedSign } from 'jose';
import jsonld from 'jsonld';
import {
  createIssuer,
  documentLoaderFor,
  draft,
  issueJwt,
  V1,
  V2,
} from '../support/issue-standard.js';
import {
  claimsIn,
  edited,
  expectReason,
  expectVerified,
  judge,
} from '../support/judge-standard.js';

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const didOf = (jwk) => `did:jwk:${encode(jwk)}`;

function keyPair(...kind) {
  const pair = generateKeyPairSync(...kind);
  const jwk = pair.publicKey.export({ format: 'jwk' });
  return { ...pair, jwk, id: didOf(jwk) };
}

const rsa = keyPair('rsa', { modulusLength: 2048 });
const SIGNERS = {
  EdDSA: keyPair('ed25519'),
  ES256: keyPair('ec', { namedCurve: 'P-256' }),
  ES384: keyPair('ec', { namedCurve: 'P-384' }),
  ES512: keyPair('ec', { namedCurve: 'P-521' }),
  RS256: rsa,
  PS256: rsa,
};

function tokenBy({ id, privateKey }, alg, fragment = '0') {
  return new CompactSign(Buffer.from(JSON.stringify(draft({ id }))))
    .setProtectedHeader({ alg, typ: 'vc+jwt', kid: `${id}#${fragment}` })
    .sign(privateKey);
}

async function withJsonWebSignature({ id, privateKey }, alg) {
  const credential = {
    '@context': [V1, 'https://w3id.org/security/suites/jws-2020/v1'],
    type: ['VerifiableCredential'],
    issuer: id,
    issuanceDate: '2024-01-01T00:00:00Z',
    credentialSubject: { id: 'did:example:reporter' },
  };
  const proof = {
    type: 'JsonWebSignature2020',
    verificationMethod: `${id}#0`,
    proofPurpose: 'assertionMethod',
  };
  const hashes = [];
  for (const part of [{ '@context': credential['@context'], ...proof }, credential]) {
    const quads = await jsonld.canonize(part, { documentLoader: documentLoaderFor() });
    hashes.push(createHash('sha256').update(quads).digest());
  }
  const jws = await new FlattenedSign(Buffer.concat(hashes))
    .setProtectedHeader({ alg, b64: false, crit: ['b64'] })
    .sign(privateKey);
  return { ...credential, proof: { ...proof, jws: `${jws.protected}..${jws.signature}` } };
}

const withAlgorithm = (credential, alg) =>
  edited(credential, ({ proof }) => {
    proof.jws = proof.jws.replace(/^[^.]+/, encode({ alg, b64: false, crit: ['b64'] }));
  });

for (const [alg, signer] of Object.entries(SIGNERS)) {
  test(`a token signed with ${alg} holds exactly where jose says so`, async () => {
    const [token, other] = [await tokenBy(signer, alg), await tokenBy(signer, alg)];
    await expectVerified(token);
    const [header, payload, signature] = token.split('.');
    const flipped = Buffer.from(signature, 'base64url').map((byte, at) => byte ^ (at === 9));
    for (const parts of [
      [header, payload, signature],
      [header, other.split('.')[1], signature],
      [header, payload, Buffer.from(flipped).toString('base64url')],
      [header, payload, signature.slice(4)],
    ]) {
      const expected = await compactVerify(parts.join('.'), signer.publicKey).then(
        () => 'pass',
        () => 'fail',
      );
      assert.equal((await judge(parts.join('.'))).verdict.checks.signature, expected);
    }
  });

  test(`JsonWebSignature2020 with ${alg}`, async () => {
    const credential = await withJsonWebSignature(signer, alg);
    await expectVerified(credential);
    await expectReason({ ...credential, issuanceDate: '2023-01-01T00:00:00Z' }, 'bad-signature');
    await expectReason(
      withAlgorithm(credential, alg === 'PS256' ? 'RS256' : 'PS256'),
      'bad-signature',
    );
    await expectReason(withAlgorithm(credential, 'HS256'), 'unsupported-proof', {
      message: /HS256/,
    });
  });

  test(`a did:jwk for ${alg} may name its key by thumbprint`, async () => {
    await expectVerified(await tokenBy(signer, alg, await calculateJwkThumbprint(signer.jwk)));
    await expectReason(await tokenBy(signer, alg, 'another'), 'issuer-mismatch');
  });
}

test('a did:jwk may name its key by that key’s own kid', async () => {
  const signer = { ...SIGNERS.ES256, id: didOf({ ...SIGNERS.ES256.jwk, kid: 'desk' }) };
  await expectVerified(await tokenBy(signer, 'ES256', 'desk'));
});

test('one RSA scheme’s signature does not pass for the other’s', async () => {
  await expectReason(
    issueJwt(createIssuer({ type: 'RSA' }), undefined, { alg: 'PS256' }),
    'bad-signature',
  );
});

test('an RSA key that is short, even or has a trivial exponent is weak', async () => {
  const even = Buffer.from(rsa.jwk.n, 'base64url').map((byte) => byte & 0xfe);
  const short = keyPair('rsa', { modulusLength: 1024 }).jwk;
  for (const change of [
    short,
    { n: Buffer.from(even).toString('base64url') },
    { e: 'AQ' },
    { e: 'Ag' },
  ]) {
    const signer = { ...rsa, id: didOf({ ...rsa.jwk, ...change }) };
    await expectReason(await tokenBy(signer, 'PS256'), 'weak-key');
    await expectReason(await withJsonWebSignature(signer, 'PS256'), 'weak-key');
  }
});

test('members beside "vc" count, and may not contradict it', async () => {
  const issuer = createIssuer();
  const vc = {
    '@context': [V1],
    type: ['VerifiableCredential'],
    credentialSubject: { role: 'Editor' },
  };
  const token = (beside) =>
    issueJwt(issuer, {
      iss: issuer.id,
      sub: 'did:example:reporter',
      nbf: 1_700_000_000,
      vc,
      ...vc,
      ...beside,
    });

  const credentialSubject = { id: 'did:example:reporter', role: 'Editor' };
  const repeated = token({ credentialSubject, issuer: { id: issuer.id } });
  assert.deepEqual(claimsIn(await expectVerified(repeated)), { role: 'Editor' });
  await expectReason(token({ expirationDate: '2024-01-01T00:00:00Z' }), 'expired');
  await expectReason(token({ issuer: 'did:example:other' }), 'issuer-mismatch');
  await expectReason(token({ credentialSubject: { role: 'Owner' } }), 'bad-model', {
    message: /credentialSubject/,
  });
  await expectReason(token({ '@context': [V2] }), 'bad-model');
});
