import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import * as dagCbor from '@ipld/dag-cbor';
import { attest, verify } from '../../dist/lib/index.js';
import { newSeed, writePem } from '../../src/attest/signing-key.ts';
import { attest as attestAs, fileCid, makeKey, makeSigner, sha256 } from '../support/attest.js';
import { serveCalendar } from '../support/calendar.js';
import { scratch } from '../support/scratch.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const signingKey = writePem(newSeed());
const ATTEST = ['attest', '--signing-key', 'key.pem'];

/** A folder with a key and two photos, and a way to run the command in it. */
async function desk(t) {
  const cwd = await scratch(t);
  await mkdir(join(cwd, 'photos/night'), { recursive: true });
  const files = {
    'key.pem': signingKey,
    'photos/quay.jpg': 'quay',
    'photos/night/pier.png': 'pier',
  };
  for (const [name, content] of Object.entries(files)) await writeFile(join(cwd, name), content);
  const run = (args, input) =>
    new Promise((resolve) => {
      const child = execFile(process.execPath, [CLI, ...args], { cwd }, (_, stdout, stderr) =>
        resolve({ code: child.exitCode, stdout, stderr }),
      );
      child.stdin.end(input);
    });
  return { run, at: (name) => join(cwd, name) };
}

async function calendarFor(t) {
  const calendar = await serveCalendar();
  t.after(calendar.close);
  return calendar;
}

const claimsOf = (verdicts) =>
  Object.fromEntries(
    verdicts.flatMap(({ claims }) => claims).map(({ attribute, value }) => [attribute, value]),
  );

test('keygen writes a private file that signs, and never replaces one', async (t) => {
  const { run, at } = await desk(t);
  const { code, stdout } = await run(['keygen', 'new.pem']);
  assert.deepEqual([code, (await stat(at('new.pem'))).mode & 0o777], [0, 0o600]);
  const pem = await readFile(at('new.pem'), 'utf8');
  const { credentials } = await attest(Uint8Array.of(1), { signingKey: pem });
  assert.equal(credentials[0].issuer, stdout.trim());
  assert.equal((await run(['keygen', 'new.pem'])).code, 1);
  assert.equal(await readFile(at('new.pem'), 'utf8'), pem);
});

test('attest signs a folder’s files, and goes on past one that is missing', async (t) => {
  const { run } = await desk(t);
  const link = fileCid('original');
  const sets = ['--set', 'note=a=b', '--set-json', `parents= {"related": [{"/": "${link}"}]} `];
  const { code, stdout, stderr } = await run([...ATTEST, ...sets, 'missing.jpg', 'photos']);
  assert.deepEqual([code, stdout.trim().split('\n').length], [1, 12]);
  assert.match(stderr, /missing\.jpg: There is no such file/);
  const verdicts = await verify(stdout, { file: Buffer.from('quay') });
  const { parents, ...claims } = claimsOf(verdicts.filter(({ status }) => status === 'verified'));
  assert.deepEqual(claims, {
    file_name: 'quay.jpg',
    media_type: 'image/jpeg',
    file_size: 4,
    sha256: Buffer.from(sha256('quay')).toString('hex'),
    note: 'a=b',
  });
  assert.ok(link.equals(parents.related[0]));
});

test('attest stamps all files with one request, and prints them even if that fails', async (t) => {
  const [{ run }, calendar] = [await desk(t), await calendarFor(t)];
  const outcome = async () => {
    const { code, stdout } = await run([
      ...ATTEST,
      '--timestamp',
      '--calendar',
      calendar.origin,
      'photos',
    ]);
    return [
      code,
      (await verify(stdout)).map(({ status, checks }) => `${status} ${checks.timestamp}`),
    ];
  };
  assert.deepEqual(await outcome(), [0, Array(8).fill('verified unknown')]);
  assert.equal(calendar.requests.length, 1);
  calendar.reply = { status: 500 };
  assert.deepEqual(await outcome(), [1, Array(8).fill('verified none')]);
});

test('a wrong call signs and writes nothing', async (t) => {
  const { run } = await desk(t);
  const calls = [
    [['attest', 'photos'], /--signing-key/],
    [['attest', '--signing-key', 'photos/quay.jpg', 'photos'], /PKCS #8/],
    [[...ATTEST, '--set', 'a=1', '--set-json', 'a=2', 'photos'], /twice/],
    [[...ATTEST, '--set-json', 'a={', 'photos'], /not DAG-JSON/],
    [['publish', 'photos'], /--out/],
  ];
  for (const [args, message] of calls) {
    const { code, stdout, stderr } = await run(args);
    assert.deepEqual([code, stdout], [2, '']);
    assert.match(stderr, message);
  }
});

test('publish says what becomes public, and adds to what a folder holds', async (t) => {
  const { run, at } = await desk(t);
  const publish = (input, ...flags) => run(['publish', '--out', 'site', ...flags, '-'], input);
  const signed = (await run([...ATTEST, 'photos/quay.jpg'])).stdout;
  const sealed = JSON.stringify(attestAs(makeSigner('desk'), { key: makeKey() }).credential);

  const trial = await publish(signed + sealed, '--dry-run');
  assert.deepEqual([trial.code, existsSync(at('site'))], [0, false]);
  assert.match(trial.stdout, /file_name: quay\.jpg/);
  assert.match(trial.stderr, /Add --sealed/);

  assert.equal((await publish(sealed, '--sealed')).code, 0);
  assert.equal((await publish(signed.replace('image/jpeg', 'image/png'))).code, 1);
  const read = async (path) => dagCbor.decode(await readFile(at(`site/v1/${path}`)));
  assert.deepEqual(await read('cids'), [`${fileCid('quay')}`, `${fileCid('example')}`].sort());
  assert.deepEqual(Object.keys(await read(`c/${fileCid('quay')}`)), [
    'sha256',
    'file_name',
    'file_size',
  ]);

  await writeFile(at('photos/index.html'), 'Mine');
  assert.equal((await run(['publish', '--out', 'photos', '-'], signed)).code, 1);
  assert.equal(await readFile(at('photos/index.html'), 'utf8'), 'Mine');
});

test('the library attests a file, and stamps it only when given fetch', async (t) => {
  const calendar = await calendarFor(t);
  const file = new File(['quay'], 'quay.jpg');
  const plain = await attest(file, {
    signingKey,
    attributes: { file_name: 'a.jpg', size: 2n ** 60n },
  });
  const claims = claimsOf(await verify(plain.credentials, { file }));
  assert.deepEqual(
    [plain.stamped, claims.file_name, claims.media_type, claims.size],
    [false, 'a.jpg', 'image/jpeg', 2n ** 60n],
  );

  const { credentials, stamped } = await attest(file.stream(), {
    signingKey,
    fetch,
    calendars: [calendar.origin],
  });
  assert.deepEqual(
    [stamped, (await verify(credentials)).map(({ checks }) => checks.timestamp)],
    [true, Array(3).fill('unknown')],
  );

  await assert.rejects(attest('quay.jpg', { signingKey }), TypeError);
  await assert.rejects(attest(file, { signingKey, attribute: {} }), TypeError);
  await assert.rejects(attest(file), TypeError);
  await assert.rejects(attest(file, { signingKey, attributes: { a: undefined } }), {
    code: 'bad-statement',
  });
});
