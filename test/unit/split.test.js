import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import { BlobWriter, Uint8ArrayReader, ZipWriter } from '@zip.js/zip.js';
import { MAGIC } from '../../src/backup/format.ts';
import { verify } from '../../src/credential/index.ts';
import { LIMITS } from '../../src/credential/limits.ts';
import { splitCredentials, splitFile } from '../../src/credential/input/split.ts';
import { attest, makeSigner } from '../support/attest.js';
import { collect } from '../support/collect.js';
import { archiveEntries, packageEntries, zip } from '../support/wacz.js';

const signer = makeSigner('desk');
const VALUES = ['Café {"[', 'Zwei \\', '三'];
const made = VALUES.map((value) => attest(signer, { value }));
const credentials = made.map(({ credential }) => credential);
const [a, b, c] = credentials.map((credential) => JSON.stringify(credential));
const pretty = (json) => JSON.stringify(json, null, 2);
const presentation = (list) => ({
  type: ['VerifiablePresentation'],
  verifiableCredential: list,
  holder: 'did:example:holder',
});
const jwt = (payload) =>
  [{ alg: 'EdDSA' }, payload, 'signature']
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
const utf16 = (text) => Buffer.from(text, 'utf16le');

async function* inChunks(input, size) {
  const bytes = Buffer.from(input);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Each credential's value, or the reason against it: the same whole and in small chunks. */
async function read(input) {
  const [whole, chunked] = await Promise.all([verify(input), verify(inChunks(input, 7))]);
  assert.deepEqual(chunked, whole);
  return whole.map(({ reason, claims }) => reason ?? claims[0].value);
}

const BUNDLES = {
  'an array': `[${a},${b},${c}]`,
  'JSON Lines with CRLF and blank rows': `\r\n${a}\r\n\r\n${b}\r\n  \r\n${c}\r\n`,
  'documents joined end to end': credentials.map(pretty).join(''),
  'files with byte-order marks, joined': `\ufeff${a}\ufeff[${b}]\ufeff${c}`,
  'Markdown with titles and fences': `# Evidence [draft] {1}\n\n\`\`\`json\n${a}\n\`\`\`\nSee “these” [2]:\n~~~\n[${b},${c}]\n~~~\nThe "end`,
  'a presentation': pretty(presentation(credentials)),
  'presentations in an array': pretty([
    presentation(credentials[0]),
    presentation(credentials.slice(1)),
  ]),
  'a JWT presentation': jwt({ vp: presentation(credentials) }),
  'an enveloped presentation': pretty({
    id: `data:application/vp+jwt,${jwt(presentation(credentials))}`,
    type: 'EnvelopedVerifiablePresentation',
  }),
  'UTF-16LE': utf16(`\ufeff${pretty(credentials)}`),
  'UTF-16BE': utf16(`\ufeff${pretty(credentials)}`).swap16(),
  'UTF-16 without a mark': utf16(pretty(credentials)),
  'an array of records': dagCbor.encode(made.map(({ recordFields }) => recordFields)),
  'a map of records with confusing attributes': dagCbor.encode({
    version: made[0].recordFields,
    signature: made[1].recordFields,
    attestation: made[2].recordFields,
  }),
  'records joined end to end': Buffer.concat([
    ...made.map(({ record }) => record),
    Buffer.from('\n'),
  ]),
};
for (const [name, input] of Object.entries(BUNDLES)) {
  test(`reads ${name}`, async () => assert.deepEqual(await read(input), VALUES));
}

test('one bad element does not stop the rest', async () => {
  const [first, , last] = VALUES;
  for (const [input, reason] of [
    [`[${a},null,7,"text",${c}]`, 'not-a-credential'],
    [`[${a},{"name":1},${c}]`, 'not-a-credential'],
    [`[${a},${b.replace('"issuer":', '"issuer"')},${c}]`, 'unreadable'],
    [`${a}\n${b.slice(0, 100)}\n${c}`, 'truncated'],
    [`${a}\n${b.slice(0, b.indexOf('"proof":') + 8)}\n${c}`, 'truncated'],
    [`${a}${b.slice(0, 100)}${c}`, 'truncated'],
    [pretty(credentials).replace('"Zwei', 'Zwei'), 'damaged-text'],
    [`${a}\n${b.replace(/"(.*?)"/g, '“$1”')}\n${c}`, 'damaged-text'],
    [`[${a},{"a":${'['.repeat(5000)}${']'.repeat(5000)}},${c}]`, 'too-deep'],
    [dagCbor.encode([made[0].recordFields, 7, null, made[2].recordFields]), 'not-a-credential'],
  ]) {
    assert.deepEqual(
      await read(input),
      [first, reason, last],
      String(input).slice(a.length, a.length + 200),
    );
  }
});

test('a bundle that is cut off anywhere gives its whole credentials and says so', async () => {
  const text = JSON.stringify(presentation(credentials));
  const records = dagCbor.encode(made.map(({ recordFields }) => recordFields));
  for (const whole of [Buffer.from(text), Buffer.from(pretty(credentials)), records]) {
    for (let length = 5; length < whole.length; length += length > whole.length - 50 ? 1 : 37) {
      const verdicts = await verify(whole.subarray(0, length));
      assert.equal(verdicts.pop().reason, 'truncated', `${length}`);
      assert.ok(verdicts.every(({ status }) => status === 'verified'));
    }
  }
});

test('damage and wrong files are named', async () => {
  for (const [input, reason, message] of [
    [Buffer.from(a, 'latin1'), 'damaged-text', /code page/],
    [a.replace(/"(.*?)"/g, '“$1”'), 'damaged-text', /Curly quotes/],
    [pretty(credentials[0]).replaceAll('  ', '\u00a0\u00a0'), 'damaged-text', /No-break/],
    [a.replace('Café ', 'Café\n'), 'damaged-text', /line break/],
    [a.replace(/}$/, ',}'), 'damaged-text', /comma/],
    ['', 'not-a-credential', /empty/],
    ['[]', 'not-a-credential', /No credentials/],
    ['<!DOCTYPE html><title>Sign in</title>', 'not-a-credential', /web page/],
    [pretty(presentation([])), 'not-a-credential', /No credentials/],
  ]) {
    const verdicts = await verify(input);
    assert.deepEqual(
      verdicts.map((verdict) => verdict.reason),
      [reason],
    );
    assert.match(verdicts[0].message, message);
  }
});

test('a presentation cannot hide a second list, nor a credential pose as one', async () => {
  const twice = `{"verifiableCredential":[${a}],"verifiableCredential":[${b}]}`;
  assert.deepEqual(await read(twice), [VALUES[0], 'duplicate-key']);
  const forged = JSON.parse(a.replace('Café', 'Forged'));
  assert.deepEqual(
    await read(JSON.stringify({ ...forged, verifiableCredential: [credentials[1]] })),
    ['content-mismatch'],
  );
  assert.deepEqual(
    await read(JSON.stringify({ verifiableCredential: [credentials[1]], ...forged })),
    [VALUES[1], 'bad-model'],
  );
});

test('JWTs are pieces, on lines, in arrays and in prose', async () => {
  const tokens = [jwt({ vc: { n: 1 } }), `${jwt({ vc: { n: 2 } })}~WyJhIl0~`];
  for (const text of [
    tokens.join('\r\n'),
    pretty(tokens),
    `Every token: ${tokens[0]}. Then token=${tokens[1]}`,
  ]) {
    const pieces = await collect(splitCredentials(inChunks(text, 5)));
    assert.deepEqual(
      pieces.map(({ bytes }) => Buffer.from(bytes).toString()),
      tokens,
    );
  }
});

test('a lone credential keeps its original bytes, and one among others its own', async () => {
  for (const input of [
    Buffer.from(`\ufeff${pretty(credentials[0])}\r\n`),
    utf16(`\ufeff${a}\n`),
    made[0].record,
  ]) {
    assert.deepEqual(await collect(splitCredentials(input)), [{ bytes: new Uint8Array(input) }]);
  }
  assert.deepEqual(await collect(splitCredentials(Buffer.from(`Title\n\n${a}\n[${b}]`))), [
    { place: 'line 3', bytes: made[0].bytes },
    { place: 'item 1', bytes: made[1].bytes },
  ]);
});

test('a bundle is read only as far as it is asked for, and then let go', async () => {
  for (const [head, element] of [
    ['[', `${a},`],
    ['{"verifiableCredential":[', `${a},`],
    ['', `${a}\n`],
    [Buffer.from('9affffffff', 'hex'), made[0].record],
  ]) {
    let served = 0;
    let closed = false;
    async function* endless() {
      try {
        for (yield Buffer.from(head); ; served++) yield Buffer.from(element);
      } finally {
        closed = true;
      }
    }
    let count = 0;
    for await (const piece of splitCredentials(endless()))
      if (!piece.bytes || ++count === 1000) break;
    assert.deepEqual([count, served < 1300, closed], [1000, true, true]);
  }
});

test('values up to the nesting limit verify in every form, and deeper ones in none', async () => {
  const nested = (depth, leaf) => (depth === 0 ? leaf : [nested(depth - 1, leaf)]);
  for (const [depth, expected] of [
    [LIMITS.depth - 2, undefined],
    [LIMITS.depth - 1, 'too-deep'],
  ]) {
    const json = attest(signer, { value: nested(depth, 1) });
    for (const input of [
      json.bytes,
      [json.credential],
      json.record,
      attest(signer, { value: nested(depth, null) }).bytes,
    ]) {
      assert.deepEqual(
        (await verify(input)).map(({ reason }) => reason),
        [expected],
      );
    }
  }
});

test('a ZIP is opened, without what systems leave in it', async () => {
  const zip = new ZipWriter(new BlobWriter(), { useWebWorkers: false });
  await zip.add('case/one.json', new Uint8ArrayReader(made[0].bytes));
  await zip.add('__MACOSX/case/._one.json', new Uint8ArrayReader(new Uint8Array(9)));
  await zip.add('locked.json', new Uint8ArrayReader(made[1].bytes), { password: 'secret' });
  await zip.add('two.cbor', new Uint8ArrayReader(made[2].record));
  const file = await zip.close();

  const pieces = await collect(splitFile(file));
  assert.deepEqual(
    pieces.map(({ place, bytes, refusal }) => [place, bytes ?? /password/.test(refusal.message)]),
    [
      ['case/one.json', made[0].bytes],
      ['locked.json', true],
      ['two.cbor', made[2].record],
    ],
  );
  const [cut] = await collect(splitFile(file.slice(0, 900)));
  assert.equal(cut.refusal.reason, 'truncated');
});

test('one credential with a Ctrl-Z or padding after it reads as it does without', async () => {
  for (const ending of ['\r\n\x1a', '\0'.repeat(300)])
    assert.deepEqual(await read(Buffer.from(a + ending)), [VALUES[0]]);
});

test('text that e-mail, an editor or a service has dressed up names that cause, once', async () => {
  const token = jwt({ credentialSubject: { note: 'long enough to be wrapped'.repeat(9) } });
  const longHeader = jwt({}).replace(/^[^.]*/, token.split('.')[1]);
  const quoted = pretty(credentials[0]).replace(/^/gm, '> ');
  for (const [text, reason, cause] of [
    [longHeader.replace(/.{76}/g, '$&\r\n'), 'truncated', /lines are wrapped/],
    [token.replace(/.{76}/g, '$&\r\n'), 'truncated', /lines are wrapped/],
    [`On Monday you wrote:\n${quoted}`, 'damaged-text', /begin with “>”/],
    [`{\\rtf1 ${pretty(credentials[0]).replace(/[{}\n]/g, '\\$&')}}`, 'damaged-text', /RTF/],
  ]) {
    const verdicts = await verify(Buffer.from(text));
    assert.deepEqual(
      verdicts.map((verdict) => verdict.reason),
      [reason],
      text,
    );
    assert.match(verdicts[0].message, cause);
  }
});

test('a file of another kind is named as such, once, and not called damaged', async () => {
  const entries = packageEntries(archiveEntries([{ url: 'https://news.example/', body: 'News' }]));
  // Compressed data holds such scraps by chance.
  const binary = (signature) => Buffer.from(`${signature}\x07{\xe9\xff{"\xe9\n`, 'latin1');
  for (const [bytes, kind] of [
    [binary('\x89PNG\r\n'), /a picture/],
    [binary('\xff\xd8\xff\xe0'), /a picture/],
    [binary('RIFF\0\n\0\0WEBP'), /a picture/],
    [binary('\0\0\0\x18ftypheic'), /a picture/],
    [binary('\0\0\0\x18ftypisom'), /a recording/],
    [binary('%PDF-1.7\n'), /a PDF/],
    [binary('\x1f\x8b\x08'), /gzip/],
    [Buffer.concat([MAGIC, binary('')]), /a wallet backup/],
    [zip(entries), /a web archive/],
  ]) {
    const [{ refusal }, ...more] = await collect(splitFile(new Blob([bytes])));
    assert.deepEqual([refusal.reason, more], ['not-a-credential', []]);
    assert.match(refusal.message, kind);
  }

  const withCredential = zip([...entries, { name: 'signed.json', bytes: Buffer.from(a) }]);
  const pieces = await collect(splitFile(new Blob([withCredential])));
  assert.equal(`${Buffer.from(pieces.at(-1).bytes)}`, a);
});
