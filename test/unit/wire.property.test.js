import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { pack, unpack } from '../../src/messaging/wire.ts';
import { fileCid } from '../support/attest.js';
import { checkProperty } from '../support/property.js';

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, true, 'bytes', 'array', 'link'),
    fc.string({ unit: 'binary' }),
    fc.integer(),
    fc.bigInt(),
    fc.uint8Array(),
    fc.array(fc.uint8Array()),
    fc.string().map(fileCid),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('/', '__proto__', 'toJSON', 'bytes'), tie('value'), {
      noNullPrototype: true,
    }),
  ),
}));

test('any value crosses a JSON message unchanged', () =>
  checkProperty(
    fc.property(value, (sent) => {
      assert.deepEqual(unpack(JSON.parse(JSON.stringify(pack(sent)))), sent);
    }),
    300,
  ));
