import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addProof } from '../../src/credential/formats/w3c/data-integrity/sign.ts';
import { buildPresentation } from '../../src/presentation/build.ts';
import { examinePresentation } from '../../src/presentation/verify.ts';
import { createChallenge, createChallenges, verifyPresentation } from '../../src/site/index.ts';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';
import { holderProofHolds } from '../support/check-presentation.js';
import { createIssuer, issue, V2 } from '../support/issue-standard.js';

const [subject, other] = [fileCid('photo'), fileCid('other')];
const attestation = attest(makeSigner('desk'), { subject, value: 'Harbour' });
const audience = { challenge: 'fresh', domain: 'https://news.example' };
const signing = { seed: makeKey(), now: new Date() };
const presentation = await buildPresentation([attestation.credential], audience, signing);

test('a presentation verifies only unchanged, and only as it was asked for', async () => {
  const check = (change, input = presentation) =>
    verifyPresentation(input, { ...audience, cids: [`${subject}`], ...change });

  assert.deepEqual(
    (await check()).claims.map(({ value }) => value),
    ['Harbour'],
  );
  assert.equal((await check({ challenge: 'stale' })).reason, 'wrong-challenge');
  assert.equal((await check({ domain: 'https://other.example' })).reason, 'wrong-domain');
  assert.equal((await check({ cids: [`${other}`] })).reason, 'wrong-subject');
  assert.equal((await check({ acceptedIssuers: [] })).reason, 'issuer-not-accepted');
  assert.equal(
    (await check({}, { ...presentation, verifiableCredential: [] })).reason,
    'bad-signature',
  );
});

/** Every copy of `json` with one text changed, or one member removed or added. */
function editsOf(json) {
  if (typeof json !== 'object') return [json.slice(0, -1) + (json.endsWith('1') ? '2' : '1')];
  const rebuild = (entries) =>
    Array.isArray(json) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  const entries = Object.entries(json);
  return [
    rebuild([...entries, ['added', 'urn:example:added']]),
    ...entries.flatMap(([key, value], at) => [
      rebuild(entries.toSpliced(at, 1)),
      ...editsOf(value).map((edit) => rebuild(entries.with(at, [key, edit]))),
    ]),
  ];
}

test('Digital Bazaar’s suite accepts the holder’s proof, and like ours refuses any edit', async () => {
  assert.equal(await holderProofHolds(presentation, audience), true);
  assert.equal(await holderProofHolds(presentation, { ...audience, challenge: 'stale' }), false);
  // The suite lets anyone append a context. It changes no signed JSON, and is listed as unsigned.
  const [appended, ...edits] = editsOf(presentation).sort(
    (a, b) => (b['@context']?.length ?? 0) - (a['@context']?.length ?? 0),
  );
  assert.deepEqual((await verifyPresentation(appended, audience)).presentation.unsigned, [
    '@context.1',
  ]);
  assert.ok(edits.length > 60);
  for (const edit of edits) {
    const text = JSON.stringify(edit);
    assert.equal(await holderProofHolds(edit, audience), false, text);
    assert.equal((await verifyPresentation(edit, audience)).verified, false, text);
  }
});

test('a holder cannot pass off a forgery, nothing at all, or another’s pseudonym', async () => {
  const reasonFor = async (credentials, more) => {
    const signed = await buildPresentation(credentials, audience, signing);
    const result = await verifyPresentation(signed, { ...audience, ...more });
    assert.deepEqual([result.verified, result.claims], [false, []]);
    return result.reason;
  };
  const forged = attestation.credential;
  forged.credentialSubject.value = 'Elsewhere';
  assert.equal(await reasonFor([attestation.credential, forged]), 'content-mismatch');
  assert.equal(await reasonFor([], { cids: [`${subject}`] }), 'no-credentials');
  assert.equal(await reasonFor([], { challenge: undefined }), 'wrong-challenge');

  const { proof, ...unsigned } = presentation;
  const thief = createIssuer();
  const options = { verificationMethod: thief.keyId, proofPurpose: 'authentication', ...audience };
  const stolen = await verifyPresentation(await addProof(unsigned, options, thief.sign), audience);
  assert.deepEqual([stolen.reason, stolen.holder], ['issuer-mismatch', undefined]);
  assert.equal((await verifyPresentation(unsigned, audience)).reason, 'no-proof');
  for (const input of [undefined, '', '[', attestation.credential, 7n])
    assert.equal((await verifyPresentation(input, audience)).presentation.status, 'malformed');
});

test('no challenge looks like a flag', () => {
  for (let count = 0; count < 2000; count++) assert.match(createChallenge(), /^\w[\w-]{42}$/);
});

test('a challenge is redeemed once, and not after it expires or is crowded out', () => {
  let time = 0;
  const challenges = createChallenges({ lifetimeMs: 100, limit: 3, now: () => time });
  const [oldest, used, late] = Array.from({ length: 4 }, () => challenges.issue());
  assert.deepEqual([oldest, used, used, 'invented'].map(challenges.redeem), [
    false,
    true,
    false,
    false,
  ]);
  time = 100;
  assert.equal(challenges.redeem(late), false);
});

test('a holder’s key that rests on a stored answer is said to', async () => {
  const holder = createIssuer({ id: 'did:web:holder.example' });
  const unsigned = { '@context': [V2], type: ['VerifiablePresentation'], holder: holder.id };
  const signed = await issue(holder, unsigned, { purpose: 'authentication', proof: audience });
  const url = 'https://holder.example/.well-known/did.json';
  const keys = { ...holder.document, authentication: [holder.keyId] };
  const body = Buffer.from(JSON.stringify(keys)).toString('base64');
  const answers = [{ name: url, url, body, fetchedAt: '2025-01-02T00:00:00.000Z' }];

  const { verdict } = await examinePresentation(signed, audience, { answers });
  assert.equal(verdict.status, 'verified');
  assert.deepEqual(
    verdict.warnings.map(({ code }) => code),
    ['stored-answer'],
  );
});
