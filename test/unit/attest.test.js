import assert from 'node:assert/strict';
import { createPrivateKey, createPublicKey, generateKeyPairSync } from 'node:crypto';
import { describe, test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import { signDrafts } from '../../src/attest/draft.ts';
import { fileAttributes, hashFile } from '../../src/attest/file.ts';
import { keyFileOf } from '../../src/attest/key-file.ts';
import { relationDrafts } from '../../src/attest/relations.ts';
import {
  issuerOfSeed,
  newSeed,
  readPem,
  signingKeyOf,
  writePem,
} from '../../src/attest/signing-key.ts';
import { stampAll } from '../../src/attest/stamp.ts';
import { computeCids } from '../../src/credential/binding/cids.ts';
import { parseKey } from '../../src/credential/decryption-key.ts';
import { examine } from '../../src/credential/examine.ts';
import { decrypt } from '../../src/credential/secretbox.ts';
import { parseProof } from '../../src/credential/timestamp/proof.ts';
import { submissionAddresses, submitDigests } from '../../src/credential/timestamp/submit.ts';
import { fileCid, sha256 } from '../support/attest.js';
import { serveCalendar } from '../support/calendar.js';
import { pendingAt } from '../support/timestamps.js';

const key = await signingKeyOf(newSeed());
const subject = `${fileCid('photo')}`;
const sign = async (draft) =>
  (await signDrafts([{ subject, attribute: 'source', ...draft }], key, new Date()))[0];
const pemOf = (type, options, encoding) =>
  generateKeyPairSync(type, options).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
    ...encoding,
  });

describe('signing keys', () => {
  test('go to and from OpenSSL’s PEM', async () => {
    const pem = pemOf('ed25519');
    const seed = readPem(`A comment\r\n${pem.replaceAll('\n', '\r\n')}`);
    assert.equal(writePem(seed), pem);
    const { x } = createPublicKey(createPrivateKey(pem)).export({ format: 'jwk' });
    const publicKey = Buffer.from(x, 'base64url').toString('base64');
    assert.equal(await issuerOfSeed(seed), `urn:authattr:pubkey:${publicKey}`);
  });

  test('are read with the public key after the seed', () => {
    const seed = newSeed();
    const head = Buffer.from('3051020101300506032b657004220420', 'hex');
    const der = Buffer.concat([head, seed, Buffer.from('812100', 'hex'), Buffer.alloc(32)]);
    const pem = `-----BEGIN PRIVATE KEY-----\n${der.toString('base64')}\n-----END PRIVATE KEY-----`;
    assert.deepEqual(readPem(pem), seed);
  });

  test('anything else is refused with its cause', () => {
    const pem = pemOf('ed25519');
    const cases = [
      [pemOf('x25519'), /another kind/],
      [pemOf('ec', { namedCurve: 'P-256' }), /another kind/],
      [pemOf('ed25519', {}, { cipher: 'aes-256-cbc', passphrase: 'secret' }), /encrypted/],
      [createPublicKey(pem).export({ type: 'spki', format: 'pem' }), /public key/],
      [pem.replace(/.{4}\n-----END/, '\n-----END'), /damaged/],
      [pem + pemOf('ed25519'), /several/],
      ['', /not a whole/],
    ];
    for (const [text, message] of cases)
      assert.throws(() => readPem(text), { code: 'bad-signing-key', message });
  });

  test('sign alike where WebCrypto has no Ed25519', async (t) => {
    const [seed, message] = [newSeed(), sha256('message')];
    const expected = await (await signingKeyOf(seed)).sign(message);
    t.mock.method(crypto.subtle, 'importKey', () => Promise.reject(new Error('Unsupported')));
    assert.deepEqual(await (await signingKeyOf(seed)).sign(message), expected);
  });
});

test('a file is proposed under its raw CID, however its stream is cut', async () => {
  const bytes = Buffer.alloc(300_000, 'harbour');
  const { raw, sha256, size } = await computeCids([bytes]);
  const hashed = await hashFile([bytes.subarray(0, 7), bytes.subarray(7)]);
  assert.deepEqual(hashed, { raw, sha256, size });
  assert.deepEqual(fileAttributes(hashed, { name: 'Quay.JPG' }), {
    file_name: 'Quay.JPG',
    media_type: 'image/jpeg',
    file_size: 300_000,
    sha256,
  });
  const typeOf = (file) => fileAttributes(hashed, file).media_type;
  assert.equal(typeOf({ name: 'a.wacz', type: '' }), 'application/wacz');
  assert.equal(typeOf({ name: 'png' }), 'application/octet-stream');
  assert.equal(typeOf({ name: 'a.bin', type: 'video/mp4' }), 'video/mp4');
});

test('a relation is written in both directions, after what was said before', async () => {
  const [a, b, c] = ['a', 'b', 'c'].map(fileCid);
  const relations = [b, c].map((child) => ({
    parent: `${a}`,
    child: `${child}`,
    type: 'redacted',
  }));
  const earlier = async (_, attribute) =>
    attribute === 'children' ? { redacted: [b], related: [c] } : undefined;
  const drafts = await relationDrafts(relations, earlier);
  const expected = [
    { subject: `${b}`, attribute: 'parents', value: { redacted: [a] } },
    { subject: `${a}`, attribute: 'children', value: { redacted: [b, c], related: [c] } },
    { subject: `${c}`, attribute: 'parents', value: { redacted: [a] } },
  ];
  assert.deepEqual(dagCbor.encode(drafts), dagCbor.encode(expected));
  await assert.rejects(
    relationDrafts([{ parent: `${a}`, child: `urn:cid:${a}`, type: 'x' }], earlier),
    {
      code: 'bad-statement',
    },
  );
});

describe('a sealed value', () => {
  const opened = ({ record, sealingKey }) => examine(record, { keys: [sealingKey] });

  test('has its salt in the signed plaintext, and not in the claim', async () => {
    const signed = await sign({ value: 'A. Witness', seal: 'salted' });
    const { value } = dagCbor.decode(signed.record).attestation;
    const { salt, ...rest } = dagCbor.decode(decrypt(value, signed.sealingKey));
    assert.deepEqual([salt.length, rest], [16, { salted_value: 'A. Witness' }]);
    const { verdict, details } = await opened(signed);
    assert.deepEqual([verdict.claims[0].value, details.salted], ['A. Witness', true]);
    assert.equal((await examine(signed.record)).verdict.reason, 'needs-key');
  });

  test('has another id each time only if it is salted', async () => {
    const idsOf = async (seal) => {
      const draft = { subject, attribute: 'source', value: 'A. Witness', seal };
      const signed = await signDrafts([draft, draft], key, new Date());
      assert.notDeepEqual(signed[0].sealingKey, signed[1].sealingKey);
      return new Set(signed.map(({ credential }) => credential.id)).size;
    };
    assert.deepEqual([await idsOf('salted'), await idsOf('unsalted')], [2, 1]);
  });

  test('that only looks salted comes back whole', async () => {
    const value = { salt: new Uint8Array(16), salted_value: 'inner' };
    for (const seal of [undefined, 'unsalted', 'salted']) {
      const { record, sealingKey } = await sign({ value, seal });
      const { verdict } = await examine(record, { keys: sealingKey ? [sealingKey] : [] });
      assert.deepEqual(verdict.claims[0].value, value);
    }
  });

  test('has a key file that is read back, whatever its attribute', () => {
    const secret = newSeed();
    const { name, bytes } = keyFileOf(`urn:cid:${subject}`, 'source_name', secret);
    assert.deepEqual(parseKey(bytes, name), {
      key: secret,
      cid: subject,
      attribute: 'source_name',
    });
    assert.equal(keyFileOf(subject, '../a\\b:\n', secret).name, `${subject}_..-a-b--.key`);
  });
});

describe('timestamps', () => {
  async function calendars(t, count) {
    const servers = await Promise.all(Array.from({ length: count }, serveCalendar));
    t.after(() => Promise.all(servers.map(({ close }) => close())));
    return [{ fetch, calendars: servers.map(({ origin }) => origin) }, ...servers];
  }

  test('a batch is one tree, and one nonced digest for each calendar', async (t) => {
    const [options, first, second] = await calendars(t, 2);
    const digests = Array.from({ length: 11 }, (_, index) => sha256(`leaf ${index}`));
    const { proofs, failures } = await submitDigests(digests, options);
    assert.deepEqual([failures, first.digests.length, second.digests.length], [[], 1, 1]);
    assert.notDeepEqual(first.digests, second.digests);
    const expected = [first, second].map(({ origin, digests: [sent] }) => [
      origin,
      Buffer.from(sha256(Buffer.concat([sent, Buffer.from('second')]))),
    ]);
    for (const [index, bytes] of proofs.entries()) {
      const { digest, leaves } = parseProof(bytes);
      assert.deepEqual(Buffer.from(digest), Buffer.from(digests[index]));
      assert.deepEqual(
        leaves.map((leaf) => [leaf.uri, Buffer.from(leaf.commitment)]),
        expected,
      );
    }
  });

  test('a proof holds nothing by which to know its neighbour', async (t) => {
    const [options] = await calendars(t, 1);
    const digests = [sha256('mine'), sha256('yours')];
    const neighbourIn = async () => {
      const [proof] = (await submitDigests(digests, options)).proofs;
      assert.ok(!Buffer.from(proof).includes(digests[1]));
      // After the leaf's own nonce and hash comes the neighbour's hash.
      const step = parseProof(proof).leaves[0].route[2];
      assert.equal(step.length, 34);
      return step;
    };
    assert.notDeepEqual(await neighbourIn(), await neighbourIn());
  });

  test('a calendar that fails is named, and the others still count', async (t) => {
    const [options, good, ...bad] = await calendars(t, 5);
    const replies = [
      { status: 500 },
      { body: '<html>' },
      { body: Buffer.alloc(5000) },
      { body: pendingAt('https://calendar.invalid') },
    ];
    bad.forEach((calendar, index) => (calendar.reply = replies[index]));
    const { record } = await sign({ value: 1 });
    const { stamped, failures } = await stampAll([record], {
      ...options,
      allowed: options.calendars,
    });
    assert.equal(failures.length, 4);
    bad.forEach(({ origin }, index) => assert.ok(failures[index].includes(new URL(origin).host)));
    const { verdict, details } = await examine(stamped[0], { calendars: [good.origin] });
    assert.deepEqual([verdict.status, details.timestamp.state], ['verified', 'pending']);

    good.reply = { status: 500 };
    const none = await stampAll([record], { ...options, allowed: options.calendars });
    assert.deepEqual([none.stamped, none.failures.length], [undefined, 5]);
  });

  test('digests go only where the allowed calendars lead', () => {
    assert.equal(submissionAddresses().length, 4);
    assert.deepEqual(submissionAddresses(['https://*.example', 'https://ots.example']), [
      'https://ots.example',
    ]);
  });
});
