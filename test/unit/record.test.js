import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import { importSealKey } from '../../src/base/seal.ts';
import { sealRecord, unsealRecord } from '../../src/wallet/storage/record.ts';

const key = await importSealKey(randomBytes(32));
const address = ['evidence', 'body', 1];
const claims = (count) => Array.from({ length: count }, (_, at) => ({ attribute: `name ${at}` }));

for (const [name, content, isDeflated] of [
  ['a few claims', claims(5), false],
  ['a hundred claims', claims(100), true],
  ['thousands of claims', claims(10_000), true],
  ['a thumbnail', randomBytes(100_000).toString('base64'), false],
]) {
  test(`a record of ${name} is ${isDeflated ? 'deflated' : 'not deflated'}, and opens whole`, async () => {
    const plain = new TextEncoder().encode(JSON.stringify(content));
    const sealed = await sealRecord(key, address, plain);
    assert.equal('deflated' in sealed, isDeflated);
    assert.deepEqual(await unsealRecord(key, address, sealed), plain);
  });
}
