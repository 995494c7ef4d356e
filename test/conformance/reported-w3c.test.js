import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { verify } from '../../src/credential/index.ts';
import { readVector, readVectorJson, skip, vectorPath } from '../support/vectors.js';

const published = skip ? [] : readVectorJson('reported/published/expected.json');
const factsOf = (name) => published.find(({ file }) => file === name);
const OLD_BADGES = ['ob3-context-of-2022-09.json', 'ob3-context-of-2022-11.json'];

async function verdictOn(path, options) {
  const [verdict, ...more] = await verify(readVector(`reported/${path}`), options);
  assert.deepEqual(more, []);
  return verdict;
}

for (const file of OLD_BADGES) {
  test(
    `${file} verifies under the context of its day, and is never accused`,
    { skip },
    async () => {
      const [[url, path]] = Object.entries(factsOf(file).contexts);
      const contexts = { [url]: readVectorJson(`reported/published/${path}`) };
      const verdict = await verdictOn(`published/${file}`, { contexts });
      assert.equal(verdict.status, 'verified', verdict.message);
      const { achievement } = readVectorJson(`reported/published/${file}`).credentialSubject;
      const { value } = verdict.claims.find(({ attribute }) => attribute === 'achievement');
      assert.equal(value.criteria.narrative, achievement.criteria.narrative);

      const alone = await verdictOn(`published/${file}`);
      assert.deepEqual([alone.status, alone.claims], ['unverifiable', []]);
      assert.match(alone.message, /may have changed/);
    },
  );
}

test('the command line takes several versions of one context', { skip }, () => {
  const at = (path) => vectorPath(`reported/published/${path}`);
  const flags = OLD_BADGES.flatMap((file) => Object.entries(factsOf(file).contexts)).flatMap(
    ([url, path]) => ['--context', `${url}=${at(path)}`],
  );
  const command = ['--import', 'tsx', 'src/cli/main.ts', 'verify', ...flags, ...OLD_BADGES.map(at)];
  const { status, stdout } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  assert.equal(status, 0, stdout);
});

for (const file of ['did-jwk-kid-is-thumbprint.jwt', 'vc-claim-with-members-repeated.jwt']) {
  test(`${file} was valid in its day, and has expired`, { skip }, async () => {
    const then = await verdictOn(`published/${file}`, { now: new Date(factsOf(file).at) });
    assert.equal(then.status, 'verified', then.message);
    const later = await verdictOn(`published/${file}`, { now: new Date('2026-12-17') });
    assert.equal(later.reason, 'expired');
  });
}

for (const [path, name] of [
  ['open-badge-2.json', /Open Badges 2\.0/],
  ['published/ob2-signed.jwt', /Open Badges 2\.0/],
  ['published/blockcerts-chain-ed25519.json', /Blockcerts/],
  ['published/blockcerts-chain-secp256k1.json', /Blockcerts|EcdsaSecp256k1Signature2019/],
]) {
  test(`${path} is named as unsupported`, { skip }, async () => {
    const { status, reason, message, checks } = await verdictOn(path);
    assert.deepEqual([status, reason], ['unverifiable', 'unsupported-proof']);
    assert.match(message, name);
    assert.ok(!Object.values(checks).includes('fail'));
  });
}
