import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { openAsBlob } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { preload, PRELOAD_BYTES, readPart, readStream } from '../../src/base/preload.ts';
import { collect } from '../support/collect.js';
import { scratch } from '../support/scratch.js';

const textOf = async (...part) => Buffer.from(await readPart(...part)).toString();

test('files that are preloaded together cost one read, until they are released', async (t) => {
  const { mock } = t.mock.method(Blob.prototype, 'arrayBuffer');
  const files = ['harbour', '', 'ferry'].map((text) => new Blob([text]));
  const release = preload(...files);
  // A second holder does not end the first one's hold.
  preload(files[0])();
  assert.deepEqual(await Promise.all(files.map((file) => textOf(file))), ['harbour', '', 'ferry']);
  assert.equal(await textOf(files[0], 3, 100), 'bour');
  assert.equal(mock.callCount(), 1);
  release();
  assert.equal(await textOf(files[0], 3, 100), 'bour');
  assert.equal(mock.callCount(), 2);
});

test('a large file is not held, and a held one streams whole', async (t) => {
  const { mock } = t.mock.method(Blob.prototype, 'arrayBuffer');
  preload(new Blob([new Uint8Array(PRELOAD_BYTES + 1)]));
  assert.equal(mock.callCount(), 0);
  const bytes = randomBytes(2 ** 20 + 5);
  const file = new Blob([bytes]);
  preload(file);
  assert.deepEqual(Buffer.concat(await collect(readStream(file))), bytes);
});

test('a file that has gone fails alone', async (t) => {
  const path = join(await scratch(t), 'gone');
  await writeFile(path, 'gone');
  const files = [new Blob(['before']), await openAsBlob(path), new Blob(['after'])];
  await rm(path);
  preload(...files);
  await assert.rejects(readPart(files[1]), { name: 'NotReadableError' });
  assert.deepEqual([await textOf(files[0]), await textOf(files[2])], ['before', 'after']);
});
