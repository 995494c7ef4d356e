import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { draw } from '../../options/provenance/layout.ts';
import { traceLineage, voicesOf } from '../../options/provenance/lineage.ts';
import { examine } from '../../src/credential/examine.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { checkProperty } from '../support/property.js';

const [desk, rival] = [makeSigner('desk'), makeSigner('rival')];
const keyOf = (name) => String(fileCid(name));
const range = (length) => Array.from({ length }, (_, index) => `file ${index}`);

async function says(signer, file, attribute, relations, time) {
  const links = Object.entries(relations).map(([word, names]) => [word, names.map(fileCid)]);
  const value = Object.fromEntries(links);
  const found = await examine(
    attest(signer, { subject: fileCid(file), attribute, value, time }).bytes,
  );
  return { ...found, id: found.identity, file, named: Object.values(relations).flat() };
}

/** Traces from `a` in a wallet of these credentials. `same` are names for one file's bytes. */
async function trace(said, { trust = [], same = [], budget = 40 } = {}) {
  const credentials = await Promise.all(said);
  const names = new Map(
    credentials.flatMap(({ file, named }) => [file, ...named]).map((name) => [keyOf(name), name]),
  );
  const groupOf = (key) => (same.includes(names.get(key)) ? same : [names.get(key)]);
  const about = (key) => credentials.filter(({ file }) => groupOf(key).includes(file));
  const summary = (key) => ({ key: keyOf(groupOf(key)[0]), keys: groupOf(key).map(keyOf) });
  let reads = 0;
  const reader = {
    describe: async (keys) => keys.filter((key) => about(key).length > 0).map(summary),
    credentials: async (key) => (reads++, about(key)),
    naming: async (key, limit) =>
      credentials
        .filter(({ named }) => named.some((name) => groupOf(key).includes(name)))
        .slice(0, limit)
        .map(({ file }) => summary(keyOf(file))),
  };
  const lineage = await traceLineage(summary(keyOf('a')), reader, new Map(trust), budget);
  const told = lineage.edges.map((edge) => {
    const worths = voicesOf(edge).map(({ worth }) => worth);
    return `${names.get(edge.parent)} ${edge.relation} ${names.get(edge.child)}: ${worths}`;
  });
  return { ...lineage, told, reads };
}

test('relations are found from either end, and from files that are not held', async () => {
  const { told, held, complete } = await trace([
    says(desk, 'a', 'children', { redacted: ['b'] }),
    says(rival, 'b', 'parents', { redacted: ['a'] }),
    says(desk, 'c', 'children', { transcoded: ['a'] }),
    says(desk, 'b', 'children', { related: ['absent'] }),
    says(desk, 'cousin', 'parents', { related: ['absent'] }),
    says(desk, 'a', 'description', { related: ['stranger'] }),
  ]);
  assert.deepEqual(told, [
    'a redacted b: counts,counts',
    'c transcoded a: counts',
    'b related absent: counts',
    'absent related cousin: counts',
  ]);
  assert.deepEqual(
    [held.has(keyOf('b')), held.has(keyOf('absent')), complete],
    [true, false, true],
  );
});

test('a distrusted, replaced or unverified relation is shown, and not followed', async () => {
  const expired = await says(desk, 'a', 'parents', { related: ['lapsed'] });
  expired.verdict.status = 'invalid';
  const { told, edges } = await trace(
    [
      says(rival, 'a', 'children', { copy: ['planted'] }),
      says(desk, 'planted', 'children', { copy: ['beyond'] }),
      says(desk, 'a', 'children', { copy: ['mistake', 'b'] }, '2025-01-01T00:00:00Z'),
      says(desk, 'a', 'children', { copy: ['b'] }, '2025-02-01T00:00:00Z'),
      expired,
    ],
    { trust: [[rival.issuer, { trust: 'distrusted' }]] },
  );
  assert.deepEqual(told, [
    'a copy b: counts',
    'lapsed related a: unverified',
    'a copy planted: distrusted',
    'a copy mistake: replaced',
  ]);
  assert.deepEqual(
    edges.map(({ fact }) => fact),
    [true, false, false, false],
  );
});

test('two CIDs of one file are one node', async () => {
  const { told } = await trace(
    [
      says(desk, 'a', 'children', { copy: ['b as UnixFS'] }),
      says(desk, 'b', 'parents', { copy: ['a'] }),
    ],
    { same: ['b', 'b as UnixFS'] },
  );
  assert.deepEqual(told, ['a copy b: counts']);
});

test('a ring of a thousand files is read a part at a time', async () => {
  const ring = ['a', ...range(999)];
  const said = ring.map((file, at) =>
    says(desk, file, 'children', { copy: [ring[(at + 1) % 1000]] }),
  );
  const part = await trace(said);
  assert.deepEqual([part.reads, part.complete], [40, false]);
  const whole = await trace(said, { budget: 5000 });
  assert.deepEqual([whole.edges.length, whole.reads, whole.complete], [1000, 1000, true]);
  assert.equal(draw(whole).nodes.length, 24);
});

test('any graph is drawn inside its frame, with no file over another', () => {
  const file = fc.nat(30).map(String);
  const edge = fc.record({ parent: fc.oneof(file, fc.constant('0')), child: file });
  checkProperty(
    fc.property(fc.array(edge, { maxLength: 80, size: 'max' }), (edges) => {
      const { width, height, nodes, arrows } = draw({ start: '0', edges });
      for (const { path, label } of arrows) assert.match(path + label.left, /^M[\d .Le-]+$/);
      for (const [index, { box }] of nodes.entries()) {
        assert.ok(box.left >= 0 && box.left + box.width <= width);
        assert.ok(box.top >= 0 && box.top + box.height <= height);
        const overlaps = ({ box: other }) =>
          Math.abs(other.left - box.left) < box.width && Math.abs(other.top - box.top) < box.height;
        assert.ok(!nodes.slice(0, index).some(overlaps));
      }
    }),
    30,
  );
});
