import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import fc from 'fast-check';
import { noteCautions } from '../../options/export/cautions.ts';
import { DATA_FORMS, exportAs } from '../../options/export/forms.ts';
import { outline, toEntry } from '../../options/report/outline.ts';
import { examine } from '../../src/credential/examine.ts';
import { splitFile } from '../../src/credential/input/split.ts';
import { attest, fileCid, jsonBytes, makeSigner, sha256 } from '../support/attest.js';
import { ipld, text } from '../support/ipld.js';
import { createIssuer, draft, issue, issueJwt } from '../support/issue-standard.js';
import { checkProperty } from '../support/property.js';
import { stampAt } from '../support/timestamps.js';

const signer = makeSigner('desk');
const key = sha256('key');
const stamp = stampAt('https://calendar.example');
const held = (...copies) => ({ copies, answers: [] });

/** As the import view reads a file. */
async function piecesOf({ file }) {
  const pieces = [];
  for await (const { bytes, refusal } of splitFile(file)) {
    assert.equal(refusal, undefined);
    pieces.push(bytes);
  }
  return pieces;
}

const examineAll = (pieces, keys) => Promise.all(pieces.map((bytes) => examine(bytes, { keys })));

/** Claims are compared as DAG-CBOR, which tells every IPLD value from every other. */
async function gistOf(pieces, keys) {
  return (await examineAll(pieces, keys)).map(({ verdict: { status, reason, issuer, claims } }) => [
    [status, reason, issuer],
    Buffer.from(dagCbor.encode(claims)).toString('hex'),
  ]);
}

const anyAttestation = fc
  .record({
    value: ipld,
    attribute: text,
    key: fc.constantFrom(undefined, key),
    opened: fc.boolean(),
    stamp: fc.constantFrom(undefined, stamp),
    asRecord: fc.boolean(),
    fault: fc.constantFrom(undefined, undefined, 'time', 'signature'),
  })
  .map(({ asRecord, fault, ...fields }) => {
    const forger = { ...signer, sign: () => signer.sign(Buffer.from('something else')) };
    const { credential, recordFields } = attest(fault === 'signature' ? forger : signer, fields);
    if (fault === 'time') {
      credential.issuanceDate = recordFields.attestation.timestamp = '2020-01-01T00:00:00.000Z';
    }
    return asRecord ? dagCbor.encode(recordFields) : jsonBytes(credential);
  });

for (const form of DATA_FORMS) {
  test(`${form}: imported again, it gives the same claims and status for any value`, () =>
    checkProperty(
      fc.asyncProperty(
        fc.array(fc.array(anyAttestation, { maxLength: 3 }), { minLength: 1, maxLength: 3 }),
        fc.record({ evidence: fc.boolean(), openWith: fc.constantFrom([], [key]) }),
        async (pages, choices) => {
          const originals = pages.flat();
          fc.pre(originals.length > 0);
          const offered = pages.map((page) => page.map((bytes) => held(bytes)));
          const again = await piecesOf(await exportAs(form, offered, choices));
          for (const keys of [choices.openWith, [key]])
            assert.deepEqual(await gistOf(again, keys), await gistOf(originals, keys));
        },
      ),
      40,
    ));
}

test('standard credentials keep their verdict in every form that can hold them', async () => {
  const issuer = createIssuer();
  const token = issueJwt(issuer, draft(issuer));
  const originals = [
    jsonBytes(await issue(issuer, draft(issuer), { suite: 'eddsa-rdfc-2022' })),
    jsonBytes(await issue(issuer, draft(issuer, { validUntil: '2024-06-01T00:00:00Z' }))),
    Buffer.from(token),
    Buffer.from(`\ufeff${JSON.stringify(draft(issuer))}`, 'utf16le'),
  ];
  const page = originals.map((bytes) => held(bytes));
  for (const form of ['array', 'presentation', 'original']) {
    const again = await piecesOf(await exportAs(form, [page]));
    assert.deepEqual(await gistOf(again), await gistOf(originals));
  }
  await assert.rejects(exportAs('records', [page]), { code: 'none-fits' });
  const mixed = await exportAs('records', [page, [held(attest(signer).bytes)]]);
  assert.deepEqual([mixed.leftOut, (await piecesOf(mixed)).length], [4, 1]);
});

test('a number altered past a double’s precision does not come back valid', async () => {
  const json = JSON.stringify(attest(signer, { value: 0.5 }).credential);
  const altered = Buffer.from(json.replace(':0.5', ':0.50000000000000000001'));
  for (const form of ['credential', 'array', 'presentation']) {
    const [{ verdict }] = await examineAll(await piecesOf(await exportAs(form, [[held(altered)]])));
    assert.equal(verdict.status, 'invalid');
  }
});

test('originals are every copy, byte for byte', async () => {
  const { bytes, record } = attest(signer);
  const spaced = Buffer.concat([bytes, Buffer.from('\r\n')]);
  const alone = await exportAs('original', [[held(spaced)]]);
  assert.deepEqual(Buffer.from(await alone.file.arrayBuffer()), spaced);
  const both = await exportAs('original', [[held(record, spaced)]]);
  assert.deepEqual([alone.name, both.name], ['original.json', 'originals.zip']);
  assert.deepEqual((await piecesOf(both)).map(sha256), [record, spaced].map(sha256));
});

test('records are one DAG-CBOR array at any length', async () => {
  const { record } = attest(signer);
  for (const length of [2, 24, 300]) {
    const { file } = await exportAs('records', [Array(length).fill(held(record))]);
    assert.equal(dagCbor.decode(new Uint8Array(await file.arrayBuffer())).length, length);
  }
});

test('a timestamp proof travels as evidence only when asked', async () => {
  const page = [held(attest(signer, { stamp }).record)];
  for (const evidence of [true, false]) {
    const [again] = await examineAll(await piecesOf(await exportAs('array', [page], { evidence })));
    assert.equal(again.details.timestamp?.state, evidence ? 'pending' : undefined);
  }
});

test('an empty selection is an error, not an empty file', async () => {
  for (const form of DATA_FORMS)
    await assert.rejects(exportAs(form, [[]]), { code: 'nothing-to-export' });
});

test('cautions say whether an encrypted value leaves sealed or readable', async () => {
  const [sealed, opened] = [false, true].map((opened) => attest(signer, { key, opened }).bytes);
  for (const [bytes, keys, exposure, expected] of [
    [sealed, [], { decrypts: true }, 'sealed'],
    [sealed, [key], { decrypts: false, keepsOpened: true }, 'sealed'],
    [sealed, [key], { decrypts: true }, 'inClear'],
    [opened, [], { keepsOpened: true }, 'inClear'],
    [opened, [], { keepsOpened: false }, 'sealed'],
  ]) {
    const cautions = { sealed: 0, inClear: 0 };
    noteCautions(cautions, await examine(bytes, { keys }), exposure);
    assert.deepEqual(cautions, { sealed: 0, inClear: 0, [expected]: 1 });
  }
});

test('a salted value is no caution, once a key has shown its salt', async () => {
  const value = { salt: new Uint8Array(16).fill(7), salted_value: 'W.' };
  const { bytes } = attest(signer, { key, value });
  for (const [keys, sealed] of [
    [[key], 0],
    [[], 1],
  ]) {
    const cautions = { sealed: 0, inClear: 0 };
    noteCautions(cautions, await examine(bytes, { keys }), { decrypts: false });
    assert.deepEqual(cautions, { sealed, inClear: 0 });
  }
});

test('a report keeps an encrypted name out of its headings, and counts what it omits', async () => {
  const subject = fileCid('photo');
  const made = [
    attest(signer, { subject, attribute: 'name', value: 'Interview with W.', key }),
    attest(signer, { subject, attribute: 'file_name', value: 'a.jpg' }),
  ];
  const examined = await examineAll(
    made.map(({ bytes }) => bytes),
    [key],
  );
  const file = { keys: [String(subject)], count: 5 };
  const chapterOf = (reveal) => {
    const entries = examined.map((one) => toEntry({ ...one, id: one.identity }, reveal));
    return outline(entries, [file], new Map())[0];
  };
  const discreet = chapterOf(false);
  assert.deepEqual(
    [discreet.summary.name, discreet.omitted, discreet.entries.length],
    ['a.jpg', 3, 2],
  );
  assert.doesNotMatch(JSON.stringify(discreet), /Interview/);
  assert.equal(chapterOf(true).summary.name, 'Interview with W.');
});
