import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { checkProperty } from '../support/property.js';
import { emptyStorage } from '../support/storage.js';
import { openVault } from '../../src/wallet/storage/keyring.ts';
import { Store } from '../../src/wallet/storage/store.ts';

const key = fc.oneof(
  fc.nat(12).map(String),
  fc.constantFrom('', '\t', '\n', '"', '\ud800', '__proto__'),
);
// Large rows fill a page after two or three, so that a short run crosses several pages.
const row = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.nat(3).map((size) => 'x'.repeat(size * 50_000)),
);
const change = fc.oneof(
  { arbitrary: fc.record({ put: fc.array(fc.tuple(key, row), { maxLength: 6 }) }), weight: 6 },
  { arbitrary: fc.record({ remove: fc.array(key, { maxLength: 4 }) }), weight: 3 },
  fc.constant({ clear: true }),
);
const transaction = fc.record({
  changes: fc.array(change, { maxLength: 4 }),
  fails: fc.boolean(),
  restart: fc.boolean(),
});

async function open() {
  const store = new Store((await openVault()).vault, () => {});
  const outline = (rows) => rows.map((text) => text.slice(0, 1).toWellFormed()).join('');
  return { store, table: store.table('t', { mirrored: true, outline, onDamage: assert.fail }) };
}

async function keysByCursor(table, options) {
  const keys = [];
  for (let step, after; !(step = await table.scan({ ...options, after }).next()).done;) {
    keys.push(step.value.key);
    after = step.value.cursor;
  }
  return keys;
}

test('a table behaves as a Map across pages, failed transactions and restarts', () =>
  checkProperty(
    fc.asyncProperty(fc.array(transaction, { maxLength: 6 }), async (transactions) => {
      emptyStorage();
      let { store, table } = await open();
      let model = new Map();

      for (const { changes, fails, restart } of transactions) {
        const next = new Map(model);
        const turn = store.transaction(async () => {
          for (const { put = [], remove = [], clear } of changes) {
            if (clear) await table.clear();
            if (clear) next.clear();
            await table.put(put);
            for (const [name, value] of put) next.set(name, value);
            await table.delete(remove);
            for (const name of remove) next.delete(name);
          }
          if (fails) throw new RangeError();
        });
        await (fails ? assert.rejects(turn, RangeError) : turn);
        if (!fails) model = next;
        if (restart) ({ store, table } = await open());

        await store.transaction(async () => {
          const keys = [...model.keys()];
          assert.deepEqual([...(await table.all())], [...model]);
          assert.deepEqual(await table.getMany([...keys, 'absent']), model);
          assert.deepEqual(await keysByCursor(table), keys.toReversed());
          const found = await keysByCursor(table, { mayMatch: (outline) => outline.includes('x') });
          for (const name of keys)
            assert.ok(!model.get(name).startsWith('x') || found.includes(name));
        });
      }
    }),
    40,
  ));
