import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { createVerifyCryptosuite } from '@digitalbazaar/eddsa-jcs-2022-cryptosuite';
import { cryptosuite as eddsaRdfc } from '@digitalbazaar/eddsa-rdfc-2022-cryptosuite';
import * as vc from '@digitalbazaar/vc';
import { base58btc } from 'multiformats/bases/base58';
import { checkProofs } from '../../src/credential/formats/w3c/data-integrity/check-proofs.ts';
import { addProof } from '../../src/credential/formats/w3c/data-integrity/sign.ts';
import { didKeyOf } from '../../src/credential/keys/did-key.ts';
import { environmentOf } from '../../src/credential/online/environment.ts';
import {
  createIssuer,
  documentLoaderFor,
  draft,
  EXAMPLES,
  issue,
  signingSuite,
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

const ED25519_2020 = 'https://w3id.org/security/suites/ed25519-2020/v1';
const RDFC = { suite: 'eddsa-rdfc-2022' };
const issuer = createIssuer();
const stranger = createIssuer();

for (const [suite, type] of [
  ['eddsa-jcs-2022', 'Ed25519'],
  ['eddsa-rdfc-2022', 'Ed25519'],
  ['ecdsa-jcs-2019', 'P-256'],
  ['ecdsa-jcs-2019', 'P-384'],
  ['ecdsa-rdfc-2019', 'P-256'],
  ['ecdsa-rdfc-2019', 'P-384'],
  ['Ed25519Signature2020', 'Ed25519'],
]) {
  test(`${suite} with ${type}, as issued by @digitalbazaar/vc`, async () => {
    const signer = createIssuer({ type });
    // Several blank nodes, whose labels depend on the hash that canonicalisation uses.
    const desks = ['Arts', 'City', 'Foreign', 'Sport', 'Video'].map((desk) => ({ desk }));
    const credential = await vc.issue({
      credential: draft(signer, { credentialSubject: { role: 'Editor', desks } }),
      suite: signingSuite(signer, suite),
      documentLoader: documentLoaderFor(),
    });

    const examination = await expectVerified(credential);
    assert.equal(examination.verdict.format, 'data-integrity');
    assert.equal(examination.verdict.issuer, signer.id);
    assert.equal(claimsIn(examination).role, 'Editor');
    assert.deepEqual(
      claimsIn(examination).desks.toSorted((a, b) => a.desk.localeCompare(b.desk)),
      desks,
    );

    for (const change of [
      (copy) => (copy.credentialSubject.role = 'Owner'),
      (copy) => (copy.proof.created = '2020-01-01T00:00:00Z'),
      (copy) => (copy.proof.proofValue = 'z111'),
      (copy) => delete copy.proof.proofValue,
    ]) {
      const { verdict, details } = await expectReason(edited(credential, change), 'bad-signature');
      assert.deepEqual([verdict.checks.signature, verdict.checks.issuer], ['fail', 'pass']);
      assert.deepEqual(verdict.claims, []);
      assert.equal(details.name, undefined);
    }
  });
}

test('Ed25519Signature2018 on data model 1.1', async () => {
  const credential = await issue(
    issuer,
    {
      '@context': [V1, 'https://www.w3.org/2018/credentials/examples/v1'],
      type: 'VerifiableCredential',
      issuer: issuer.id,
      issuanceDate: '2020-01-01T00:00:00Z',
      credentialSubject: { id: 'did:example:ada', alumniOf: 'Night school' },
    },
    { suite: 'Ed25519Signature2018' },
  );
  assert.deepEqual(claimsIn(await expectVerified(credential)), { alumniOf: 'Night school' });
  await expectReason(
    edited(credential, (copy) => (copy.credentialSubject.alumniOf = 'Oxford')),
    'bad-signature',
  );
  const header = Buffer.from('{"alg":"none"}').toString('base64url');
  await expectReason(
    edited(credential, ({ proof }) => (proof.jws = proof.jws.replace(/^[^.]*/, header))),
    'bad-signature',
  );
});

test('a suite takes only the keys that it is defined for', async () => {
  const p256 = createIssuer({ type: 'P-256' });
  await expectReason(await issue({ ...p256, type: 'Ed25519' }), 'bad-signature');
});

test('a key that anyone can sign with is refused', async () => {
  const neutral = Uint8Array.of(1, ...new Uint8Array(31));
  const { did, verificationMethod } = didKeyOf(neutral);
  const credential = await issue({ ...issuer, id: did, keyId: verificationMethod });
  credential.proof.proofValue = base58btc.encode(Uint8Array.of(...neutral, ...new Uint8Array(32)));
  await expectReason(credential, 'weak-key');
});

test('another kind of proof is named, and the credential is filed but claims nothing', async () => {
  const proof = {
    type: 'DataIntegrityProof',
    cryptosuite: 'mldsa44-rdfc-2024',
    proofValue: 'u2V0',
  };
  const examination = await expectReason(
    draft(issuer, { proof, name: 'Planted' }),
    'unsupported-proof',
    { message: /mldsa44-rdfc-2024/ },
  );
  assert.deepEqual(examination.verdict.subjects, ['did:example:reporter']);
  assert.deepEqual(examination.verdict.claims, []);
  assert.notEqual(examination.identity, '');
  // The title is kept apart from all that is signed, for views to show as unconfirmed.
  const { statedName, ...details } = examination.details;
  assert.deepEqual(statedName, { '': 'Planted' });
  assert.doesNotMatch(JSON.stringify([details, examination.matchable()]), /Planted|Photographer/);
  await expectReason(draft(issuer), 'no-proof');
});

for (const suite of ['eddsa-jcs-2022', 'eddsa-rdfc-2022']) {
  test(`${suite}: a proof made for another purpose is no assertion`, async () => {
    const credential = await issue(issuer, draft(issuer), { suite, purpose: 'authentication' });
    const { verdict } = await expectReason(credential, 'issuer-mismatch', {
      message: /"authentication"/,
    });
    assert.equal(verdict.checks.signature, 'pass');
  });

  test(`${suite}: a proof's own expiry counts`, async () => {
    const proof = { expires: '2025-01-01T00:00:00Z' };
    const { details } = await expectReason(
      await issue(issuer, draft(issuer), { suite, proof }),
      'expired',
    );
    assert.equal(details.validUntil, proof.expires);
  });

  test(`${suite}: each link of a chain needs the one before`, async () => {
    const first = await issue(stranger, draft(issuer), {
      suite,
      proof: { id: 'urn:example:first' },
    });
    const options = { suite, proof: { previousProof: 'urn:example:first' } };
    // By the specification, the earlier proofs are signed as the document's `proof` list.
    const { proof: earlier, ...document } = first;
    const signer = signingSuite(issuer, suite);
    Object.assign(signer, { proof: options.proof });
    const second = await signer.createProof({
      document: { ...document, proof: [earlier] },
      purpose: new vc.CredentialIssuancePurpose(),
      proofSet: [],
      documentLoader: documentLoaderFor(),
    });
    const chain = { ...document, proof: [earlier, second] };

    assert.equal((await expectVerified(chain)).matchable().proof, undefined);
    await expectReason({ ...document, proof: second }, 'bad-signature', {
      message: /urn:example:first/,
    });
    const swapped = await issue(createIssuer(), document, {
      suite,
      proof: { id: 'urn:example:first' },
    });
    await expectReason({ ...document, proof: [swapped.proof, second] }, 'bad-signature');
  });
}

test('a set needs every proof to hold, and one to be the issuer’s', async () => {
  const own = await issue(issuer, draft(issuer), RDFC);
  const both = await issue(stranger, own);
  assert.ok(warningIn(await expectVerified(both), 'other-signer'));
  await expectReason({ ...both, proof: both.proof[1] }, 'issuer-mismatch');

  const broken = edited(both, ({ proof }) => (proof[1].created = '2020-01-01T00:00:00Z'));
  assert.deepEqual((await expectReason(broken, 'bad-signature')).verdict.claims, []);

  const mixed = { ...own, proof: [{ type: 'BbsBlsSignature2020' }, own.proof] };
  assert.equal(claimsIn(await expectReason(mixed, 'unsupported-proof')).role, 'Photographer');
  await expectReason({ ...own, proof: Array(9).fill(own.proof) }, 'too-large');
});

test('a stranger’s proof does not stand in for the issuer’s that could not be checked', async () => {
  const web = createIssuer({ id: 'did:web:press.example' });
  const forged = edited(await issue(web), (copy) => (copy.credentialSubject.role = 'Planted'));
  const { verdict } = await expectReason(await issue(stranger, forged), 'issuer-unconfirmed');
  assert.deepEqual(verdict.claims, []);
});

test('JCS: a context may be appended, and is then unsigned; none may be changed', async () => {
  const credential = await issue(issuer);
  const appended = await expectVerified({
    ...credential,
    '@context': [V2, EXAMPLES, ED25519_2020],
  });
  assert.deepEqual(appended.verdict.unsigned, ['@context.2']);
  assert.deepEqual(appended.matchable()['@context'], [V2, EXAMPLES]);
  const { verdict } = await expectReason(
    { ...credential, '@context': [V2, { '@vocab': 'urn:x:' }] },
    'bad-signature',
  );
  assert.equal(verdict.checks.signature, 'fail');
});

test('every check is made even when another fails', async () => {
  const credential = await issue(
    stranger,
    draft(issuer, { validUntil: '2025-01-01T00:00:00Z', evidence: {} }),
  );
  assert.deepEqual((await judge(credential)).verdict.checks, {
    model: 'fail',
    signature: 'pass',
    issuer: 'fail',
    validity: 'fail',
    revocation: 'none',
    timestamp: 'none',
    binding: 'none',
  });
});

test('identity ignores layout and options, and tells apart copies that differ', async () => {
  const credential = await issue(issuer);
  const { identity } = await judge(credential);
  const reordered = Object.fromEntries(Object.entries(credential).reverse());
  assert.equal((await judge(reordered, { now: new Date(0) })).identity, identity);
  assert.notEqual((await judge({ ...credential, proof: undefined })).identity, identity);
});

test('@digitalbazaar/vc accepts our holder proof over its credentials, until anything changes', async () => {
  const holder = createIssuer();
  const { did, verificationMethod } = didKeyOf(Buffer.from(holder.jwk.x, 'base64url'));
  const asked = { challenge: 'once', domain: 'https://newsroom.example' };
  const presentation = await addProof(
    {
      '@context': [V2],
      type: ['VerifiablePresentation'],
      holder: did,
      verifiableCredential: [await issue(issuer), await issue(issuer, draft(issuer), RDFC)],
    },
    { verificationMethod, proofPurpose: 'authentication', ...asked },
    holder.sign,
  );
  const documentLoader = documentLoaderFor(
    Object.fromEntries(
      [issuer, holder].flatMap(({ id, keyId, document }) => [
        [id, { ...document, authentication: [keyId] }],
        [keyId, { '@context': document['@context'][1], ...document.verificationMethod[0] }],
      ]),
    ),
  );
  const suite = [createVerifyCryptosuite(), eddsaRdfc].map(
    (cryptosuite) => new DataIntegrityProof({ cryptosuite }),
  );
  const theirs = (given) =>
    vc.verify({ presentation: structuredClone(given), suite, documentLoader, ...asked });
  const ours = (given) =>
    checkProofs(given, { controller: did, purpose: 'authentication' }, environmentOf({}));

  assert.equal((await theirs(presentation)).verified, true);
  const { problems, signed } = await ours(presentation);
  assert.deepEqual([problems, signed.options.challenge], [[], 'once']);

  const shortened = edited(presentation, (copy) => copy.verifiableCredential.pop());
  assert.equal((await theirs(shortened)).verified, false);
  assert.equal((await ours(shortened)).signature, 'fail');
});
