import assert from 'node:assert/strict';
import { test } from 'node:test';
import { examine } from '../../src/credential/examine.ts';
import { readToken, signatureOf } from '../../src/credential/formats/w3c/jwt/token.ts';
import { statusAt } from '../../src/credential/formats/w3c/status/token-status-list.ts';
import { verify } from '../../src/credential/index.ts';
import { metadataAddressOf } from '../../src/credential/keys/issuer-metadata.ts';
import { keyFromJwk } from '../../src/credential/keys/public-key.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { fetchFrom } from '../support/issue-standard.js';
import { readVector, readVectorJson, skip } from '../support/vectors.js';

const NOW = new Date('2026-06-01T00:00:00Z');
const STATUS_REASONS = [undefined, 'revoked', 'suspended'];

const rows = skip ? [] : readVectorJson('disclosure/expected.json');
const rowsIn = (folder) => rows.filter(({ file }) => file.startsWith(`${folder}/`));
const read = (file) => readVector(`disclosure/${file}`);
const textOf = (file) => Buffer.from(read(file)).toString().trim();

/** Serves the row's key as its issuer's metadata, and its status list. */
function fetchFor({ file, key, status }) {
  const { header, payload } = readToken(textOf(file));
  const keys = [{ ...key, kid: header.kid }];
  return fetchFrom({
    ...(key && { [metadataAddressOf(payload.iss)]: { issuer: payload.iss, jwks: { keys } } }),
    ...(status && { [status.uri]: textOf(status.listFile) }),
  });
}

function assertShown({ claims }, { disclosed = [], hidden = [] }) {
  const shown = Object.fromEntries(claims.map(({ attribute, value }) => [attribute, value]));
  for (const name of disclosed) assert.ok(name in shown, `${name} is shown`);
  for (const value of hidden)
    assert.ok(!JSON.stringify(claims).includes(value), `${value} is hidden`);
  return shown;
}

function reasonFor({ signature, expires, keyFrom, status }) {
  if (signature === 'fail') return /bad-signature|content-mismatch/;
  if (expires && new Date(expires) < NOW) return /^expired/;
  if (keyFrom === 'x5c') return /issuer-unconfirmed|certificate-expired/;
  return new RegExp(STATUS_REASONS[status?.value ?? 0] ?? '^verified');
}

test('there are SD-JWTs, status lists and badges to check', { skip }, () => {
  for (const folder of ['sd-jwt', 'status', 'baked']) assert.ok(rowsIn(folder).length > 0, folder);
});

for (const row of rowsIn('sd-jwt')) {
  test(row.file, async () => {
    const [verdict, ...others] = await verify(read(row.file), { now: NOW, fetch: fetchFor(row) });
    assert.deepEqual(
      [verdict.format, verdict.checks.signature, others],
      ['sd-jwt', row.signature, []],
    );
    assert.match(verdict.reason ?? verdict.status, reasonFor(row), verdict.message);
    const shown = assertShown(verdict, row);
    if (row.signature === 'fail') return assert.deepEqual(shown, {});
    const stated = row.payload.credentialSubject ?? row.payload;
    for (const [name, value] of Object.entries(shown)) assert.deepEqual(value, stated[name], name);
    const { details } = await examine(read(row.file));
    assert.equal(details.validUntil && new Date(details.validUntil).toISOString(), row.expires);
  });
}

for (const row of rowsIn('sd-jwt').filter(({ keyBinding }) => keyBinding)) {
  test(`the key binding of ${row.file}`, async () => {
    const { result, nonce, aud, iat } = row.keyBinding;
    const expected = {
      challenge: nonce,
      domain: aud,
      now: new Date(iat * 1000),
      fetch: fetchFor(row),
    };
    const check = (change) => verifyPresentation(read(row.file), { ...expected, ...change });
    const { verified, presentation, message } = await check({ requireHolderBinding: true });
    assert.deepEqual(
      [verified, presentation.checks.signature],
      [result === 'pass', result],
      message,
    );
    if (result === 'fail') return;
    assert.equal((await check({ challenge: 'other' })).reason, 'wrong-challenge');
    assert.equal((await check({ domain: 'https://other.example' })).reason, 'wrong-domain');
  });
}

for (const { file, key, statuses } of rowsIn('status')) {
  test(file, async () => {
    const token = readToken(textOf(file));
    assert.ok(await signatureOf(token).holdsUnder(keyFromJwk(key)));
    const at = (index) => statusAt(token.payload.status_list, index);
    assert.deepEqual(await Promise.all(statuses.map((_, index) => at(index))), statuses);
    await assert.rejects(at(statuses.length), { code: 'revocation-unknown' });
  });
}

for (const bits of [1, 2, 8]) {
  test(`the draft’s list of ${bits}-bit entries`, { skip }, async () => {
    const { status_list: list, statuses } = readVectorJson(
      `disclosure/status/ietf-${bits}-bit.json`,
    );
    const listed = Object.keys(statuses).map(Number);
    assert.ok(listed.length > 0);
    // The neighbours of a few show that no bit spills over.
    for (const index of [...listed, ...listed.slice(0, 12).map((one) => one + 1)])
      assert.equal(await statusAt(list, index), statuses[index] ?? 0, `entry ${index}`);
  });
}

for (const row of rowsIn('baked')) {
  test(row.file, async () => {
    const { key, verificationMethod: id } = row;
    const controller = id?.split('#')[0];
    // The issuer describes the key, but does not list it for assertions.
    const document = {
      id: controller,
      verificationMethod: [{ id, controller, publicKeyJwk: key }],
    };
    const fetch = fetchFrom(key ? { [controller]: document } : {});
    const [verdict, ...others] = await verify(read(row.file), { now: NOW, fetch });
    assert.deepEqual([verdict.checks.signature, others], [row.signature, []], verdict.message);
    assert.equal(verdict.format, row.inner === 'jwt' ? 'jwt' : 'data-integrity');
    const isSound = row.signature === 'pass' && row.issuerControlsKey !== false;
    assert.equal(verdict.status === 'verified', isSound, verdict.message);
    assertShown(verdict, row);
  });
}
