import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import { signAttestation } from '../../src/credential/formats/authattr/sign.ts';
import { verify } from '../../src/credential/index.ts';
import { attest, fileCid, jsonBytes, makeKey, makeSigner } from '../support/attest.js';

const signer = makeSigner('author');
const time = '2025-03-01T12:00:00.000Z';
const statement = { subject: fileCid('a'), attribute: 'about', value: 'A', time: new Date(time) };

const VALUES = [
  'Kiel – 港',
  0,
  -1.5,
  true,
  null,
  2n ** 60n,
  new Uint8Array(50),
  { of: [fileCid('b')] },
];

test('both forms equal those of the tests’ own signer', async () => {
  for (const value of VALUES) {
    const { credential, record } = await signAttestation({ ...statement, value }, signer);
    const expected = attest(signer, { ...statement, value, time });
    assert.deepEqual(credential, expected.credential);
    assert.deepEqual(record, expected.record);
  }
});

test('a sealed value is signed as its plaintext, and opens only with its key', async () => {
  const sealWith = makeKey();
  const secret = { ...statement, value: 'W. Example', sealWith };
  const { credential, record } = await signAttestation(secret, signer);
  const expected = attest(signer, { ...secret, time, key: sealWith });
  assert.deepEqual(credential.proof, expected.credential.proof);

  for (const bytes of [jsonBytes(credential), record]) {
    assert.ok(!Buffer.from(bytes).includes('W. Example'));
    assert.equal((await verify(bytes, { keys: [makeKey()] }))[0].reason, 'needs-key');
    const [{ status, claims }] = await verify(bytes, { keys: [sealWith] });
    assert.deepEqual([status, claims[0].value], ['verified', 'W. Example']);
  }
  const again = await signAttestation(secret, signer);
  const nonceOf = (bytes) => dagCbor.decode(bytes).attestation.value.subarray(0, 24);
  assert.notDeepEqual(nonceOf(again.record), nonceOf(record));
});

test('what could not be read back as it was given is not signed', async () => {
  const deep = Array.from({ length: 200 }).reduce((inner) => [inner], 0);
  for (const fault of [
    { attribute: '' },
    { attribute: '\ud800' },
    { time: new Date(NaN) },
    { value: undefined },
    { value: NaN },
    { value: deep },
    { value: { cut: ['\ud83d'] } },
    { sealWith: new Uint8Array(31) },
  ]) {
    await assert.rejects(signAttestation({ ...statement, ...fault }, signer), {
      code: 'bad-statement',
    });
  }
});
