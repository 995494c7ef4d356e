import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MAGIC } from '../../src/backup/format.ts';
import { openBackup } from '../../src/backup/read.ts';
import { writeBackup, writeFrames } from '../../src/backup/write.ts';
import { collect } from '../support/collect.js';

const BATCHES = [
  { table: 'signers', rows: [['did:example:desk', { name: 'Archive Desk', trust: 'trusted' }]] },
  { table: 'sources', rows: [['https://source.example', { name: 'Source' }]] },
];

const write = (batches) => collect(writeBackup(batches, 'secret words', new Date(0)));
const writeUnchecked = (batches) =>
  collect(
    writeFrames(
      batches.map((batch) => JSON.stringify(batch)),
      'secret words',
      new Date(0),
    ),
  );
const read = async (parts, passphrase = 'secret words') =>
  collect((await openBackup(new Blob(parts), passphrase)).batches());

const frames = await write(BATCHES);
const [header, opening, first, second, end] = frames;
const whole = Buffer.concat(frames);

test('a backup reads back, and shows none of its content', async () => {
  assert.deepEqual(await read(frames), BATCHES);
  assert.doesNotMatch(whole.toString('latin1'), /Archive Desk|example|signers/);
});

test('a wrong passphrase has its own error', async () => {
  await assert.rejects(read(frames, 'other words'), { code: 'wrong-backup-passphrase' });
});

test('a file cut anywhere is cut off, also between two frames', async () => {
  for (const length of [
    5,
    MAGIC.length + 2,
    header.length + 9,
    whole.length - end.length,
    whole.length - 1,
  ]) {
    await assert.rejects(read([whole.subarray(0, length)]), { code: 'backup-cut-off' });
  }
});

test('frames cannot be changed, moved, dropped or added', async () => {
  const flipped = first.map((byte, index) => (index === 20 ? byte ^ 1 : byte));
  for (const rest of [
    [flipped, second, end],
    [second, first, end],
    [first, end],
    [first, second, end, end],
  ]) {
    await assert.rejects(read([header, opening, ...rest]), { code: 'backup-damaged' });
  }
});

test('the header is judged before any work is spent on it', async () => {
  const edited = (from, to) => [Buffer.from(whole.toString('latin1').replace(from, to), 'latin1')];
  await assert.rejects(read(edited('"version":1', '"version":2')), { code: 'newer-backup' });
  await assert.rejects(read(edited('65536,"passes":3', '999,"passes":999')), {
    code: 'backup-damaged',
  });
  await assert.rejects(read(['{"type": "VerifiableCredential"}']), { code: 'not-a-backup' });
  await assert.rejects(read([]), { code: 'not-a-backup' });
});

test('rows of the wrong shape are refused', async () => {
  const parts = await writeUnchecked([
    { table: 'evidence', rows: [['id', { copies: [], captures: [] }]] },
  ]);
  await assert.rejects(read(parts), { code: 'backup-damaged' });
});

test('a row that would not read back stops the backup, or is reported and left out', async () => {
  const entry = { copies: ['AAAA'], captures: [] };
  const batches = [
    {
      table: 'settings',
      rows: [
        ['idleMinutes', Infinity],
        ['checkOnline', true],
      ],
    },
    {
      table: 'evidence',
      rows: [
        ['empty', { copies: [], captures: [] }],
        ['large', { copies: ['A'.repeat(65 * 2 ** 20)], captures: [] }],
        ['marred', { ...entry, captures: [{ via: 'page', at: 7 }] }],
        ['sound', entry],
      ],
    },
  ];
  await assert.rejects(write(batches), { code: 'unwritable-row' });

  const omitted = [];
  const note = ({ key, partly }) => omitted.push([key, partly]);
  const parts = await collect(writeBackup(batches, 'secret words', new Date(0), note));
  assert.deepEqual(omitted, [
    ['idleMinutes', false],
    ['empty', false],
    ['large', false],
    ['marred', true],
  ]);
  assert.deepEqual(await read(parts), [
    { table: 'settings', rows: [['checkOnline', true]] },
    {
      table: 'evidence',
      rows: [
        ['marred', { ...entry, answers: [] }],
        ['sound', entry],
      ],
    },
  ]);
});

test('a table from a newer version is refused, or is reported and passed over', async () => {
  const parts = await writeUnchecked([{ table: 'of the future', rows: [['a', {}]] }, ...BATCHES]);
  await assert.rejects(read(parts), { code: 'newer-backup' });
  const unknown = [];
  const backup = await openBackup(new Blob(parts), 'secret words');
  assert.deepEqual(await collect(backup.batches(undefined, (name) => unknown.push(name))), BATCHES);
  assert.deepEqual(unknown, ['of the future']);
});
