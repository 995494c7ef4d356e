import assert from 'node:assert/strict';
import { test } from 'node:test';
import { begunCidsOf } from '../../src/credential/binding/cids.ts';
import { readyFiles } from '../../src/import/ready-files.ts';

const added = (name, size) => ({ name, content: new File([new Uint8Array(size)], name) });

test('files come in order, and only the next group is got ready', async () => {
  const notes = Array.from({ length: 120 }, (_, number) => added(`${number}.txt`, 10));
  const photos = ['a.jpg', 'b.jpg', 'c.jpg'].map((name) => added(name, 2 ** 20));
  const files = [...notes, ...photos, added('claims.json', 10), { name: 'link' }];
  const hashed = () => files.filter(({ content }) => begunCidsOf(content));
  const hashedBefore = new Map();
  for await (const file of readyFiles(files, new AbortController().signal))
    hashedBefore.set(file, hashed().length);

  assert.deepEqual([...hashedBefore.keys()], files);
  assert.deepEqual(hashed(), [...notes, ...photos]);
  assert.deepEqual(
    [notes[0], notes[50], notes[100], photos[0]].map((file) => hashedBefore.get(file)),
    [100, 120, 121, 122],
  );
});

test('a file that cannot be read stops no other', async () => {
  const [gone, photo] = ['gone.jpg', 'photo.jpg'].map((name) => added(name, 2 ** 20));
  gone.content.arrayBuffer = () => Promise.reject(new Error('It cannot be read.'));
  const ready = [];
  for await (const file of readyFiles([gone, photo], new AbortController().signal))
    ready.push(file);

  assert.deepEqual(ready, [gone, photo]);
  assert.equal(begunCidsOf(gone.content), undefined);
  assert.equal((await begunCidsOf(photo.content)).size, 2 ** 20);
});
