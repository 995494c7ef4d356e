import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { verify } from '../../src/credential/index.ts';
import { splitFile } from '../../src/credential/input/split.ts';
import { collect } from '../support/collect.js';
import { readVector, skip } from '../support/vectors.js';

const read = (name) => readVector(`reported/${name}`);

async function onlyPieceOf(name) {
  const [piece, ...more] = await collect(splitFile(new Blob([read(name)])));
  assert.deepEqual(more, [], name);
  return piece;
}

test('a badge gets the same verdict in each container', { skip }, async () => {
  const control = await verify(read('control-badge.json'));
  assert.equal(control[0].status, 'verified');
  for (const name of ['baked-badge.png', 'vc-api-presentation.json', 'lcw-backup.json'])
    assert.deepEqual(await verify(read(name)), control, name);
});

test('other makers’ containers get their verdicts', { skip }, async () => {
  for (const [name, ...expected] of [
    ['qr-text.txt', 'verified', undefined, 'pass'],
    ['published/ob3-baked.png', 'unverifiable', 'issuer-unconfirmed', 'pass'],
    ['published/cawg-ica.cose', 'unverifiable', 'unsupported-proof', 'unknown'],
  ]) {
    const verdicts = await verify(read(name));
    const found = verdicts.map(({ status, reason, checks }) => [status, reason, checks.signature]);
    assert.deepEqual(found, [expected], name);
  }
});

test('a link and a timestamp proof are named', { skip }, async () => {
  assert.equal((await onlyPieceOf('link.txt')).link, `${Buffer.from(read('link.txt'))}`.trim());

  const hash = createHash('sha256').update(read('note.txt')).digest('hex');
  const [{ reason, message, checks }] = await verify(read('note.txt.ots'), {
    file: read('note.txt'),
  });
  assert.match(message, new RegExp(`timestamp proof of the SHA-256 hash ${hash}`));
  assert.deepEqual([reason, checks.timestamp, checks.binding], ['no-proof', 'unknown', 'pass']);
});
