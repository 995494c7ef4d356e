import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readyFiles } from '../../src/import/ready-files.ts';

const added = (name, size) => ({ name, content: new File([new Uint8Array(size)], name) });

test('files come in order, and only the next group is got ready', async () => {
  const notes = Array.from({ length: 120 }, (_, number) => added(`${number}.txt`, 10));
  const photos = ['a.jpg', 'b.jpg', 'c.jpg'].map((name) => added(name, 2e6));
  const files = [...notes, ...photos, added('claims.json', 10), { name: 'link' }];
  const hashed = [];
  async function hash({ name }) {
    if (hashed.push(name) === 7) throw new Error('It cannot be read.');
  }
  const hashedBefore = new Map();
  for await (const file of readyFiles(files, hash)) hashedBefore.set(file, hashed.length);

  assert.deepEqual([...hashedBefore.keys()], files);
  assert.deepEqual(
    hashed,
    [...notes, ...photos].map(({ name }) => name),
  );
  assert.deepEqual(
    [notes[0], notes[50], notes[100], photos[0]].map((file) => hashedBefore.get(file)),
    [100, 120, 121, 122],
  );
});
