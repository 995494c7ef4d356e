// A JPEG or PNG that is unchanged around its store is matched without the SDK reading the picture.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import { WasmReader } from '@contentauth/c2pa-wasm';
import fc from 'fast-check';
import { findCarried } from '../../src/credential/find-evidence.ts';
import { verify } from '../../src/credential/index.ts';
import { altered, c2paSigner, MEDIA, signedFile } from '../support/c2pa.js';
import { collect } from '../support/collect.js';
import { checkProperty } from '../support/property.js';

const signer = c2paSigner();
const { trustLists } = signer;
/** Large enough to spread the store over two segments of a JPEG. */
const thumbnail = { type: 'image/jpeg', bytes: randomBytes(70_000) };
const pictures = [
  await signedFile(signer, { thumbnail }),
  await signedFile(signer, { type: 'image/png' }),
].map(({ file, store }) => ({ file: Buffer.from(file), store: Buffer.from(store) }));

const verdictOn = async (input, options) => (await verify(input, { trustLists, ...options }))[0];

test('the SDK reads an unchanged picture’s store, and a changed picture itself', async (t) => {
  const { mock } = t.mock.method(WasmReader, 'fromBytes');
  async function typesRead(file) {
    mock.resetCalls();
    await collect(findCarried(new Blob([file])));
    return mock.calls.map((call) => call.arguments[0]);
  }
  for (const { file } of pictures) {
    assert.deepEqual(await typesRead(file), ['application/c2pa']);
    assert.equal((await verdictOn(file)).status, 'verified');
    assert.ok((await typesRead(altered(file))).some((type) => type.startsWith('image/')));
  }
});

test('damage to a store’s framing is matched only where the SDK matches it', async () => {
  const [jpeg, png] = pictures.map(({ file, store }) => file.indexOf(store.subarray(0, 32)));
  const secondSegment = jpeg - 10 + pictures[0].file.readUInt16BE(jpeg - 10);
  const edges = [
    [0, jpeg - 12],
    [0, secondSegment],
    [1, png - 8],
    [1, png + pictures[1].store.length],
  ];
  const damage = [fc.constantFrom(...edges), fc.integer({ min: -2, max: 22 }), fc.nat(255)];
  await checkProperty(
    fc.asyncProperty(...damage, async ([which, edge], shift, byte) => {
      const file = Uint8Array.from(pictures[which].file).with(edge + shift, byte);
      const [carried] = await collect(findCarried(new Blob([file])));
      if (!carried?.bytes || (await verdictOn(file)).checks.binding !== 'pass') return;
      assert.equal((await verdictOn(carried.bytes, { file })).checks.binding, 'pass');
    }),
    40,
  );
});

/** The store with `length` fewer bytes of its signature's padding, and `added` put in at `at`. */
function rearranged(store, length, at = 0, added = Buffer.alloc(0)) {
  const copy = Buffer.from(store);
  const padding = copy.lastIndexOf('cpad') + 5;
  for (const [start, size] of boxesIn(Buffer.from(store), 0, store.length)) {
    const holds = (place) => start < place && place < start + size;
    const change = (holds(at) ? added.length : 0) - (holds(padding) ? length : 0);
    copy.writeUInt32BE(size + change, start);
  }
  copy.writeUInt16BE(copy.readUInt16BE(padding) - length, padding);
  const end = padding + 2;
  return Buffer.concat([
    copy.subarray(0, at),
    added,
    copy.subarray(at, end),
    copy.subarray(end + length),
  ]);
}

function* boxesIn(bytes, start, end) {
  for (let at = start, size; at < end; at += size) {
    yield [at, (size = bytes.readUInt32BE(at))];
    if (bytes.toString('latin1', at + 4, at + 8) === 'jumb')
      yield* boxesIn(bytes, at + 8, at + size);
  }
}

test('room that is made beside the store, where the hash does not reach, is no match', async () => {
  const { file, store } = await signedFile(signer);
  const start = Buffer.from(file).indexOf(store.subarray(0, 32));
  const comment = Buffer.from('\xff\xfe\0\x0aunsigned', 'latin1');
  const shorter = rearranged(store, comment.length);
  const before = Buffer.from(file.subarray(0, start));
  before.writeUInt16BE(shorter.length + 10, start - 10);
  const { checks } = await verdictOn(
    Buffer.concat([before, shorter, comment, file.subarray(start + store.length)]),
  );
  assert.equal(checks.signature, 'pass');
  assert.notEqual(checks.binding, 'pass');
});

test('an unsigned second hash does not tie a genuine store to another picture', async () => {
  const store = Buffer.from((await signedFile(signer)).store);
  const other = await signedFile(signer, { bytes: altered(MEDIA['image/jpeg']) });
  const [file, otherStore] = [other.file, other.store].map((bytes) => Buffer.from(bytes));
  function hashBoxIn(bytes) {
    const start = bytes.indexOf('c2pa.hash.data\0') - 33;
    assert.equal(bytes.toString('latin1', start + 4, start + 8), 'jumb');
    return [start, start + bytes.readUInt32BE(start)];
  }
  const decoy = otherStore.subarray(...hashBoxIn(otherStore));
  const [start, end] = hashBoxIn(store);
  const inOrder = rearranged(store, decoy.length, start, decoy);
  const reversed = Buffer.from(inOrder);
  Buffer.concat([store.subarray(start, end), decoy]).copy(reversed, start);

  for (const forged of [inOrder, reversed]) {
    assert.equal(forged.length, otherStore.length);
    const picture = Buffer.from(file);
    forged.copy(picture, file.indexOf(otherStore));
    const { status, message } = await verdictOn(picture);
    assert.equal(status, 'malformed');
    assert.match(message, /AssertionMissing/);
  }
});
