import assert from 'node:assert/strict';
import { createHash, X509Certificate } from 'node:crypto';
import { after, mock, test } from 'node:test';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { exportNoteOf, extensionOf } from '../../src/credential/export.ts';
import { findEvidence } from '../../src/credential/find-evidence.ts';
import { storesIn } from '../../src/credential/formats/c2pa/extract.ts';
import { verify } from '../../src/credential/index.ts';
import { examineEach } from '../../src/credential/verify.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { altered, box, c2paSigner, MEDIA, signedFile } from '../support/c2pa.js';
import { checkProperty } from '../support/property.js';

const globalFetch = mock.method(globalThis, 'fetch', () => assert.fail('fetched'));
after(() => assert.equal(globalFetch.mock.callCount(), 0));

const signer = c2paSigner();
const { trustLists } = signer;
const photo = await signedFile(signer);

async function examined(bytes, options) {
  const found = [];
  const pieces = findEvidence(new Blob([bytes]));
  for await (const { examination } of examineEach(pieces, { trustLists, ...options }))
    found.push(examination);
  assert.equal(found.length, 1);
  return found[0];
}
const judged = async (bytes, options) => (await examined(bytes, options)).verdict;
const valuesOf = ({ claims }) =>
  Object.fromEntries(claims.map(({ attribute, value }) => [attribute, value]));

for (const type of Object.keys(MEDIA)) {
  test(`${type} is verified, and its store alone needs the file`, async () => {
    const { file, store } = await signedFile(signer, { type });
    const verdict = await judged(file);
    assert.deepEqual(
      [verdict.status, verdict.subjects],
      ['verified', [`urn:cid:${fileCid(file)}`]],
    );
    // A WebP ends with its store.
    const changed = altered(file, type === 'image/webp' ? 'DD' : -4);
    const { reason, claims } = await judged(changed);
    assert.deepEqual([reason, claims], ['file-mismatch', []]);

    const alone = await judged(store);
    assert.deepEqual([alone.reason, alone.subjects], ['needs-file', []]);
    assert.equal((await judged(store, { file })).status, 'verified');
    assert.equal((await judged(store, { file: changed })).reason, 'file-mismatch');

    const bare = await judged(MEDIA[type]);
    assert.equal(bare.reason, 'not-a-credential');
    assert.match(bare.message, /proves nothing either way/);
  });
}

test('a verdict says who signed, with what, and when the file was at hand', async () => {
  const verdict = await judged(photo.file);
  const fingerprint = createHash('sha256').update(new X509Certificate(signer.leafPem).raw);
  assert.equal(verdict.issuer, `urn:x509:sha256:${fingerprint.digest('hex')}`);
  assert.deepEqual(verdict.signer, { name: 'Test Camera', list: 'Test list' });
  assert.match(verdict.message, /the file was at hand on \d{4}-\d\d-\d\d and matched/);
  assert.deepEqual(valuesOf(verdict), {
    title: 'Harbour at dawn',
    signed_by: 'Test Camera',
    signed_with: 'Test App 1.0',
    edits: [{ action: 'c2pa.created', source_type: 'digitalCapture' }],
  });
  assert.equal(extensionOf(photo.store), 'c2pa');
  assert.match(exportNoteOf(photo.store), /only the file shows/);
});

test('a signer of the same name is another issuer, whom the list does not confirm', async () => {
  const verdict = await judged((await signedFile(c2paSigner())).file);
  assert.deepEqual(
    [verdict.reason, verdict.signer],
    ['issuer-unconfirmed', { name: 'Test Camera' }],
  );
  assert.deepEqual([verdict.checks.signature, verdict.checks.binding], ['pass', 'pass']);
  assert.notEqual(verdict.issuer, (await judged(photo.file)).issuer);
});

test('the list that is named is the signer’s, never an ingredient’s', async () => {
  const editor = c2paSigner({ name: 'Test Editor' });
  const parent = { type: 'image/jpeg', bytes: photo.file, title: 'a', relationship: 'parentOf' };
  const { file } = await signedFile(editor, { ingredients: [parent] });
  const official = { name: 'Official', kind: 'official', signerAnchors: signer.rootPem };
  for (const own of [{ signerAnchors: editor.rootPem }, { allowedSigners: editor.leafPem }]) {
    const lists = [{ name: 'Mine', kind: 'own', ...own }, official];
    assert.equal((await judged(file, { trustLists: lists })).signer.list, 'Mine');
  }
  assert.equal((await judged(file, { trustLists: [official] })).reason, 'issuer-unconfirmed');
  // The SDK's own choice between two lists changes from one reading to the next.
  for (let reading = 0; reading < 8; reading++) {
    const { details } = await examined(photo.file, { trustLists: [...trustLists, official] });
    assert.equal(details.trustList.kind, 'official');
  }
  await assert.rejects(
    verify(file, { trustLists: [{ ...official, signerAnchors: 'x' }] }),
    TypeError,
  );
});

test('a changed claim or assertion is invalid, and an expired certificate is not', async () => {
  assert.equal((await judged(altered(photo.file, 'Harbour'))).reason, 'bad-signature');
  assert.equal((await judged(altered(photo.file, 'digitalCapture'))).reason, 'content-mismatch');

  const expired = c2paSigner({ until: '2024-06-01' });
  const { file } = await signedFile(expired);
  const { reason, checks } = await judged(file, { trustLists: expired.trustLists });
  assert.deepEqual([reason, checks.signature], ['certificate-expired', 'pass']);
  assert.equal((await judged(altered(file, 'Harbour'))).reason, 'bad-signature');
  const later = await judged(photo.file, { now: new Date('2125-01-01') });
  assert.equal(later.reason, 'certificate-expired');
});

test('AI and flaws in earlier manifests are found, and they cannot be edited out', async () => {
  const made = await signedFile(signer, { source: 'trainedAlgorithmicMedia', title: 'Dreamt' });
  const ingredients = [
    { bytes: made.file, title: 'dream.jpg', relationship: 'parentOf' },
    { bytes: altered(photo.file), title: 'torn.jpg', relationship: 'componentOf' },
  ].map((one) => ({ ...one, type: 'image/jpeg' }));
  const { file } = await signedFile(signer, { ingredients });
  const { verdict, details } = await examined(file);
  assert.deepEqual([verdict.status, valuesOf(verdict).ai_generated], ['verified', true]);
  assert.deepEqual(
    details.ingredients.map(({ title, aiGenerated, flaws }) => [title, aiGenerated, flaws]),
    [
      ['dream.jpg', true, []],
      ['torn.jpg', undefined, ['assertion.dataHash.mismatch']],
    ],
  );
  assert.deepEqual(
    verdict.warnings.map(({ code }) => code),
    ['broken-ingredient'],
  );
  assert.equal((await judged(altered(file, 'trainedAlgorithmicMedia'))).reason, 'content-mismatch');
});

test('a thumbnail is given on demand, and only as a raster image', async () => {
  for (const [type, isGiven] of [
    ['image/png', true],
    ['image/svg+xml', false],
  ]) {
    const thumbnail = { type: 'image/png', bytes: MEDIA[type] };
    const examination = await examined((await signedFile(signer, { thumbnail })).file);
    assert.deepEqual(
      await examination.thumbnail(examination.details.thumbnail),
      isGiven ? { mediaType: type, bytes: new Uint8Array(MEDIA[type]) } : undefined,
    );
  }
});

test('a sidecar matches its own file alone', async () => {
  for (const type of ['image/png', 'video/mp4']) {
    const { file, store } = await signedFile(signer, { type, isSidecar: true });
    assert.equal((await judged(file)).reason, 'not-a-credential');
    assert.equal((await judged(store, { file })).status, 'verified');
    assert.equal((await judged(store, { file: altered(file) })).reason, 'file-mismatch');
  }
});

test('other bytes in the place of the store do not pass for the signed file', async () => {
  const file = Buffer.from(photo.file);
  const start = file.indexOf(photo.store.subarray(0, 32));
  file.fill(0, start, start + photo.store.length);
  const { reason, checks } = await judged(photo.store, { file });
  assert.deepEqual([reason, checks.binding], ['unsupported-proof', 'unknown']);
});

test('a store that takes the label of another does not lend it its match', async () => {
  const type = 'video/mp4';
  const manifest = { label: 'urn:c2pa:7f2285fe-0848-40f9-ba9d-465d93464ea8' };
  const genuine = await signedFile(signer, { type, manifest });
  const bytes = Buffer.concat([altered(MEDIA[type]), box('free', genuine.store)]);
  const { file } = await signedFile(c2paSigner(), { type, bytes, manifest });
  assert.equal((await judged(file)).reason, 'issuer-unconfirmed');
  assert.equal((await judged(genuine.store, { file })).checks.binding, 'unknown');
});

test('a remote manifest is fetched only with consent to its host', async () => {
  const remoteUrl = 'https://manifests.example/1';
  const { file, store } = await signedFile(signer, { isSidecar: true, remoteUrl });
  const fetch = mock.fn(async () => new Response(store));
  for (const options of [{}, { fetch }, { allowHosts: ['manifests.example'] }]) {
    const { verdict, details } = await examined(file, options);
    assert.deepEqual([verdict.reason, details.remoteManifest], ['remote-manifest', remoteUrl]);
    assert.match(verdict.message, /manifests\.example/);
  }
  assert.equal(fetch.mock.callCount(), 0);

  const online = { fetch, allowHosts: ['manifests.example'] };
  assert.equal((await judged(file, online)).status, 'verified');
  assert.equal((await judged(altered(file), online)).reason, 'file-mismatch');
  const wrong = { ...online, fetch: async () => new Response(store.subarray(0, 99)) };
  assert.equal((await judged(file, wrong)).reason, 'remote-manifest');
});

test('a picture with a baked badge and Content Credentials gives both', async () => {
  const { credential } = attest(makeSigner('desk'), { subject: fileCid('a') });
  const content = Buffer.from(`iTXtopenbadgecredential\0\0\0\0\0${JSON.stringify(credential)}`);
  const chunk = Buffer.concat([Buffer.alloc(4), content, Buffer.alloc(4)]);
  chunk.writeUInt32BE(content.length - 4);
  chunk.writeUInt32BE(crc32(content), chunk.length - 4);
  const png = MEDIA['image/png'];
  const bytes = Buffer.concat([png.subarray(0, -12), chunk, png.subarray(-12)]);
  const { file } = await signedFile(signer, { type: 'image/png', bytes });
  assert.deepEqual(
    (await verify(file, { trustLists })).map(({ format, status }) => `${format} ${status}`),
    ['c2pa verified', 'authattr verified'],
  );
});

async function extracted(type, ...parts) {
  const stores = [];
  for await (const store of storesIn(type, new Blob(parts))) stores.push(Buffer.from(store));
  return stores;
}

const anyStore = fc
  .uint8Array({ maxLength: 300 })
  .map((content) => box('jumb', photo.store.subarray(8, 38), content));

test('a store is found wherever it stands, even across the edge of a part', () =>
  checkProperty(
    fc.asyncProperty(anyStore, fc.integer({ min: -40, max: 8 }), async (store, shift) => {
      const before = new Uint8Array(1024 * 1024 + shift);
      assert.deepEqual(await extracted('application/pdf', before, store, 'after'), [store]);
    }),
    40,
  ));

test('a store is joined however a JPEG cuts it', () =>
  checkProperty(
    fc.asyncProperty(anyStore, fc.integer({ min: 30, max: 99 }), async (store, size) => {
      const parts = [Uint8Array.of(0xff, 0xd8)];
      for (let at = 8; at < store.length; at += size) {
        const part = store.subarray(at, at + size);
        const start = Uint8Array.of(0xff, 0xeb, 0, part.length + 18, 0x4a, 0x50, 2, 17, 0, 0, 0, 1);
        parts.push(start, store.subarray(0, 8), part, Uint8Array.of(0xff, 0xfe, 0, 2));
      }
      assert.deepEqual(await extracted('image/jpeg', ...parts), [store]);
    }),
  ));

test('no damage to a file is verified with other claims, or escapes as an error', async () => {
  const types = [
    'image/jpeg',
    'image/png',
    'image/gif',
    'image/svg+xml',
    'video/mp4',
    'audio/mpeg',
  ];
  const files = [];
  for (const type of types) files.push((await signedFile(signer, { type })).file);
  const expected = valuesOf(await judged(photo.file));
  const damage = [fc.nat(files.length - 1), fc.noBias(fc.nat(1e6)), fc.nat(255), fc.boolean()];
  await checkProperty(
    fc.asyncProperty(...damage, async (which, place, byte, isCut) => {
      const at = place % files[which].length;
      const file = isCut ? files[which].subarray(0, at) : files[which].with(at, byte);
      for (const verdict of await verify(file, { trustLists })) {
        assert.doesNotMatch(verdict.message, /could not be read/);
        if (verdict.status === 'verified') assert.deepEqual(valuesOf(verdict), expected);
      }
    }),
  );
});
