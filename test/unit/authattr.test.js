import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import { CID } from 'multiformats/cid';
import { parseKey } from '../../src/credential/decryption-key.ts';
import { examine } from '../../src/credential/examine.ts';
import { asCredential, asRecord } from '../../src/credential/export.ts';
import {
  attest,
  base64,
  fileCid,
  jsonBytes,
  makeKey,
  makeSigner,
  sha256,
} from '../support/attest.js';

const signer = makeSigner('desk');

async function outcome(bytes, options) {
  const { verdict } = await examine(bytes, options);
  if (verdict.status !== 'verified') assert.deepEqual(verdict.claims, []);
  return verdict.reason ?? verdict.status;
}

function edited(change, fields) {
  const { credential } = attest(signer, fields);
  change(credential);
  return jsonBytes(credential);
}

function replaced(bytes, from, to, encoding = 'utf8') {
  const text = Buffer.from(bytes).toString(encoding);
  assert.ok(text.includes(from), `${from} is there to replace`);
  return Buffer.from(text.replace(from, to), encoding);
}

/** A record signed over these very bytes of value, as an encoder in another language might write them. */
function recordOfRawValue(hex) {
  const { recordFields } = attest(signer, { value: '@' });
  const swap = (bytes) => replaced(bytes, '76616c75656140', `76616c7565${hex}`, 'hex');
  const msg = CID.decode(
    Uint8Array.of(1, 0x71, 0x12, 32, ...sha256(swap(dagCbor.encode(recordFields.attestation)))),
  );
  const signature = { pubKey: signer.publicKey, sig: signer.sign(msg.bytes), msg };
  return swap(dagCbor.encode({ ...recordFields, signature }));
}

test('a verified credential gives its claim, issuer and checks', async () => {
  const { verdict } = await examine(attest(signer).bytes);
  const subject = `urn:cid:${fileCid('example')}`;
  const { message, ...findings } = verdict;
  assert.match(message, /^[A-Z].*\.$/);
  assert.deepEqual(findings, {
    status: 'verified',
    checks: {
      model: 'pass',
      signature: 'pass',
      issuer: 'pass',
      validity: 'none',
      revocation: 'none',
      timestamp: 'none',
      binding: 'none',
    },
    format: 'authattr',
    issuer: signer.issuer,
    subjects: [subject],
    claims: [{ subject, attribute: 'description', value: 'An example' }],
    unsigned: [],
    warnings: [],
  });
});

test('JSON that only parses to the signed value is not that value', async () => {
  for (const [value, from, to] of [
    [9007199254740991, '9007199254740991', '9007199254740991.4'],
    [1e21, '1e+21', '1000000000000000000001'],
    [[0], '[0]', '[1e-999]'],
    [{ size: 3.5 }, '3.5', '3.50000000000000000001'],
    ['a\ufffd', '\ufffd', '\\ud800'],
    [{ '\ufffd': 1 }, '\ufffd', '\\udc00'],
    [{ a: 1 }, '{"a":1}', '{"a":1,"__proto__":{"b":2}}'],
  ]) {
    assert.equal(
      await outcome(replaced(attest(signer, { value }).bytes, from, to)),
      'content-mismatch',
      to,
    );
  }
  const attribute = attest(signer, { attribute: '\ufffd' }).bytes;
  assert.equal(await outcome(replaced(attribute, '\ufffd', '\\ud800')), 'content-mismatch');
});

test('other printings of the same number verify', async () => {
  for (const [value, to] of [
    [0.1, '0.10000000000000001'],
    [1e21, '1000000000000000000000'],
    [5, '5.0'],
    [1500, '1.5E3'],
  ]) {
    const bytes = replaced(attest(signer, { value }).bytes, `"value":${value}`, `"value":${to}`);
    assert.deepEqual((await examine(bytes)).verdict.claims[0]?.value, value, to);
  }
});

test('a map that looks like a link or bytes is not one', async () => {
  const link = fileCid('other');
  for (const [value, lookalike] of [
    [link, { '/': link.toString() }],
    [Uint8Array.of(1), { '/': { bytes: 'AQ' } }],
    [Uint8Array.of(1), { type: 'Buffer', data: [1] }],
  ]) {
    const bytes = edited(
      (c) => Object.assign(c.credentialSubject, { value: lookalike, encoding: 'json' }),
      { value },
    );
    assert.equal(await outcome(bytes), 'content-mismatch');
  }
});

test('values that the usual decoder would change are read as signed, and survive export', async () => {
  for (const [hex, value] of [
    ['fb3ff0000000000000', 1],
    ['64efbbbf41', '\ufeffA'],
    ['a1695f5f70726f746f5f5f01', JSON.parse('{"__proto__":1}')],
    ['a2612f61786562797465736178', { '/': 'x', bytes: 'x' }],
    ['3bffffffffffffffff', -(2n ** 64n)],
  ]) {
    const record = recordOfRawValue(hex);
    for (const bytes of [record, jsonBytes(asCredential(record))]) {
      assert.deepEqual((await examine(bytes)).verdict.claims[0]?.value, value, hex);
    }
  }
});

test('CBOR that is not canonical never verifies, even when it is what was signed', async () => {
  const forms = [
    '1801',
    'f93c00',
    'f7',
    '9f01ff',
    '61ff',
    'a2616201616101',
    'a10101',
    'c101',
    'fb7ff8000000000000',
  ];
  for (const hex of forms) assert.equal(await outcome(recordOfRawValue(hex)), 'unreadable', hex);
  assert.equal(await outcome(recordOfRawValue('a2616101616102')), 'duplicate-key');
  const float = replaced(
    attest(signer, { value: 1 }).record,
    '76616c756501',
    '76616c7565fb3ff0000000000000',
    'hex',
  );
  assert.equal(await outcome(float), 'content-mismatch');
});

test('a repeated key is malformed however it is spelled', async () => {
  const { verdict } = await examine(
    replaced(attest(signer).bytes, '"value"', '"v\\u0061lue":"Planted","value"'),
  );
  assert.equal(verdict.reason, 'duplicate-key');
  assert.match(verdict.message, /value/);
  assert.equal(
    await outcome(attest(signer, { value: { 'a":': '\\', b: { b: ':' } } }).bytes),
    'verified',
  );
});

test('base64 may lack padding or use either alphabet, and may hide nothing', async () => {
  const url = (text) => text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  const { verdict } = await examine(
    edited((c) => {
      c.issuer = url(c.issuer);
      c.proof = { ...c.proof, pubKey: url(c.proof.pubKey), sig: url(c.proof.sig) };
    }),
  );
  assert.deepEqual([verdict.status, verdict.issuer], ['verified', signer.issuer]);

  const strayBit = (sig) => sig.slice(0, 85) + String.fromCharCode(sig.charCodeAt(85) + 1);
  for (const change of [strayBit, (sig) => ` ${sig}`, (sig) => `${sig}AAAA`]) {
    assert.equal(await outcome(edited((c) => (c.proof.sig = change(c.proof.sig)))), 'bad-model');
  }
});

test('a second proof or another shape is never verified', async () => {
  const forged = { ...attest(signer).credential.proof, sig: base64(new Uint8Array(64)) };
  for (const [expected, change] of [
    ['unsupported-proof', (c) => (c.proof = [c.proof, forged])],
    ['bad-signature', (c) => (c.proof = [forged, c.proof])],
    [
      'unsupported-proof',
      (c) => (c.proof = [{ type: 'DataIntegrityProof', verificationMethod: 'did:x:y' }, c.proof]),
    ],
    ['no-proof', (c) => (c.proof = [])],
    ['issuer-mismatch', (c) => (c.issuer = 'did:web:court.example')],
    ['bad-model', (c) => (c.credentialSubject = { id: c.credentialSubject.id, degree: 'Doctor' })],
    ['bad-model', (c) => (c.credentialSubject.encoding = 'hex')],
    ['bad-model', (c) => delete c.issuer],
    ['content-mismatch', (c) => (c.id = `urn:cid:${fileCid('other')}`)],
  ]) {
    assert.equal(await outcome(edited(change)), expected, String(change));
  }
});

test('added types and members reach neither the details nor matching', async () => {
  const { verdict, details, matchable } = await examine(
    edited((c) => {
      c.type.push('PressCard');
      c.name = 'Court order';
      c.credentialSubject.approved = true;
      c.proof.created = 'today';
    }),
  );
  assert.deepEqual(verdict.unsigned, [
    'type',
    'name',
    'credentialSubject.approved',
    'proof.created',
  ]);
  const { proof, ...signed } = attest(signer).credential;
  assert.deepEqual([details.types, details.name, matchable()], [signed.type, undefined, signed]);
});

test('records of before November 2023 and of any 1.x version are read', async () => {
  const { signature, attestation } = attest(signer).recordFields;
  const early = (sig) => ({
    attestation,
    signature: { pubKey: signature.pubKey, signature: sig, signedMsg: signature.msg },
  });
  assert.equal(await outcome(dagCbor.encode(early(signature.sig))), 'verified');
  assert.equal(
    await outcome(dagCbor.encode(early(signer.sign(Buffer.of())))),
    'empty-message-signature',
  );
  assert.equal(
    await outcome(dagCbor.encode({ signature, attestation, version: '1.12' })),
    'verified',
  );
  assert.equal(
    await outcome(dagCbor.encode({ signature, attestation, version: '2.0' })),
    'bad-model',
  );
  assert.equal(await outcome(dagCbor.encode({ attestation })), 'no-proof');
});

test('a sealed value opens with its key, under one identity, and stays out of matching', async () => {
  const key = makeKey();
  const { bytes, record, recordFields } = attest(signer, { value: 'Witness', key });
  const firstDesign = attest(signer, { value: 'Witness', key }).credential;
  const { encoding, ...subject } = firstDesign.credentialSubject;
  firstDesign.credentialSubject = {
    ...subject,
    value: base64(recordFields.attestation.value),
    encrypted: true,
    binary: false,
  };

  const identities = new Set();
  for (const copy of [bytes, record, jsonBytes(firstDesign)]) {
    assert.equal(await outcome(copy, { keys: [makeKey(), new Uint8Array(3)] }), 'needs-key');
    const opened = await examine(copy, { keys: [makeKey(), key] });
    assert.equal(opened.verdict.claims[0].value, 'Witness');
    assert.equal('value' in opened.matchable().credentialSubject, false);
    identities.add(opened.identity).add((await examine(copy)).identity);

    assert.equal(await outcome(jsonBytes(asCredential(copy))), 'needs-key');
    const shared = await examine(jsonBytes(asCredential(copy, { openWith: [key] })));
    assert.deepEqual(
      [shared.verdict.claims, shared.details.encryption],
      [opened.verdict.claims, 'opened'],
    );
  }
  assert.equal(identities.size, 1);

  const moved = replaced(bytes, 'description', 'author');
  assert.deepEqual(
    [await outcome(moved), await outcome(moved, { keys: [key] })],
    ['needs-key', 'content-mismatch'],
  );
});

test('no copy that fails to verify shares an identity with another', async () => {
  const copies = [
    attest(signer).bytes,
    attest(makeSigner('second')).bytes,
    edited((c) => delete c.proof),
    edited((c) => (delete c.proof, (c.note = 'Added'))),
    edited((c) => (c.credentialSubject.value = 'Forged')),
    edited((c) => (c.credentialSubject.value = 'Forged again')),
    edited((c) => (c.issuer = makeSigner('second').issuer)),
    edited((c) => (c.proof.type = 'authattr_ed25519_v2')),
    edited((c) => (c.proof.type = 'authattr_ed25519_v3')),
  ];
  const identities = await Promise.all(copies.map(async (copy) => (await examine(copy)).identity));
  assert.equal(new Set(identities).size, copies.length);
  assert.equal((await examine(edited((c) => (c.note = 'Added')))).identity, identities[0]);
});

test('an export never looks better than its original', async () => {
  const { recordFields } = attest(signer, { value: new Uint8Array(50) });
  for (const change of [{ value: new Uint8Array(51) }, { encrypted: true, value: 'Text' }]) {
    const record = dagCbor.encode({
      ...recordFields,
      attestation: { ...recordFields.attestation, ...change },
    });
    assert.equal(await outcome(jsonBytes(asCredential(record))), 'content-mismatch');
  }
  assert.throws(() => asRecord(edited((c) => (c.issuer = 'did:web:court.example'))), {
    code: 'no-record-form',
  });
});

test('text that was damaged after signing is called damaged', async () => {
  const value = "Zoë's café";
  for (const [damaged, cause] of [
    [Buffer.from(value).toString('latin1'), /legacy code page and saved/],
    ["Zo?'s caf??", /lost letters/],
    ['Zoë’s café', /curly quotes/],
    [value.normalize('NFD'), /accents/],
    ["Zoë's bar", /not what was signed/],
  ]) {
    const { verdict } = await examine(
      edited((c) => (c.credentialSubject.value = damaged), { value }),
    );
    assert.equal(verdict.reason, 'content-mismatch');
    assert.match(verdict.message, cause);
  }
});

test('a key is read from raw bytes, hex or base64, and Starling’s file name says what it is for', () => {
  const key = sha256('key');
  const hex = Buffer.from(key).toString('hex');
  const saved = [
    Buffer.concat([key, Buffer.from('\r\n')]),
    Buffer.from(`${hex}\n`),
    Buffer.from(`\ufeff${hex}`, 'utf16le'),
  ];
  for (const form of [
    key,
    hex.toUpperCase(),
    base64(key),
    Buffer.from(key).toString('base64url'),
    ...saved,
  ]) {
    assert.deepEqual(parseKey(form), { key });
  }
  const cid = fileCid('example').toString();
  assert.deepEqual(parseKey(key, `${cid}_source_name.key`), { key, cid, attribute: 'source_name' });
  for (const bad of [key.subarray(1), hex.slice(2), '', 'password'])
    assert.throws(() => parseKey(bad), { code: 'bad-key' });
});
