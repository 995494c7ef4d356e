import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileChecksOf } from '../../src/credential/binding/file-checks.ts';
import { matchSidecar } from '../../src/import/sidecars.ts';
import { altered, c2paSigner, signedFile } from '../support/c2pa.js';

const { file, store } = await signedFile(c2paSigner(), { isSidecar: true });

/** What is recorded of the sidecar when these files are added with it. */
async function outcomes(sidecarName, others) {
  const added = Object.entries({ [sidecarName]: store, ...others }).map(([name, bytes]) => ({
    name,
    content: new File([bytes], name),
  }));
  const { signal } = new AbortController();
  const found = [];
  for await (const { answers } of matchSidecar([{ bytes: store }], added[0], added, signal))
    found.push(...fileChecksOf(store, answers).map(({ outcome }) => outcome));
  return found;
}

test('a sidecar is compared with its namesake, or with the only file beside it', async () => {
  const others = { 'quay.jpg': file, 'pier.jpg': altered(file) };
  assert.deepEqual(await outcomes('quay.c2pa', others), ['pass']);
  assert.deepEqual(await outcomes('quay.jpg.c2pa', others), ['pass']);
  assert.deepEqual(await outcomes('manifest.c2pa', { 'quay.jpg': file }), ['pass']);
});

test('a file is accused only when its name alone fits the sidecar', async () => {
  assert.deepEqual(await outcomes('quay.c2pa', { 'quay.jpg': altered(file) }), ['fail']);
  assert.deepEqual(await outcomes('manifest.c2pa', { 'quay.jpg': altered(file) }), []);
  assert.deepEqual(await outcomes('quay.c2pa', { 'quay.jpg': file, 'quay.jpeg': altered(file) }), [
    'pass',
  ]);
});
