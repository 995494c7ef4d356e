import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { signedOnly } from '../../src/credential/signed-only.ts';
import { isAcceptedByPeer, SELECTIVE_SUITES } from '../support/issue-selective.js';
import { judge, NOW } from '../support/judge-standard.js';
import { readVectorJson, skip } from '../support/vectors.js';

const read = (file) => readVectorJson(`disclosure/${file}`);
const contextsOf = ({ contexts = {} }) =>
  Object.fromEntries(Object.entries(contexts).map(([url, file]) => [url, read(file)]));
/** A term of an inline context is shown by its IRI, which ends in that term. */
const namesIn = ({ claims }) => claims.map(({ attribute }) => attribute.split(/[#:]/).at(-1));
const valueAt = (document, pointer) =>
  pointer
    .split('/')
    .slice(1)
    .reduce((value, step) => value[step], document);

describe('ecdsa-sd-2023 and bbs-2023', { skip }, () => {
  const cases = read('expected.json').filter(({ format }) => SELECTIVE_SUITES.includes(format));
  test('both suites have vectors', () => {
    assert.deepEqual(new Set(cases.map(({ format }) => format)), new Set(SELECTIVE_SUITES));
  });

  for (const entry of cases) {
    const { file, signature, issuerControlsKey, disclosed = [], hidden = [] } = entry;
    const options = { contexts: contextsOf(entry), now: NOW };

    test(file, async () => {
      const { verdict, details } = await judge(read(file), options);
      assert.equal(verdict.checks.signature, signature, verdict.message);
      assert.equal(verdict.checks.model, 'pass');
      assert.equal(verdict.checks.issuer === 'pass', issuerControlsKey);
      assert.equal(verdict.status === 'verified', signature === 'pass' && issuerControlsKey);
      assert.equal(details.isSelective === true, entry.proof === 'base');
      const names = namesIn(verdict).filter((name) => name !== 'type');
      assert.deepEqual(names.sort(), disclosed.toSorted());
      for (const value of hidden) assert.ok(!JSON.stringify(verdict).includes(value), value);
    });

    if (entry.selectivePointers) {
      test(`${file} has the claims of our own derivation`, async () => {
        const base = read(entry.base);
        const { optional } = await (await judge(base, options)).disclosable();
        // The signed document puts a set's values in another order.
        const reveal = entry.selectivePointers.map((pointer) => {
          const names = pointer.replace(/\/\d+$/, '');
          return optional.find(
            ({ path, value }) =>
              `/${path.join('/')}`.startsWith(names) && value === valueAt(base, pointer),
          ).path;
        });
        const { credential, examination } = await signedOnly(base, { ...options, reveal });
        const { proof: _, ...theirs } = read(file);
        assert.deepEqual(credential, { ...theirs, proof: credential.proof });
        assert.equal(examination.verdict.status, 'verified');
      });
    }

    // A credential whose `did:key` issuer is not its signer is invalid, and is never presented.
    const isDisowned = !issuerControlsKey && /did:key/.test(JSON.stringify(read(file).issuer));
    if (entry.proof === 'base' && signature === 'pass' && !isDisowned) {
      test(`the peer accepts what is derived from ${file}`, async () => {
        const base = await judge(read(file), options);
        const all = (await base.disclosable()).optional.map(({ path }) => path);
        const derive = (reveal) => signedOnly(read(file), { ...options, reveal });
        const [least, most] = [await derive([]), await derive(all)];
        assert.ok(await isAcceptedByPeer(least.credential, options));
        assert.ok(await isAcceptedByPeer(most.credential, options));
        assert.deepEqual(most.examination.matchable(), base.matchable());
      });
    }
  }
});
