import assert from 'node:assert/strict';
import { createCipheriv, createHash } from 'node:crypto';
import { test } from 'node:test';
import fc from 'fast-check';
import { importBytes } from 'ipfs-unixfs-importer';
import { fixedSize } from 'ipfs-unixfs-importer/chunker';
import { balanced } from 'ipfs-unixfs-importer/layout';
import { base36 } from 'multiformats/bases/base36';
import { CID } from 'multiformats/cid';
import { cidsOf, computeCids } from '../../src/credential/binding/cids.ts';
import { compareCid, compareClaim } from '../../src/credential/binding/compare.ts';
import { checkProperty } from '../support/property.js';

const CHUNK = 256 * 1024;
const LINKS = 174;
const MIB = 1024 * 1024;

/** Repeatable bytes in which no two chunks are alike. */
const noise = (size) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));

async function assertAsImporter(bytes, { layout, parts = [bytes] } = {}) {
  const { chunkSize = CHUNK, maxLinks = LINKS, maxLargeLinks = 1024 } = layout ?? {};
  const imported = async (cidVersion, rawLeaves, size = chunkSize, links = maxLinks) => {
    const { cid } = await importBytes(
      new Uint8Array(bytes),
      { put: (key) => key },
      {
        cidVersion,
        rawLeaves,
        chunker: fixedSize({ chunkSize: size }),
        layout: balanced({ maxChildrenPerNode: links }),
      },
    );
    return cid.toString();
  };
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const cids = await computeCids(parts, { layout });
  if (!layout) assert.deepEqual(await cidsOf(new Blob(parts)), cids);
  assert.deepEqual(cids, {
    raw: CID.decode(Buffer.from(`01551220${sha256}`, 'hex')).toString(),
    unixfsV1: await imported(1, true),
    v0: await imported(0, false),
    unixfsDagPb: await imported(1, false),
    unixfs1MiB: await imported(1, true, 4 * chunkSize, maxLargeLinks),
    sha256,
    size: bytes.length,
  });
}

test('the empty file has its well-known CIDs', async () => {
  const { raw, unixfsV1, v0 } = await computeCids([]);
  assert.equal(raw, 'bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku');
  assert.equal(unixfsV1, raw);
  assert.equal(v0, 'QmbFMke1KXqnYyBBWxB74N4c5SBnJMVAiMNRcGu6x1AwQH');
});

for (const boundary of [1, CHUNK, 2 * CHUNK, MIB, LINKS * CHUNK]) {
  test(`agrees with the IPFS importer on both sides of ${boundary} bytes`, async () => {
    const bytes = noise(boundary + 1);
    for (const step of [-1, 0, 1]) await assertAsImporter(bytes.subarray(0, boundary + step));
  });
}

test('agrees at every size of a narrow tree, up to five levels', async () => {
  for (let size = 0; size <= 2 * 3 ** 4 + 3; size++) {
    await assertAsImporter(noise(size), {
      layout: { chunkSize: 2, maxLinks: 3, maxLargeLinks: 4 },
    });
  }
});

test('the way that the input is cut makes no difference', async () => {
  const property = fc.asyncProperty(fc.array(fc.uint8Array({ maxLength: 40 })), (parts) =>
    assertAsImporter(Buffer.concat(parts), {
      parts,
      layout: { chunkSize: 8, maxLinks: 4, maxLargeLinks: 2 },
    }),
  );
  await checkProperty(property);
});

test('reports progress, and lets go of the input when cancelled', async () => {
  const cancel = new AbortController();
  const seen = [];
  let released = false;
  function* endless() {
    try {
      for (;;) yield new Uint8Array(CHUNK);
    } finally {
      released = true;
    }
  }
  const onProgress = (bytesRead) => seen.push(bytesRead) === 2 && cancel.abort();
  await assert.rejects(computeCids(endless(), { signal: cancel.signal, onProgress }), {
    name: 'AbortError',
  });
  assert.deepEqual(seen, [CHUNK, 2 * CHUNK]);
  assert.ok(released);
});

const file = await computeCids([noise(MIB + 1)]);
const other = await computeCids([noise(MIB + 2)]);

test('a claimed CID is borne out in any spelling, and refuted only when it is raw', () => {
  const v0AsV1 = CID.parse(file.v0).toV1().toString(base36);
  for (const cid of [
    file.raw.toUpperCase(),
    file.unixfsV1,
    file.v0,
    v0AsV1,
    file.unixfsDagPb,
    file.unixfs1MiB,
  ]) {
    assert.equal(compareCid(cid, file), 'pass');
  }
  assert.equal(compareCid(other.raw, file), 'fail');
  for (const cid of [other.unixfsV1, other.v0, 'text'])
    assert.equal(compareCid(cid, file), 'unknown');
});

test('a signed hash or size is held against the bytes', () => {
  const subject = `urn:cid:${file.v0}`;
  for (const [attribute, value, outcome] of [
    ['sha256', file.sha256, 'pass'],
    ['sha256', `sha256:${file.sha256.toUpperCase()}`, 'pass'],
    ['sha256', new Uint8Array(Buffer.from(file.sha256, 'hex')), 'pass'],
    ['sha256', other.sha256, 'fail'],
    ['sha256', file.sha256.slice(1), 'unknown'],
    ['file_size', file.size, 'pass'],
    ['file_size', String(file.size), 'pass'],
    ['file_size', other.size, 'fail'],
    ['file_size', 2n ** 60n, 'fail'],
    ['file_size', [file.size], 'unknown'],
    ['description', file.sha256, 'none'],
  ]) {
    assert.equal(
      compareClaim({ subject, attribute, value }, file),
      outcome,
      `${attribute} ${value}`,
    );
  }
  const elsewhere = { subject: `urn:cid:${other.raw}`, attribute: 'sha256', value: file.sha256 };
  assert.equal(compareClaim(elsewhere, file), 'none');
});
