import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { Point, verifyAsync } from '@noble/ed25519';
import { isWeakKey, verifyEd25519, verifyWithNoble } from '../../src/credential/keys/ed25519.ts';
import { answerChecks, checkOver } from '../../src/messaging/signature-thread.ts';
import { makeSigner } from '../support/attest.js';

const { n: ORDER, p: PRIME } = Point.CURVE();
const TORSION = ED25519_TORSION_SUBGROUP.map((hex) => Point.fromHex(hex));
const SECRET = 0x1234_5678_9abc_def1n;

const toBytes = (number) => Buffer.from(number.toString(16).padStart(64, '0'), 'hex').reverse();
const toNumber = (bytes) => BigInt(`0x${Buffer.from(bytes).reverse().toString('hex')}`);

/** Signs as RFC 8032 does, but with a chosen nonce and small-order points added to A and R. */
function craft(text, { onKey = Point.ZERO, onR = Point.ZERO, nonce = 77n, extraS = 0n } = {}) {
  const message = Buffer.from(text);
  const key = Point.BASE.multiply(SECRET).add(onKey).toBytes();
  const r = Point.BASE.multiply(nonce, false).add(onR).toBytes();
  const k = toNumber(createHash('sha512').update(r).update(key).update(message).digest());
  return [key, message, Buffer.concat([r, toBytes(((nonce + k * SECRET) % ORDER) + extraS)])];
}

async function assertBothPaths(expected, ...call) {
  assert.deepEqual([await verifyEd25519(...call), verifyWithNoble(...call)], [expected, expected]);
}

test('both paths accept an honest signature, and no flipped bit of it', async () => {
  const { publicKey, sign } = makeSigner('honest');
  const message = Buffer.from('message');
  await assertBothPaths(true, ...craft('message'));
  await assertBothPaths(true, publicKey, message, sign(message));
  await assertBothPaths(false, publicKey, Buffer.from('massage'), sign(message));
  for (let bit = 7; bit < 512; bit += 24) {
    const signature = sign(message);
    signature[bit >> 3] ^= 1 << (bit & 7);
    await assertBothPaths(false, publicKey, message, signature);
  }
});

test('both paths refuse a mixed-order key or R, which the cofactor would hide', async () => {
  for (const [index, point] of TORSION.filter((point) => !point.is0()).entries()) {
    for (const twist of [{ onKey: point }, { onR: point }, { onKey: point, onR: point }]) {
      const [key, message, signature] = craft(`message ${index}`, twist);
      assert.ok(await verifyAsync(signature, message, key));
      await assertBothPaths(false, key, message, signature);
    }
  }
});

test('both paths refuse an unreduced S, a neutral R and wrong lengths', async () => {
  await assertBothPaths(false, ...craft('message', { extraS: ORDER }));
  await assertBothPaths(false, ...craft('message', { nonce: 0n }));
  const [key, message, signature] = craft('message');
  await assertBothPaths(false, key.subarray(1), message, signature);
  await assertBothPaths(false, key, message, Buffer.concat([signature, Buffer.of(0)]));
});

test('every spelling of a small-order key is weak', async () => {
  const sign = 1n << 255n;
  const unusual = [
    PRIME,
    PRIME + 1n,
    PRIME + sign,
    PRIME + 1n + sign,
    1n + sign,
    PRIME - 1n + sign,
  ];
  for (const key of [...TORSION.map((point) => point.toBytes()), ...unusual.map(toBytes)]) {
    assert.ok(isWeakKey(key));
    const signature = Buffer.concat([Point.BASE.toBytes(), toBytes(1n)]);
    await assertBothPaths(false, key, Buffer.from('anything'), signature);
  }
  assert.equal(isWeakKey(makeSigner().publicKey), false);
});

test('noble takes over where WebCrypto has no Ed25519', async (t) => {
  const refusal = t.mock.method(crypto.subtle, 'importKey', () => Promise.reject(new Error('No')));
  const { publicKey, sign } = makeSigner();
  const message = Buffer.from('message');
  assert.equal(await verifyEd25519(publicKey, message, sign(message)), true);
  assert.equal(await verifyEd25519(publicKey, message, sign(Buffer.of())), false);
  assert.equal(refusal.mock.callCount(), 1);
});

/** Overlapping checks by two signers, of messages of many lengths. Every third one is forged. */
async function assertMixedChecks(check) {
  const signers = [makeSigner('left'), makeSigner('right')];
  const expected = Array.from({ length: 30 }, (_, index) => index % 3 > 0);
  const verdicts = expected.map((isHonest, index) => {
    const { publicKey, sign } = signers[index % 2];
    const message = Buffer.alloc(index, index);
    return verifyEd25519(publicKey, message, sign(isHonest ? message : Buffer.of(255)), check);
  });
  assert.deepEqual(await Promise.all(verdicts), expected);
}

test('a lent thread answers each check for itself', async (t) => {
  const { port1, port2 } = new MessageChannel();
  t.after(() => port1.close());
  answerChecks(port1);
  const [answers, checks] = [
    t.mock.method(port1, 'postMessage'),
    t.mock.method(crypto.subtle, 'verify'),
  ];
  await assertMixedChecks(checkOver(port2));
  assert.equal(answers.mock.calls.flatMap(({ arguments: [{ holds }] }) => holds).length, 30);
  assert.equal(checks.mock.callCount(), 30);
});

test('when the lent thread is silent, the checks are made without it from then on', async (t) => {
  const { port1, port2 } = new MessageChannel();
  t.after(() => port1.close());
  const questions = t.mock.method(port2, 'postMessage');
  const check = checkOver(port2, 1);
  await assertMixedChecks(check);
  const asked = questions.mock.callCount();
  assert.ok(asked > 0);
  await assertMixedChecks(check);
  assert.equal(questions.mock.callCount(), asked);
});
