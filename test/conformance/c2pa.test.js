import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verify } from '../../src/credential/index.ts';
import { fileCid } from '../support/attest.js';
import { readVector, readVectorJson, skip } from '../support/vectors.js';

const read = (name) => readVector(`c2pa/${name}`);
const text = (name) => new TextDecoder().decode(read(`trust/${name}`));

const trustLists = skip || [
  {
    name: 'test',
    kind: 'own',
    signerAnchors: text('test-roots-c2pa-rs.pem') + text('test-root-microsoft.pem'),
  },
  {
    name: 'interim',
    kind: 'interim',
    signerAnchors: text('interim-anchors.pem'),
    allowedSigners: text('interim-allowed.pem'),
    keyUsages: text('interim-store.cfg'),
  },
  {
    name: 'official',
    kind: 'official',
    signerAnchors: text('C2PA-TRUST-LIST.pem'),
    timestampAnchors: text('C2PA-TSA-TRUST-LIST.pem'),
  },
];

function reasonFor({ manifest, signature, binding, expired, sdkFailures }) {
  if (manifest === 'none') return 'not-a-credential';
  if (manifest === 'remote') return 'remote-manifest';
  if (signature === 'fail')
    return sdkFailures.includes('claimSignature.mismatch') ? 'bad-signature' : 'content-mismatch';
  if (binding !== 'pass') return binding === 'fail' ? 'file-mismatch' : 'needs-file';
  return expired ? 'certificate-expired' : undefined;
}

for (const expected of skip ? [] : readVectorJson('c2pa/expected.json')) {
  test(`Content Credentials: ${expected.file}`, async (t) => {
    const fetch = t.mock.method(globalThis, 'fetch', () => assert.fail('fetched'));
    const bytes = read(expected.file);
    const [verdict, ...others] = await verify(bytes, { trustLists });
    assert.deepEqual([verdict.reason, others], [reasonFor(expected), []]);
    assert.equal(fetch.mock.callCount(), 0);
    if (expected.manifest !== 'present') return;

    const { checks, signer, subjects, claims } = verdict;
    assert.equal(checks.signature, expected.signature);
    assert.equal(checks.binding, expected.binding ?? 'unknown');
    assert.deepEqual(subjects, expected.binding ? [`urn:cid:${fileCid(bytes)}`] : []);
    assert.equal(signer.name, expected.signer);
    if (expected.signature === 'fail' || expected.binding === 'fail')
      return assert.deepEqual(claims, []);

    const valueOf = (name) => claims.find(({ attribute }) => attribute === name)?.value;
    assert.equal(signer.list, expected.trustList ?? undefined);
    assert.equal(valueOf('ai_generated') ?? false, expected.aiSourceType);
    assert.equal(valueOf('ingredients')?.length ?? 0, expected.ingredients);
    const isBroken = verdict.warnings.some(({ code }) => code === 'broken-ingredient');
    assert.equal(isBroken, /ingredient has a broken/.test(expected.note));
    if (verdict.status === 'verified')
      assert.equal((await verify(bytes))[0].reason, 'issuer-unconfirmed');
  });
}

test('a published sidecar matches its own picture alone', { skip }, async () => {
  const against = async (name) =>
    (await verify(read('cloud_manifest.c2pa'), { trustLists, file: read(name) }))[0];
  assert.equal((await against('cloud.jpg')).status, 'verified');
  assert.equal((await against('adobe-20220124-C.jpg')).reason, 'file-mismatch');
});

test('an identity that cannot be checked offline is only a warning', { skip }, async () => {
  const [{ status, checks, warnings }] = await verify(read('cloudscape-ACA-Cr.jpeg'), {
    trustLists,
  });
  assert.deepEqual([status, checks.timestamp], ['verified', 'pass']);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['identity-unchecked'],
  );
});

test('the timestamp of a version 1 claim is not taken as proof', { skip }, async () => {
  const [{ checks }] = await verify(read('adobe-20220124-C.jpg'), { trustLists });
  assert.equal(checks.timestamp, 'unknown');
});
