import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { deflateSync } from 'node:zlib';
import { encode as encodeCborLd } from '@digitalbazaar/cborld';
import fc from 'fast-check';
import jpeg from 'jpeg-js';
import { base32upper } from 'multiformats/bases/base32';
import { findEvidence } from '../../src/credential/find-evidence.ts';
import { verify } from '../../src/credential/index.ts';
import { splitCredentials } from '../../src/credential/input/split.ts';
import { attest, makeSigner } from '../support/attest.js';
import { collect } from '../support/collect.js';
import {
  createIssuer,
  documentLoaderFor,
  draft,
  issue,
  issueJwt,
  V1,
  V2,
} from '../support/issue-standard.js';
import { bakedPng, bakedSvg, png, pngChunk, qrPixels, qrPng } from '../support/pictures.js';
import { checkProperty } from '../support/property.js';

const issuer = createIssuer();
const credential = await issue(issuer, draft(issuer, { name: 'Café <b> & “co”' }));
const json = JSON.stringify(credential);
const token = issueJwt(issuer);
const presentation = (list) => ({
  '@context': [V2],
  type: 'VerifiablePresentation',
  verifiableCredential: list,
});
const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const dataUrl = (text) => `data:application/json;base64,${Buffer.from(text).toString('base64')}`;

const piecesOf = (input, options) => collect(splitCredentials(Buffer.from(input), options));
/** Each piece's text, or the reason against it. */
const read = async (input, options) =>
  (await piecesOf(input, options)).map(
    ({ bytes, refusal }) => refusal?.reason ?? `${Buffer.from(bytes)}`,
  );
const outcomes = async (input, options) =>
  (await verify(input, options)).map(({ status, reason }) => reason ?? status);
async function assertNamed(input, reason, message) {
  const [{ refusal }, ...more] = await piecesOf(input);
  assert.deepEqual([refusal?.reason, more], [reason, []]);
  assert.match(refusal.message, message);
}

async function codeFor(document, { contexts, ...format } = {}) {
  const bytes = await encodeCborLd({
    jsonldDocument: document,
    documentLoader: documentLoaderFor(contexts),
    ...(format.format ? format : { format: 'cbor-ld-1.0', registryEntryId: 1, ...format }),
  });
  return `VP1-${base32upper.encode(bytes)}`;
}
const code = await codeFor(credential);

const KEYS = ['zrv1SigningSecret0123456789', 'z3weAgreementSecret0123456789'];
const profile = (credentials) => ({
  '@context': [V1, 'https://w3id.org/wallet/v1'],
  type: 'UniversalWallet2020',
  contents: [
    ...credentials,
    { '@context': ['https://www.w3.org/ns/did/v1'], id: 'did:example:owner' },
    ...KEYS.map((key) => ({ '@context': 'https://w3id.org/wallet/v1', privateKeyMultibase: key })),
  ],
});

const report = (body) =>
  `<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'"></head><body>${body}</body></html>`;

test('a badge is read from every kind of PNG text chunk, under either keyword', async () => {
  for (const keyword of ['openbadgecredential', 'openbadges']) {
    for (const chunk of [
      pngChunk('iTXt', `${keyword}\0\0\0en\0Abzeichen\0`, json),
      pngChunk('iTXt', `${keyword}\0\x01\0\0\0`, deflateSync(json)),
      pngChunk('tEXt', `${keyword}\0`, json),
      pngChunk('zTXt', `${keyword}\0\0`, deflateSync(json)),
    ]) {
      const chunks = [pngChunk('tEXt', 'Comment\0', token), chunk];
      assert.deepEqual(await read(png({ chunks })), [json]);
    }
  }
  const inLatin1 = pngChunk('tEXt', 'openbadges\0', Buffer.from('{"name":"Café"}', 'latin1'));
  assert.deepEqual(await read(png({ chunks: [inLatin1] })), ['{"name":"Café"}']);
  assert.deepEqual(await read(bakedPng(json).subarray(0, 300)), ['truncated']);
  assert.deepEqual(await outcomes(bakedPng(json.replace('Café', 'Cafe'))), ['bad-signature']);
});

test('a badge is read from an SVG’s element or its attribute', async () => {
  for (const [element, expected] of [
    [`<openbadges:credential>\n<![CDATA[${json}]]>\n</openbadges:credential>`, json],
    [`<openbadges:credential>${escaped(json)}</openbadges:credential>`, json],
    [`<ob:credential verify='${token}'/>`, token],
    [
      `<openbadges:assertion verify="https://badges.example/1"><![CDATA[{"a":1}]]></openbadges:assertion>`,
      '{"a":1}',
    ],
  ])
    assert.deepEqual(await read(bakedSvg(element)), [expected]);
});

test('a picture without a badge or a credential’s code is only a picture', async () => {
  for (const picture of [png(), bakedSvg('<style>a{"</style>'), qrPng('Lunch menu')])
    await assertNamed(picture, 'not-a-credential', /is a picture/);
});

test('credentials keep their own bytes under any members of a reply', async () => {
  const step = fc.option(fc.string().filter((name) => name !== 'verifiableCredential'));
  const spaced = JSON.stringify(credential, null, 1);
  const session = issueJwt(issuer, { sub: 'reader', scope: 'everything' });
  await checkProperty(
    fc.asyncProperty(
      fc.array(step, { maxLength: 40 }),
      fc.jsonValue({ maxDepth: 2 }),
      async (path, noise) => {
        const inner = path.reduce(
          (value, name) => (name === null ? `[0,${value}]` : `{${JSON.stringify(name)}:${value}}`),
          `[${spaced},"${token}"]`,
        );
        const reply = `{"noise":${JSON.stringify(noise)},"access_token":"${session}","data":${inner}}`;
        assert.deepEqual(await read(reply), [spaced, token]);
      },
    ),
    50,
  );
  for (const [reply, expected] of [
    [{ result: presentation([credential, token]) }, [json, token]],
    [{ vp_token: issueJwt(issuer, { vp: presentation([token]) }) }, [token]],
    [{ verifiableCredential: token, others: [credential] }, [token, json]],
    [{ rows: [{ raw: json }] }, [json]],
  ])
    assert.deepEqual(await read(JSON.stringify(reply)), expected);
  assert.deepEqual(await read(`${'{"a":'.repeat(200)}${json}${'}'.repeat(200)}`), ['too-deep']);
});

test('a credential is never judged by one that it quotes', async () => {
  const quoting = { '@context': [V2], type: 'VerifiableCredential', evidence: credential };
  assert.deepEqual(await outcomes(quoting), ['bad-model']);
  assert.deepEqual(await outcomes({ ...credential, evidence: credential }), ['bad-signature']);
});

test('only credentials leave a Learner Credential Wallet backup', async () => {
  const attestation = JSON.stringify(attest(makeSigner('desk'), { value: 1 }).credential);
  const backup = [profile([credential]), profile([JSON.parse(attestation)])];
  assert.deepEqual(await read(JSON.stringify(backup)), [json, attestation]);
  assert.deepEqual(await read(JSON.stringify(backup[0])), [json]);
  await assertNamed(JSON.stringify(profile([])), 'not-a-credential', /holds no credentials/);

  const encrypted = {
    '@context': [V1],
    type: ['VerifiableCredential', 'EncryptedWallet'],
    issuer: 'did:example:owner',
    credentialSubject: { encryptedWalletContents: { ciphertext: 'AAAA' } },
  };
  for (const locked of ['LOCKED:U2FsdGVkX1+AAAA', JSON.stringify(encrypted)]) {
    await assertNamed(locked, 'not-a-credential', /backup without a password/);
    assert.deepEqual(await outcomes(locked), ['not-a-credential']);
  }
});

test('no key reaches a piece, a place or a message, however a backup is damaged', async () => {
  const texts = [undefined, 2].map((indent) =>
    JSON.stringify([profile([credential])], null, indent),
  );
  for (const text of texts) {
    const signs = [...text.matchAll(/[[\]{}",:]/g)].map(({ index }) => index);
    const damaged = signs.flatMap((at) => [
      text.slice(0, at),
      text.slice(at),
      text.slice(0, at) + text.slice(at + 1),
    ]);
    for (const input of [text, Buffer.from(text, 'latin1'), ...damaged]) {
      const pieces = await piecesOf(input);
      const told = pieces
        .map(({ bytes = [], ...rest }) => Buffer.from(bytes) + JSON.stringify(rest))
        .join();
      assert.doesNotMatch(told, /Secret0123/, `${input}`);
    }
  }
});

test('a saved page gives what its scripts, code, attributes and downloads hold', async () => {
  const page = `<!-- saved from url=(0014)about:internet -->\n<html><style>a{content:"{"}</style>
    <script>let a = {"b": [{"c": 1}]};</script><script type="application/ld+json">${json}</script>
    <pre><code>${escaped(json).replace('issuer', '<span>issuer</span>')}</code></pre>
    <div data-badge="${escaped(json)}"><p>${token}<a href="${dataUrl(json)}">Download</a>`;
  const expected = [json, json, json, token, json];
  assert.deepEqual(await read(page), expected);
  assert.deepEqual(await read(Buffer.from(`\ufeff${page}`, 'utf16le')), expected);

  const inCodePage = (meta) =>
    Buffer.from(
      `<html>${meta}<script>${json}</script>`.replace('“', '\x93').replace('”', '\x94'),
      'latin1',
    );
  assert.deepEqual(await read(inCodePage('<meta charset="windows-1252">')), [json]);
  assert.deepEqual(await read(inCodePage('')), ['damaged-text']);

  const printable = encodeURIComponent(`<pre>${escaped(json)}</pre>`).replaceAll('%', '=');
  const singleFile = [
    ...['From: <Saved by Blink>', 'Content-Type: multipart/related; boundary="cut"', '', '--cut'],
    ...['Content-Type: text/html', 'Content-Transfer-Encoding: quoted-printable', ''],
    ...[printable.replace(/(?:=..|.){20}/g, '$&=\r\n'), '--cut--'],
  ];
  assert.deepEqual(await read(singleFile.join('\r\n')), [json]);
});

test('a report gives its attachment, and nothing that its text shows', async () => {
  const shown = `<pre>${token}</pre>`;
  const attached = `<a href="${dataUrl(`[${json}]`)}" download="credentials.json">Download</a>`;
  assert.deepEqual(await read(report(shown + attached)), [json]);
  await assertNamed(report(shown), 'not-a-credential', /no credentials attached/);
});

test('a QR code’s text is unpacked in each form of CBOR-LD, wrapped or with others', async () => {
  const earlier = {
    '@context': [V1],
    type: ['VerifiableCredential'],
    issuer: credential.issuer,
    issuanceDate: '2024-01-01T00:00:00Z',
    credentialSubject: { id: 'did:example:reporter' },
  };
  const signed = await issue(issuer, earlier, { suite: 'Ed25519Signature2020' });
  const legacy = await codeFor(
    { ...presentation([signed]), '@context': [V1] },
    { format: 'legacy-singleton' },
  );
  const unpacked = await codeFor(credential, { registryEntryId: 0 });
  const text = `\ufeff${code.replace(/.{70}/g, '$&\r\n')}\r\n${legacy}\n\n${unpacked}\n`;
  assert.deepEqual(await outcomes(text), ['verified', 'verified', 'verified']);
  await assertNamed(code.slice(0, 200), 'unreadable', /scan the code again/);
});

test('a QR code whose context is not bundled needs it to be given', async () => {
  const url = 'https://desk.example/context';
  const contexts = { [url]: { '@context': { desk: 'https://desk.example/desk' } } };
  const text = await codeFor({ '@context': [V2, url], desk: 'News' }, { contexts });
  await assertNamed(text, 'unknown-context', /desk\.example/);
  assert.equal(JSON.parse(await read(text, { contexts })).desk, 'News');
});

test('a picture of a code is read in every colour type, and as a JPEG', async () => {
  const pixels = qrPixels(code);
  const width = pixels.length;
  const data = Buffer.from(pixels.flat().flatMap((isDark) => Array(4).fill(isDark ? 30 : 220)));
  const bits = pixels.map((row) =>
    row
      .map(Number)
      .join('')
      .match(/.{1,8}/g)
      .map((byte) => parseInt(byte.padEnd(8, '0'), 2)),
  );
  for (const picture of [
    qrPng(code),
    qrPng(code, { colourType: 6, dark: [0, 0, 0, 255], light: [0, 0, 0, 0] }),
    qrPng(code, { depth: 16, dark: [0, 0], light: [255, 0] }),
    png({
      rows: bits,
      width,
      depth: 1,
      colourType: 3,
      chunks: [pngChunk('PLTE', [255, 255, 255, 0, 0, 0])],
    }),
    jpeg.encode({ data, width, height: width }, 70).data,
  ])
    assert.deepEqual(await outcomes(picture), ['verified']);
  assert.deepEqual(await read(qrPng(token)), [token]);
  const [skipped] = await collect(findEvidence(new Blob([qrPng(token)]), { skipsQrCodes: true }));
  assert.equal(skipped.refusal.reason, 'not-a-credential');
});

test('a link is named, and only a web address is offered', async () => {
  const address = 'https://desk.example/1.json?key=hush';
  for (const input of [`${address}\r\n`, `<${address}>`, qrPng(address), bakedPng(address)]) {
    const [{ link, refusal }] = await piecesOf(input);
    assert.equal(link, address);
    assert.match(refusal.message, /^This is a link to "desk.example",/);
  }
  for (const input of ['file:///credential.json', 'otherwallet://?offer=1']) {
    const [{ link, refusal }] = await piecesOf(input);
    assert.deepEqual([link, /a link for another app/.test(refusal.message)], [undefined, true]);
  }
  for (const input of [`${address}\n${token}`, `${address}&vc=${token}`])
    assert.deepEqual(await read(input), [token]);
});

test('COSE is named with or without its tag, and its payload stays in it', async () => {
  for (const start of ['d28443a10127', '8443a10127', 'd8628440a0']) {
    const signed = Buffer.concat([Buffer.from(start, 'hex'), Buffer.from(json)]);
    await assertNamed(signed, 'unsupported-proof', /COSE/);
  }
});

test('a binary file is never told to be saved as UTF-8', async () => {
  await checkProperty(
    fc.asyncProperty(fc.uint8Array({ maxLength: 300 }), async (noise) => {
      const scrap = Buffer.from('{"credentialSubject":"\xe9"}{"\xff', 'latin1');
      for (const { message } of await verify(
        Buffer.concat([Buffer.from('\x7fELF\x02\x01\0\0'), noise, scrap]),
      ))
        assert.doesNotMatch(message, /UTF-8/);
    }),
  );
  assert.deepEqual(await read(`a.json\0\0\0\0ustar\0${json}\0\0`), [json]);
});

test('a damaged container gives pieces, and never an exception', async () => {
  const samples = [
    png({ chunks: [pngChunk('zTXt', 'openbadges\0\0', deflateSync(json))] }),
    bakedPng(json),
    bakedSvg(`<openbadges:credential><![CDATA[${json}]]></openbadges:credential>`),
    qrPng('https://desk.example/'),
    jpeg.encode({ data: Buffer.alloc(1024), width: 16, height: 16 }).data,
    code,
    `<html><pre>${escaped(json)}</pre>`,
    'From: <Saved by Blink>\nboundary="b"\n--b\nContent-Type: text/html\n\n<pre>=7B=\n</pre>\n--b--',
    report(`<a href="${dataUrl(json)}" download="credentials.json">`),
    JSON.stringify({ data: [credential] }),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  await checkProperty(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      edits,
      fc.option(fc.nat()),
      async (sample, changes, end) => {
        const bytes = Buffer.from(sample);
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        const pieces = await piecesOf(
          bytes.subarray(0, end === null ? undefined : end % bytes.length),
        );
        assert.ok(
          pieces.length > 0 && pieces.every(({ bytes, refusal }) => bytes ?? refusal.message),
        );
      },
    ),
    300,
  );
});

test('oversized containers are refused within a 256 MB heap', async () => {
  const script = new URL('../support/oversized-containers.js', import.meta.url).pathname;
  const flags = ['--max-old-space-size=256', '--import', 'tsx'];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, script]);
  assert.deepEqual(JSON.parse(stdout), {
    'a PNG of 80 MiB': 'too-large',
    'an SVG of 80 MiB': 'too-large',
    'a page of 80 MiB': 'too-large',
    'a single-file page of 80 MiB': 'too-large',
    'a code of 80 MiB': 'too-large',
    'a reply of 30 MiB': 'too-large',
    'a badge that unpacks to 100 MiB': 'too-large',
    'pixels that unpack to 100 MiB': 'not-a-credential',
    'a picture of four billion pixels': 'not-a-credential',
    'tags that never close': 'too-deep',
    'references without end': 'too-large',
    'spans without end': 'too-large',
  });
});
