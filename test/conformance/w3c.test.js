import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { verify } from '../../src/credential/index.ts';
import { addressOf } from '../../src/credential/online/addresses.ts';
import { fetchFrom } from '../support/issue-standard.js';
import { readVector, readVectorJson, skip, vectorPath } from '../support/vectors.js';

/** The day as of which the vectors state expiry. */
const AT = '2026-12-17T00:00:00Z';
const SIGNATURE = { verified: 'pass', invalid: 'fail', unverifiable: 'unknown' };

/** Good signatures over content that the specifications refuse, and what it is refused as. */
const DOUBTFUL = {
  'signed/transmute/bad-issuanceDate.json': 'bad-model',
  'signed/transmute/no-issuanceDate.json': 'bad-model',
  'signed/jwt/web5-bad-typ.jwt': 'bad-model',
  'signed/jwt/web5-no-context.jwt': 'bad-model',
  'signed/jwt/web5-missing-base-context.jwt': 'bad-model',
  'signed/jwt/web5-no-type.jwt': 'bad-model',
  'signed/jwt/web5-missing-base-type.jwt': 'bad-model',
  'signed/jwt/web5-jti-differs-from-id.jwt': 'bad-model',
  'signed/jwt/w3c-bad-media-type.jwt': 'bad-model',
  'signed/jwt/w3c-vc-vp-claims.jwt': 'bad-model',
};
/** It cannot be canonicalised, so its signature is never reached. */
const UNDEFINED_TYPE = 'signed/dcc/core-v2-undefined-status-type.json';

const json = (path) => readVectorJson(`w3c/${path}`);
const cases = skip ? [] : json('expected.json');
const signed = cases.filter(({ file }) => file.startsWith('signed/'));
const contextFiles = skip ? [] : Object.entries(json('contexts/index.json'));
const options = {
  now: new Date(AT),
  contexts: Object.fromEntries(contextFiles.map(([url, file]) => [url, json(`contexts/${file}`)])),
};

async function verdictOn(input, more) {
  const verdicts = await verify(input, { ...options, ...more });
  assert.equal(verdicts.length, 1);
  return verdicts[0];
}

/** What the issuer's servers would answer. Nothing here reaches the network. */
function publishedFor({ file, keyFile, statusListFile, statusWithKey }, issuer) {
  const published = {};
  if (statusWithKey) {
    const id = keyFile ? undefined : json(file).proof[0].verificationMethod;
    const key = keyFile ? json(keyFile) : { id, publicKeyMultibase: id.split('#')[1] };
    published[addressOf(issuer)] = key.assertionMethod
      ? key
      : { id: issuer, assertionMethod: [key] };
  }
  if (statusListFile)
    published[json(file).credentialStatus.statusListCredential] = json(statusListFile);
  return published;
}

function expectedOnline({ file, statusWithKey, status, issuerControlsKey, keyFile, ...facts }) {
  if (DOUBTFUL[file]) return [DOUBTFUL[file]];
  if ((statusWithKey ?? status) === 'invalid') return ['bad-signature'];
  if (!issuerControlsKey && !(statusWithKey && !keyFile))
    return ['issuer-mismatch', 'issuer-unconfirmed'];
  if (facts.revoked) return ['revoked'];
  if (facts.expired) return ['expired'];
  if (facts.notYetValid) return ['not-yet-valid'];
  // The faulty lists, and RevocationList2020, which is not supported.
  const listIsUsable = /^signed\/dcc\/status-list\.json$|^$/.test(facts.statusListFile ?? '');
  return [listIsUsable ? 'verified' : 'revocation-unknown'];
}

test('signed credentials', { skip }, async (t) => {
  for (const expected of signed) {
    await t.test(expected.file, async () => {
      const bytes = readVector(`w3c/${expected.file}`);
      const offline = await verdictOn(bytes);
      if (expected.file === UNDEFINED_TYPE) return assert.equal(offline.reason, 'undefined-term');

      assert.equal(offline.checks.signature, SIGNATURE[expected.status], offline.message);
      assert.equal(
        offline.checks.issuer === 'pass',
        expected.issuerControlsKey && !expected.keyFile,
      );
      assert.equal(
        offline.checks.validity === 'fail',
        Boolean(expected.expired || expected.notYetValid),
      );
      if (expected.needsNetwork) assert.notEqual(offline.status, 'verified');

      const online = await verdictOn(bytes, {
        fetch: fetchFrom(publishedFor(expected, offline.issuer)),
      });
      assert.equal(online.checks.signature, SIGNATURE[expected.statusWithKey ?? expected.status]);
      assert.ok(expectedOnline(expected).includes(online.reason ?? online.status), online.message);
      assert.equal(
        online.warnings.some(({ code }) => code === 'status-list-issuer'),
        Boolean(expected.statusListIssuerDiffers),
      );
    });
  }
});

/** Fills in what the 2.0 test suite fills in at run time. */
function completed(credential) {
  const text = JSON.stringify(credential)
    .replace('PAST DATE', '2020-01-01T00:00:00Z')
    .replace('FUTURE DATE', '2040-01-01T00:00:00Z');
  const { issuer = {}, ...rest } = JSON.parse(text);
  const isObject = issuer !== null && typeof issuer === 'object';
  return { ...rest, issuer: isObject ? { id: 'did:example:issuer', ...issuer } : issuer };
}

test('data models', { skip }, async (t) => {
  for (const { file, status } of cases.filter((entry) => entry.file.startsWith('model/'))) {
    await t.test(file, async () => {
      const verdict = await verdictOn(
        file.startsWith('model/v2/') ? completed(json(file)) : json(file),
      );
      assert.equal(
        verdict.status === 'malformed' ? 'malformed' : 'wellformed',
        status,
        verdict.message,
      );
      assert.equal(verdict.checks.model, status === 'malformed' ? 'fail' : 'pass');
      assert.notEqual(verdict.status, 'verified');
    });
  }
});

test('the command line gives the same verdicts', { skip }, async () => {
  const paths = signed.map(({ file }) => vectorPath(`w3c/${file}`));
  const flags = contextFiles.flatMap(([url, file]) => [
    '--context',
    `${url}=${vectorPath(`w3c/contexts/${file}`)}`,
  ]);
  const command = [
    '--import',
    'tsx',
    'src/cli/main.ts',
    'verify',
    '--json',
    '--at',
    AT,
    ...flags,
    ...paths,
  ];
  const { stdout, status } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  assert.equal(status, 1);

  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  assert.deepEqual(
    lines.map(({ input }) => input),
    paths,
  );
  for (const [index, { reason, checks, claims }] of lines.entries()) {
    const verdict = await verdictOn(readVector(`w3c/${signed[index].file}`));
    assert.deepEqual([reason, checks, claims], [verdict.reason, verdict.checks, verdict.claims]);
  }
});
