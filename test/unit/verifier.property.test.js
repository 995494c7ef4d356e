import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import fc from 'fast-check';
import { examine } from '../../src/credential/examine.ts';
import { asCredential, asRecord } from '../../src/credential/export.ts';
import { verify } from '../../src/credential/index.ts';
import { Malformed } from '../../src/credential/malformed.ts';
import { decodeCbor } from '../../src/credential/input/cbor.ts';
import { hasRoundedNumber, parseJson } from '../../src/credential/input/json.ts';
import { parseProof, ProofError } from '../../src/credential/timestamp/proof.ts';
import { attest, jsonBytes, makeSigner, sha256 } from '../support/attest.js';
import { ipld, text } from '../support/ipld.js';
import { checkProperty } from '../support/property.js';
import { append, inBlock, pendingAt, proofOf, stampAt } from '../support/timestamps.js';

const signer = makeSigner('desk');
const key = sha256('key');
const stamp = stampAt('https://calendar.example');

const attestations = fc
  .record({
    value: ipld,
    attribute: text,
    key: fc.constantFrom(undefined, key),
    opened: fc.boolean(),
    stamp: fc.constantFrom(undefined, stamp),
  })
  .map((fields) => ({ fields, made: attest(signer, fields) }));

const SYNTAX = [...'{}[]":,\\\n '].map((character) => character.charCodeAt(0));
const edits = fc.array(
  fc.record({
    at: fc.nat(),
    remove: fc.nat(2),
    insert: fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...SYNTAX)), { maxLength: 2 }),
  }),
  { minLength: 1, maxLength: 3 },
);

function mutate(bytes, changes) {
  const result = [...bytes];
  for (const { at, remove, insert } of changes)
    result.splice(at % (result.length + 1), remove, ...insert);
  return Uint8Array.from(result);
}

/** Compared as DAG-CBOR, which tells every IPLD value from every other. */
const encoded = (value) => Buffer.from(dagCbor.encode(value)).toString('hex');
const gist = ({ status, reason, issuer, claims }) => [status, reason, issuer, encoded(claims)];

function attempt(parse, expectedError) {
  try {
    return { value: parse() };
  } catch (error) {
    assert.ok(error instanceof expectedError, error);
    return { code: error.code };
  }
}

test('every export, imported again, gives the same claims and status', () =>
  checkProperty(
    fc.asyncProperty(attestations, fc.constantFrom([], [key]), async ({ fields, made }, keys) => {
      const { record: served } = made;
      for (const original of [served, made.bytes]) {
        const { verdict, identity, details } = await examine(original, { keys });
        const sealed = fields.key && !fields.opened && keys.length === 0;
        assert.equal(
          encoded(verdict.claims.map(({ value }) => value)),
          encoded(sealed ? [] : [fields.value]),
        );

        const credential = asCredential(original);
        const withEvidence = jsonBytes(asCredential(original, { evidence: true }));
        const opened = asCredential(original, { openWith: keys });
        for (const again of [
          credential,
          [credential],
          { verifiableCredential: [opened] },
          withEvidence,
          asRecord(withEvidence),
        ]) {
          assert.deepEqual((await verify(again, { keys })).map(gist), [gist(verdict)]);
        }
        if (original === served && !fields.opened)
          assert.deepEqual(asRecord(withEvidence), original);
        const record = await examine(asRecord(withEvidence));
        assert.deepEqual(
          [record.identity, record.details.timestamp],
          [identity, details.timestamp],
        );
      }
    }),
  ));

test('no mutation of a credential or record verifies with other content', () =>
  checkProperty(
    fc.asyncProperty(attestations, edits, async ({ made }, changes) => {
      const [original] = await verify(made.bytes, { keys: [key] });
      for (const bytes of [made.bytes, made.record, jsonBytes([made.credential])]) {
        const verdicts = await verify(mutate(bytes, changes), { keys: [key] });
        assert.ok(verdicts.length > 0);
        for (const verdict of verdicts) {
          assert.doesNotMatch(verdict.message, /could not be read:/);
          if (verdict.status === 'verified') assert.deepEqual(gist(verdict), gist(original));
          else assert.deepEqual(verdict.claims, []);
        }
      }
    }),
    300,
  ));

test('any input gives verdicts, and the same ones however it is chunked', () => {
  const { bytes, record } = attest(signer);
  const words = [
    '{"verifiableCredential":',
    '{"a":',
    '{"@context"',
    'eyJhbGciOiJ9.e30.',
    '“',
    ...'{}[]",\\\n e',
  ];
  const fragment = fc.oneof(
    fc.constantFrom(bytes, record, Buffer.of(0x83)),
    fc.constantFrom(...words).map((word) => Buffer.from(word)),
    fc.nat(bytes.length).map((length) => bytes.subarray(0, length)),
    fc.uint8Array(),
  );
  return checkProperty(
    fc.asyncProperty(
      fc.array(fragment, { maxLength: 12 }),
      fc.integer({ min: 1, max: 400 }),
      async (fragments, size) => {
        const input = Buffer.concat(fragments);
        async function* chunks() {
          for (let at = 0; at < input.length; at += size) yield input.subarray(at, at + size);
        }
        const verdicts = await verify(input);
        assert.ok(verdicts.length > 0);
        for (const { message } of verdicts) assert.doesNotMatch(message, /could not be read:/);
        assert.deepEqual(await verify(chunks()), verdicts);
      },
    ),
    300,
  );
});

test('a lone credential, damaged or not, gets the verdict that a stream of it gets', () =>
  checkProperty(
    fc.asyncProperty(attestations, edits, async ({ made }, changes) => {
      const bytes = mutate(made.bytes, changes);
      assert.deepEqual(await verify(bytes), await verify(new Blob([bytes])));
    }),
    300,
  ));

test('the JSON reader agrees with JSON.parse, and finds any repeated key', () =>
  checkProperty(
    fc.property(fc.json(), text, edits, (json, name, changes) => {
      assert.deepEqual(parseJson(json), JSON.parse(json));
      assert.equal(hasRoundedNumber(json), false);
      const member = `${JSON.stringify(name)}:${json}`;
      assert.equal(
        attempt(() => parseJson(`[{${member},${member}}]`), Malformed).code,
        'duplicate-key',
      );
      const mutated = Buffer.from(mutate(Buffer.from(json), changes)).toString();
      const { value, code } = attempt(() => parseJson(mutated), Malformed);
      if (!code) assert.deepEqual(value, JSON.parse(mutated));
    }),
    300,
  ));

test('the CBOR reader reads every IPLD value, and no other bytes as the same', () =>
  checkProperty(
    fc.property(ipld, edits, (value, changes) => {
      const bytes = dagCbor.encode(value);
      assert.equal(encoded(decodeCbor(bytes)), encoded(value));
      const mutated = Buffer.from(mutate(bytes, changes));
      const read = attempt(() => decodeCbor(mutated), Malformed);
      // A whole float reads as the number that an integer does. Hashing tells them apart.
      if (!read.code && !mutated.includes(0xfb))
        assert.equal(encoded(read.value), mutated.toString('hex'));
    }),
    500,
  ));

test('no mutation of a timestamp proof reaches the same root from another digest', () => {
  const bytes = proofOf(
    sha256('x'),
    append('nonce'),
    [0x08, 0xff],
    pendingAt('https://a.example'),
    [0x03, 0x08],
    inBlock(300),
  );
  const original = parseProof(bytes);
  return checkProperty(
    fc.property(edits, (changes) => {
      const { value: proof } = attempt(() => parseProof(mutate(bytes, changes)), ProofError);
      const sameRoot = proof?.leaves.some(
        ({ commitment }) => encoded(commitment) === encoded(original.leaves[1].commitment),
      );
      if (sameRoot) assert.deepEqual(proof.digest, original.digest);
    }),
    1000,
  );
});
