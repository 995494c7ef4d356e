import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readAhead } from '../../src/base/read-ahead.ts';
import { splitDownload } from '../../src/credential/input/split-download.ts';
import { pull } from '../../src/source/client.ts';
import { attest, fileCid } from '../support/attest.js';
import { describing, desk } from '../support/capture.js';
import { createIssuer, issueJwt } from '../support/issue-standard.js';

const CUT = new Error('cut');
const names = ['a', 'b', 'c'];
const recordAbout = (name) => attest(desk, { subject: fileCid(name) }).record;

/** A lone token keeps the line ends around it. */
const bare = (bytes) =>
  Buffer.from(/^\s*ey/.test(Buffer.from(bytes)) ? `${Buffer.from(bytes)}`.trim() : bytes);

async function untilFailure(pieces, expected) {
  const read = [];
  await assert.rejects(async () => {
    for await (const { bytes, refusal } of pieces) read.push(refusal ?? bare(bytes));
  }, expected);
  return read;
}

const FILES = {
  'a JSON array': { records: names.map((name) => JSON.stringify(describing(name))), marks: '[,' },
  'CBOR records': { records: names.map(recordAbout), marks: ['', ''] },
  // Only the line end shows that a token is whole.
  tokens: { records: names.map(() => issueJwt(createIssuer())), marks: '\n\n', closer: 1 },
};

for (const [name, { records, marks, closer = 0 }] of Object.entries(FILES)) {
  test(`of ${name}, a cut anywhere leaves the whole ones and nothing else`, async () => {
    const wholes = records.map((record) => Buffer.from(record));
    const file = Buffer.concat(wholes.flatMap((one, at) => [Buffer.from(marks[at && 1]), one]));
    const ends = wholes.map((one) => file.indexOf(one) + one.length + closer);
    const cuts = ends.flatMap((end) => [-200, -20, -2, -1, 0, 1, 5, 60].map((by) => end + by));
    for (const cut of [0, ...cuts.filter((at) => at <= file.length)]) {
      const download = (function* () {
        yield file.subarray(0, cut >> 1);
        yield file.subarray(cut >> 1, cut);
        throw CUT;
      })();
      const expected = wholes.filter((_, at) => ends[at] <= cut);
      assert.deepEqual(await untilFailure(splitDownload(download), CUT), expected, `at ${cut}`);
    }
  });
}

test('a slow reader gets the records that a server sent before the connection broke', async () => {
  const records = Array.from({ length: 23 }, (_, at) =>
    Buffer.from(attest(desk, { subject: fileCid(`${at}`), value: 'x'.repeat(5000) }).record),
  );
  let connection;
  const body = new ReadableStream({ start: (stream) => (connection = stream) });
  for (const chunk of [Buffer.from([0x98, 24]), ...records]) connection.enqueue(chunk);
  const pieces = pull('https://server.example', { fetch: async () => new Response(body) });
  await pieces.next();
  await new Promise(setImmediate);
  connection.error(CUT);
  assert.deepEqual(await untilFailure(pieces, { code: 'cut-off' }), records.slice(1));
});

test('reading ahead is bounded, and ends with its reader', async () => {
  let given = 0;
  let isClosed = false;
  function* endless() {
    try {
      for (; ; given++) yield new Uint8Array(2 ** 20);
    } finally {
      isClosed = true;
    }
  }
  const chunks = readAhead(endless());
  await chunks.next();
  await new Promise(setImmediate);
  await chunks.return();
  await new Promise(setImmediate);
  assert.ok(given > 1 && given <= 17, `${given} MiB were read`);
  assert.ok(isClosed);
});
