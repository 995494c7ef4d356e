import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import * as dagJson from '@ipld/dag-json';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { writeBackup } from '../../src/backup/write.ts';
import { examine } from '../../src/credential/examine.ts';
import { buildPresentation } from '../../src/presentation/build.ts';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';
import { collect } from '../support/collect.js';
import { issueCard, presentWithPeer } from '../support/issue-sd-jwt.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  issue,
  statusEntry,
} from '../support/issue-standard.js';
import { serve } from '../support/server.js';
import { attestMined, EXISTED_BY, serveTimestamps } from '../support/timestamps.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const folder = await mkdtemp(join(tmpdir(), 'attestation-wallet-'));
after(() => rm(folder, { recursive: true }));

const signer = makeSigner('desk');
const good = attest(signer);

async function file(name, content) {
  await mkdir(dirname(join(folder, name)), { recursive: true });
  await writeFile(join(folder, name), content);
  return name;
}

const start = (args) =>
  spawn(process.execPath, ['--max-old-space-size=256', CLI, ...args], { cwd: folder });

async function run(args, input) {
  const child = start(args);
  child.stdin.end(input);
  const [out, err, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  return { code, out, err };
}

async function verify(args, input) {
  const { code, out, err } = await run(['verify', '--json', ...args], input);
  assert.equal(err, '');
  const lines = out
    .trimEnd()
    .split('\n')
    .map((line) => dagJson.parse(line));
  return { code, lines, outcomes: lines.map(({ status, reason }) => reason ?? status) };
}

test('prints help and its version', async () => {
  const { version } = JSON.parse(await readFile(new URL('../../package.json', import.meta.url)));
  assert.deepEqual(await run(['--version']), { code: 0, out: `${version}\n`, err: '' });
  assert.match((await run(['--help'])).out, /verify +Check/);
  assert.match((await run(['verify', '--help'])).out, /--challenge/);
});

test('a wrong call exits with 2 and prints no verdict', async () => {
  for (const call of [
    '',
    'toString',
    'verify',
    'verify --fast x',
    'verify --at 2025-02-30 x',
    'verify --key absent x',
    'verify --challenge c x',
    'verify --challenge --domain d x',
    'verify --domain d x --challenge',
    'verify --context x x',
  ]) {
    const { code, out, err } = await run(call.split(' ').filter(Boolean));
    assert.deepEqual([code, out], [2, ''], call);
    assert.match(err, /--help/);
  }
});

test('prints one DAG-JSON verdict a line, from files and standard input', async () => {
  const value = { bytes: Uint8Array.of(1, 2), link: fileCid('x'), big: 2n ** 63n };
  const { code, lines } = await verify(
    [await file('a.cbor', attest(signer, { value }).record), '-'],
    good.bytes,
  );
  assert.deepEqual([code, lines.map(({ input }) => input)], [0, ['a.cbor', '-']]);
  assert.equal(dagJson.stringify(lines[0].claims[0].value), dagJson.stringify(value));
});

test('an unreadable input gets one line, and a key opens a sealed value', async () => {
  const key = makeKey();
  const sealed = await file('sealed.json', attest(signer, { key }).bytes);
  const without = await verify(['absent.json', sealed]);
  assert.deepEqual([without.code, without.outcomes], [1, ['unreadable', 'needs-key']]);
  assert.equal((await verify(['--key', await file('k.key', key), sealed])).code, 0);
});

test('reads a folder, and a ZIP from a file or a pipe', async () => {
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  await zip.add('in.json', new Uint8ArrayReader(good.bytes));
  const zipped = await zip.close();
  await Promise.all([
    file('case/a.json', good.bytes),
    file('case/sub/b.zip', zipped),
    file('case/.DS_Store', 'x'),
  ]);
  const { code, lines } = await verify(['case', '-'], zipped);
  assert.deepEqual(
    [code, lines.map(({ place }) => place)],
    [0, ['a.json', `${join('sub', 'b.zip')}, in.json`, 'in.json']],
  );
});

test('a credential cannot write to the terminal', async () => {
  const { bytes } = attest(signer, {
    attribute: 'a\n✓ verified: forged',
    value: '\u001b[2J\u009b\u202e',
  });
  for (const flags of [[], ['--json']]) {
    const { out } = await run(['verify', ...flags, '-'], bytes);
    assert.match(out, /forged/);
    assert.doesNotMatch(out, /[^\P{Cc}\n]|\p{Cf}|^✓ verified: forged/mu);
  }
});

test('asks about timestamps only with --online', async (t) => {
  const services = await serveTimestamps();
  t.after(services.close);
  const { record } = attestMined(services.calendar.origin);
  assert.equal((await verify(['-'], record)).lines[0].checks.timestamp, 'unknown');
  assert.deepEqual(services.calendar.requests, []);
  const flags = [
    '--online',
    '--calendar',
    services.calendar.origin,
    '--block-explorer',
    services.explorer.origin,
  ];
  assert.equal((await verify([...flags, '-'], record)).lines[0].timestamp.existedBy, EXISTED_BY);
});

test('what is past a limit is refused under a 256 MB heap, and the rest is read', async () => {
  const next = Buffer.from(good.bytes).toString();
  const huge = 'x'.repeat(40e6);
  const { outcomes } = await verify([
    await file('large.json', `[{"a":"${huge}"},{"@context":[${'{},'.repeat(5e6)}{}]},${next}]`),
    await file('deep.json', '['.repeat(5e6)),
    await file('deep-object.json', '{"a":'.repeat(1e6)),
    await file('large.cbor', attest(signer, { value: huge }).record),
    await file('fits.json', attest(signer, { value: huge.slice(0, 2 ** 24) }).bytes),
    await file('fits.cbor', attest(signer, { value: new Uint8Array(2 ** 24) }).record),
  ]);
  assert.deepEqual(outcomes, [
    'too-large',
    'too-large',
    'verified',
    'too-deep',
    'too-deep',
    'too-large',
    'verified',
    'verified',
  ]);
});

test('ends quietly when its reader leaves', async () => {
  const child = start([
    'verify',
    await file('many.json', JSON.stringify(Array(2000).fill(good.credential))),
  ]);
  child.stdout.once('data', () => child.stdout.destroy());
  const [err, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  assert.deepEqual([code, err], [1, '']);
});

test('with a challenge, the holder’s proof is judged first, then each credential', async () => {
  const audience = { challenge: '-fresh', domain: 'https://news.example' };
  const signing = { seed: makeKey(), now: new Date() };
  const presentation = await buildPresentation([good.credential], audience, signing);
  const name = await file('presentation.json', JSON.stringify(presentation));
  const judge = async (challenge, domain, input = name) => {
    const { code, outcomes } = await verify(['--challenge', challenge, '--domain', domain, input]);
    return [code, ...outcomes];
  };
  assert.deepEqual(await judge('-fresh', audience.domain), [0, 'verified', 'verified']);
  assert.deepEqual(await judge('stale', audience.domain), [1, 'wrong-challenge', 'verified']);
  assert.deepEqual(await judge('-fresh', 'https://other.example'), [1, 'wrong-domain', 'verified']);
  assert.deepEqual(await judge('fresh', audience.domain, 'absent.json'), [1, 'unreadable']);
  assert.equal((await run(['verify', '--challenge', 'fresh', name])).code, 2);
});

test('with a challenge, an SD-JWT’s key binding is judged first', async () => {
  const holder = createIssuer();
  const card = await issueCard(createIssuer(), { holder });
  const aud = 'https://news.example';
  const bound = await presentWithPeer(card, { outlet: true }, { holder, nonce: 'fresh', aud });
  for (const [token, challenge, expected] of [
    [bound, 'fresh', [0, 'verified', 'verified']],
    [bound, 'stale', [1, 'wrong-challenge', 'verified']],
    [card, 'fresh', [1, 'no-proof', 'verified']],
  ]) {
    const { code, outcomes } = await verify(
      ['--challenge', challenge, '--domain', aud, '-'],
      `${token}\n`,
    );
    assert.deepEqual([code, ...outcomes], expected);
  }
});

test('after many results, those that are not verified are named again', async () => {
  const { proof: _, ...unproven } = good.credential;
  const list = [good.credential, unproven, ...Array(30).fill(good.credential)];
  const { out } = await run(['verify', '-'], JSON.stringify(list));
  assert.match(
    out,
    /not verified:\n {2}\? unverifiable \(no-proof\): -, item 2\n\n31 verified, 1 unverifiable\n$/,
  );
});

test('a passphrase file opens a backup whether its last space is meant or not', async () => {
  const entry = { copies: [Buffer.from(good.bytes).toString('base64')], captures: [] };
  const batches = [{ table: 'evidence', rows: [['id', entry]] }];
  const words = await file('words', '\ufeffsome words \r\n');
  for (const passphrase of ['some words ', 'some words']) {
    const frames = await collect(writeBackup(batches, passphrase, new Date()));
    const backup = await file('copy.backup', Buffer.concat(frames));
    assert.deepEqual((await verify(['--passphrase-file', words, backup])).outcomes, ['verified']);
  }
  const empty = await run(['verify', '--passphrase-file', await file('none', '\n'), 'copy.backup']);
  assert.equal(empty.code, 2);
  assert.match(empty.err, /passphrase is empty/);
});

test('a verdict on a backup says which of the backup’s answers it rests on', async (t) => {
  const services = await serveTimestamps();
  t.after(services.close);
  const issuer = createIssuer();
  const site = await serve({ '/list': { json: await issue(issuer, draftStatusList(issuer)) } });
  t.after(site.close);
  const card = await issue(
    issuer,
    draft(issuer, { credentialStatus: statusEntry(`${site.origin}/list`, 1) }),
  );
  const [calendar, explorer] = [services.calendar.origin, services.explorer.origin];
  const online = {
    fetch,
    now: new Date('2025-03-01'),
    calendars: [calendar],
    blockExplorer: explorer,
  };
  const rows = [];
  for (const bytes of [
    Buffer.from(JSON.stringify(card)),
    attestMined(calendar).record,
    good.bytes,
  ]) {
    const { identity, answers } = await examine(bytes, online);
    rows.push([
      identity,
      { copies: [Buffer.from(bytes).toString('base64')], captures: [], answers },
    ]);
  }
  const frames = await collect(writeBackup([{ table: 'evidence', rows }], 'words', new Date()));
  const args = [
    '--passphrase-file',
    await file('pass', 'words'),
    await file('kept.backup', Buffer.concat(frames)),
  ];
  const origins = async (...flags) =>
    (await verify([...flags, ...args])).lines.map(({ warnings }) =>
      warnings
        .filter(({ code }) => code !== 'loose-terms')
        .map(({ code, answer }) => (answer ? new URL(answer.url).origin : code)),
    );

  assert.deepEqual(await origins(), [
    [site.origin, 'answers-from-backup'],
    [explorer, calendar, 'answers-from-backup'],
    [],
  ]);
  const { out } = await run(['verify', ...args]);
  assert.match(out, /Warning .* stored answer from 127\.0\.0\.1:\d+, dated 2025-03-01/);
  assert.match(out, /Warning .* come from this backup/);
  const [fresh, stamped] = await origins(
    '--online',
    '--calendar',
    calendar,
    '--block-explorer',
    explorer,
  );
  assert.deepEqual([fresh, stamped.includes(explorer)], [[], false]);
});

test('an address that the issuer does not name is asked only with --allow-host', async (t) => {
  const site = await serve({});
  t.after(site.close);
  const issuer = createIssuer();
  const { host } = new URL(site.origin);
  // Nothing answers https there, so the flag shows in the address no longer being withheld.
  const address = `https://${host}/copy-4711`;
  const card = await issue(createIssuer({ id: address }), await issue(issuer));
  const name = await file('cosigned.json', JSON.stringify(card));
  const { out } = await run(['verify', '--online', name]);
  assert.ok(out.includes(`${address} (needs --online --allow-host ${host})`), out);
  assert.deepEqual((await verify(['--online', name])).lines[0].needsConsent, [address]);
  const [allowed] = (await verify(['--online', '--allow-host', host, name])).lines;
  assert.deepEqual([allowed.needsConsent, /out of reach/.test(allowed.message)], [undefined, true]);

  for (const flags of [
    ['--allow-host', host],
    ['--online', '--allow-host', address],
    ...['', 'NaN', '2025-13-01', '2025-02-30', '2025-03-01T25:00'].map((at) => ['--at', at]),
  ]) {
    assert.equal((await run(['verify', ...flags, name])).code, 2, flags.join(' '));
  }
});

test('--file holds each credential against those bytes', async () => {
  const input = await file('bound.json', JSON.stringify(good.credential));
  const judged = async (path, piped) => {
    const { code, lines, outcomes } = await verify(['--file', path, input], piped);
    return [code, lines[0].checks.binding, ...outcomes];
  };
  assert.deepEqual(await judged(await file('same.txt', 'example')), [0, 'pass', 'verified']);
  assert.deepEqual(await judged('-', 'example'), [0, 'pass', 'verified']);
  assert.deepEqual(await judged(await file('empty.txt', '')), [1, 'fail', 'file-mismatch']);
  for (const [flags, fault] of [
    [['--file', 'missing.txt'], /no such file/],
    [['--file', '.'], /is a folder/],
    [['--file', 'same.txt', '--file', 'empty.txt'], /takes one file/],
  ]) {
    const { code, out, err } = await run(['verify', ...flags, input]);
    assert.deepEqual([code, out], [2, '']);
    assert.match(err, fault);
  }
});
