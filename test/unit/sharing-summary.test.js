import assert from 'node:assert/strict';
import { test } from 'node:test';
import { groupByFile } from '../../popup/page/group-by-file.ts';
import { personalIn } from '../../src/ui/sharing/personal.ts';
import { fileCid } from '../support/attest.js';

const [photo, video] = ['photo', 'video'].map((content) => `${fileCid(content)}`);
const about = (id, cid, status = 'verified') => ({
  id,
  verdict: { status, subjects: cid ? [`urn:cid:${cid}`] : [] },
});
const rowsOf = (sightings, held = []) =>
  groupByFile({ mentions: [], onPage: [], lookedUp: [], savedKeys: [], ...sightings }, held).map(
    ({ mention, onPage, lookedUp }) =>
      [mention?.name, ...[...onPage, ...lookedUp].map(({ id }) => id)].filter(Boolean).join(' '),
  );

test('a file has one row, whoever speaks of it, and failing files come first', () => {
  const sightings = {
    mentions: [{ name: 'photo.jpg', url: 'https://a.example/photo.jpg', cids: [photo] }],
    onPage: [about('a', photo), about('b', photo), about('c', video, 'invalid')],
    lookedUp: [about('d', photo)],
  };
  assert.deepEqual(rowsOf(sightings), ['c', 'photo.jpg a b d']);
});

test('only the wallet, and never a page, makes two CIDs one file', () => {
  const sightings = {
    mentions: [{ name: 'both.jpg', cids: [photo, video] }],
    onPage: [about('a', photo), about('b', video)],
  };
  assert.deepEqual(rowsOf(sightings), ['both.jpg a', 'b']);
  assert.deepEqual(rowsOf(sightings, [{ key: photo, keys: [photo, video] }]), ['both.jpg a b']);
});

test('credentials without a subject are not taken to be about one thing', () => {
  assert.deepEqual(rowsOf({ onPage: [about('a'), about('b')] }), ['a', 'b']);
});

test('places and people are found by their labels, at any depth', () => {
  const found = (kind, attribute, value = 'x', isAboutFile = true) =>
    personalIn([{ attribute, value }], kind, isAboutFile);
  for (const label of ['location', 'GPSLatitude', 'birthPlace', 'street_address', 'proofmode'])
    assert.deepEqual(found('place', label), ['x'], label);
  for (const label of ['author', 'witness', 'givenName', 'captured_by', 'source', 'email'])
    assert.deepEqual(found('person', label), ['x'], label);
  for (const label of ['name', 'file_name', 'source_url', 'allocation', 'ip_address', 'authority'])
    assert.deepEqual([...found('place', label), ...found('person', label)], [], label);
  assert.deepEqual(found('place', 'exif', { tags: [{ lat: 54.3 }], iso: 100 }), [54.3]);
  assert.deepEqual(found('person', 'name', 'A. Holder', false), ['A. Holder']);
});
