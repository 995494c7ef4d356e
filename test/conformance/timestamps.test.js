import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toHex } from '../../src/base/bytes.ts';
import { examine } from '../../src/credential/examine.ts';
import { verify } from '../../src/credential/index.ts';
import { checkTimestamp } from '../../src/credential/timestamp/check.ts';
import { hasEnoughWork, readHeader } from '../../src/credential/timestamp/header.ts';
import { parseProof } from '../../src/credential/timestamp/proof.ts';
import { sha256 } from '../support/attest.js';
import { serve } from '../support/server.js';
import { readVector, readVectorJson, skip } from '../support/vectors.js';

const STATES = {
  verified: 'confirmed',
  invalid: 'failed',
  complete: 'unchecked',
  pending: 'pending',
  unknown: 'unchecked',
};

function describeLeaf({ type, height, uri, tag, commitment }) {
  if (type === 'unknown') return { type, tag };
  if (type === 'pending') return { type, uri, commitment: toHex(commitment) };
  return {
    type,
    height,
    merkleRoot: toHex(commitment.toReversed()),
    merkleRootInHeaderOrder: toHex(commitment),
  };
}

test('every proof gets its digest, attestations and result', { skip }, async (t) => {
  const headers = readVectorJson('ots/headers.json');
  const explorer = await serve({});
  t.after(explorer.close);
  for (const [height, { hash, header }] of Object.entries(headers)) {
    explorer.routes[`/block-height/${height}`] = hash;
    explorer.routes[`/block/${hash}/header`] = header;
  }
  const options = { fetch, calendars: [], blockExplorer: explorer.origin };

  for (const { file, target, status, attestations } of readVectorJson('ots/expected.json')) {
    const proof = parseProof(readVector(`ots/${file}`));
    assert.equal(toHex(proof.digest), toHex(sha256(readVector(`ots/${target}`))), file);
    assert.deepEqual(proof.leaves.map(describeLeaf), attestations, file);
    const { details } = await checkTimestamp({ proof }, options);
    assert.equal(details.state, STATES[status], file);
    const given = { ...options, file: readVector(`ots/${target}`) };
    const [{ reason, checks }] = await verify(readVector(`ots/${file}`), given);
    const outcome = { verified: 'pass', invalid: 'fail' }[status] ?? 'unknown';
    assert.deepEqual(
      [reason, checks.timestamp, checks.binding],
      ['no-proof', outcome, 'pass'],
      file,
    );
    assert.equal(
      details.existedBy,
      status === 'verified' ? headers[details.height].timeIso : undefined,
      file,
    );
  }
});

test('a real header has the work of its own year, and not of a much later one', { skip }, () => {
  for (const { header, hash, timeIso } of Object.values(readVectorJson('ots/headers.json'))) {
    const read = readHeader(Buffer.from(header, 'hex'));
    assert.deepEqual([read.hash, read.time.toISOString()], [hash, timeIso]);
    assert.deepEqual([hasEnoughWork(read), hasEnoughWork(read, 2023)], [true, false]);
  }
});

test(
  'the server’s proofs are tied to their records, unless it decrypted them',
  { skip },
  async () => {
    for (const { file } of readVectorJson('authattr/expected.json')) {
      if (!file.startsWith('records/')) continue;
      const { verdict, details } = await examine(readVector(`authattr/${file}`));
      assert.equal(verdict.checks.timestamp, 'unknown', file);
      assert.equal(
        details.timestamp.state,
        file.includes('opened') ? 'unchecked' : 'pending',
        file,
      );
    }
  },
);
