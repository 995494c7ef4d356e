import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exportAs } from '../../options/export/forms.ts';
import { FORMATS } from '../../src/credential/formats/index.ts';
import { verify } from '../../src/credential/index.ts';
import { notACredential } from '../../src/credential/malformed.ts';
import { conclude } from '../../src/credential/verdict.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { candidatesAmong, candidatesFor } from '../../src/wallet/candidates.ts';
import { presentAsFile } from '../../src/wallet/present.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { heldOn, newWallet, put } from '../support/wallet.js';

// A made-up format, added as the architecture guide says. A file that starts with "STILL" carries
// a note, which is kept as a zero byte and the file's CID, and which is not offered to sites.

const encode = (text) => new TextEncoder().encode(text);
const signer = { name: 'A camera', list: 'Cameras' };

FORMATS.unshift({
  name: 'note',
  title: 'Note',
  carrier: {
    recognises: ({ signature }) => signature.startsWith('STILL'),
    async *extract(file) {
      const text = await file.text();
      if (text.includes('torn')) throw notACredential('This still is torn');
      if (text.includes('noted')) yield { bytes: encode(`\0${fileCid(text)}`) };
    },
  },
  recognises: ({ bytes }) => bytes[0] === 0,
  async examine({ bytes }) {
    const cid = new TextDecoder().decode(bytes.subarray(1));
    const subjects = [`urn:cid:${cid}`];
    return {
      verdict: conclude({ format: 'note', checks: {}, problems: [], signer, subjects }),
      identity: cid,
      details: { types: [], expandedTypes: [] },
      matchable: () => ({ credentialSubject: { id: subjects[0] } }),
      answers: [],
    };
  },
  extensionOf: () => 'note',
});

const still = 'STILL, noted';
const attestation = attest(makeSigner('desk'), { subject: fileCid(still) });

test('evidence is taken from a file in any form, and judged against that file', async () => {
  async function* trickle() {
    for (const byte of encode(still)) yield Uint8Array.of(byte);
  }
  for (const input of [new Blob([still]), encode(still), trickle()]) {
    const [verdict, ...others] = await verify(input);
    assert.deepEqual([verdict.format, verdict.checks.binding, others], ['note', 'pass', []]);
    assert.deepEqual(verdict.signer, signer);
  }
  const [{ reason }] = await verify(still, { file: encode('another') });
  assert.equal(reason, 'file-mismatch');
});

test('a file that carries nothing is searched like any other, unless it is refused', async () => {
  const [found] = await verify(`STILL\n${JSON.stringify(attestation.credential)}`);
  assert.deepEqual([found.format, found.status], ['authattr', 'verified']);
  const [torn, ...others] = await verify('STILL, torn');
  assert.deepEqual([torn.reason, others], ['not-a-credential', []]);
  assert.match(torn.message, /torn/);
});

test('a format that cannot be presented is kept and exported, but never offered', async () => {
  const wallet = await newWallet();
  const kept = encode(`\0${fileCid(still)}`);
  assert.deepEqual(await put(wallet, [kept, attestation]), [2, 0, 0]);
  const held = await heldOn(wallet, fileCid(still));
  const note = held.find(({ examination }) => examination.details.formatTitle === 'Note');

  const query = [{ type: 'QueryByExample', credentialQuery: { example: {} } }];
  const request = readVcalm(JSON.stringify({ query, challenge: 'c' }), 'https://news.example');
  const { candidates } = await candidatesFor(wallet, request);
  assert.deepEqual(
    candidates.map(({ verdict }) => verdict.format),
    ['authattr'],
  );
  assert.deepEqual((await candidatesAmong(wallet, [note.id])).candidates, []);
  await assert.rejects(presentAsFile(wallet, {}, [{ id: note.id }]), { code: 'not-presentable' });

  const { name, file } = await exportAs('original', [[note]]);
  assert.deepEqual([name, new Uint8Array(await file.arrayBuffer())], ['original.note', kept]);
  assert.equal((await exportAs('array', [held])).leftOut, 1);
});
