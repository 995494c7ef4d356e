// Whatever the credential's shape and the user's ticks, the bytes that leave hold the ticked claims alone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { claimsLeaving } from '../../src/presentation/disclosure.ts';
import { readOpenId4Vp } from '../../src/presentation/openid4vp.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { candidatesFor } from '../../src/wallet/candidates.ts';
import { presentAsFile, presentToSite } from '../../src/wallet/present.ts';
import { jsonBytes } from '../support/attest.js';
import { issueSdJwt, PRESS_CARD } from '../support/issue-sd-jwt.js';
import { createSelectiveIssuer, issueBase, SELECTIVE_SUITES } from '../support/issue-selective.js';
import { createIssuer, draft } from '../support/issue-standard.js';
import { decodedLayersOf, partsOfProof } from '../support/leaks.js';
import { checkProperty } from '../support/property.js';
import { newWallet, put } from '../support/wallet.js';

const origin = 'https://news.example';
const MARKER = /secret \d+\./g;
const markersIn = (text) => [...new Set(text.match(MARKER))].sort();

const record = (value, minKeys) =>
  fc.dictionary(fc.constantFrom('outlet', 'beat', 'address', 'desk'), value, {
    minKeys,
    noNullPrototype: true,
  });
const leaf = fc.constant('');
const shapes = record(
  fc.oneof(
    leaf,
    record(leaf, 1),
    fc.array(fc.oneof(leaf, record(leaf, 1)), { minLength: 1, maxLength: 2 }),
  ),
  2,
);

/** Gives each plain value a text of its own, by which it is found again. */
function marked(shape) {
  let count = 0;
  return JSON.parse(JSON.stringify(shape), (_, value) =>
    value === '' ? `secret ${count++}.` : value,
  );
}

/** Makes every member and item a disclosure, at every depth. */
function frameOf(value) {
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  const inner = entries.filter(([, part]) => typeof part === 'object');
  return {
    _sd: entries.map(([name]) => name),
    ...Object.fromEntries(inner.map(([name, part]) => [name, frameOf(part)])),
  };
}

async function sdJwtKind() {
  const issuer = createIssuer();
  return {
    dcql: { format: 'dc+sd-jwt', meta: { vct_values: [PRESS_CARD] } },
    async issue(claims) {
      const payload = { iss: issuer.id, vct: PRESS_CARD, ...claims };
      return { bytes: Buffer.from(await issueSdJwt(issuer, payload, frameOf(claims))) };
    },
  };
}

async function suiteKind(suite) {
  const issuer = await createSelectiveIssuer(suite);
  return {
    dcql: { format: 'ldp_vc', meta: {} },
    async issue(credentialSubject) {
      const base = await issueBase(issuer, draft(issuer, { credentialSubject }));
      const hmacKey = partsOfProof(base.proof)[suite === 'bbs-2023' ? 3 : 2];
      return { bytes: jsonBytes(base), secret: Buffer.from(hmacKey).toString('latin1') };
    },
  };
}

const byExample = readVcalm(
  JSON.stringify({
    query: { type: 'QueryByExample', credentialQuery: { example: {} } },
    challenge: 'c',
  }),
  origin,
);

function byDcql(wanted) {
  const credentials = [{ id: 'card', require_cryptographic_holder_binding: false, ...wanted }];
  const request = { response_type: 'vp_token', response_mode: 'dc_api', nonce: 'c' };
  return readOpenId4Vp(JSON.stringify({ ...request, dcql_query: { credentials } }), origin);
}

const KINDS = [
  ['SD-JWT', sdJwtKind, 20],
  ...SELECTIVE_SUITES.map((suite) => [suite, suiteKind, suite === 'bbs-2023' ? 2 : 8]),
];

for (const [name, makeKind, runs] of KINDS) {
  test(`${name}: an unticked claim is nowhere in the bytes that leave, by any route`, async () => {
    const { issue, dcql } = await makeKind(name);
    const tickings = fc.array(fc.boolean(), { minLength: 32, maxLength: 32 });
    let [withheld, shown] = [0, 0];

    const property = fc.asyncProperty(shapes, tickings, async (shape, ticks) => {
      const claims = marked(shape);
      const { bytes, secret } = await issue(claims);
      const all = markersIn(JSON.stringify(claims));
      const original = decodedLayersOf(Buffer.from(bytes).toString());
      assert.deepEqual(markersIn(original), all, 'the search finds what is there');
      if (secret) assert.ok(original.includes(secret));

      const wallet = await newWallet();
      assert.deepEqual(await put(wallet, [bytes]), [1, 0, 0]);
      const [{ id, disclosable }] = (await candidatesFor(wallet, byExample, { origin })).candidates;
      assert.deepEqual(markersIn(JSON.stringify(disclosable.optional)), all);
      const ticked = disclosable.optional.filter((_, at) => ticks[at]);
      const choices = [{ id, reveal: ticked.map(({ path }) => path) }];
      const expected = markersIn(JSON.stringify(ticked));
      const listed = claimsLeaving(disclosable, choices[0].reveal);
      assert.deepEqual(markersIn(JSON.stringify(listed)), expected);

      for (const { document, sharing } of [
        await presentToSite(wallet, { origin, query: byExample }, choices),
        await presentToSite(wallet, { origin, query: byDcql(dcql) }, choices),
        await presentAsFile(wallet, {}, choices),
      ]) {
        const left = decodedLayersOf(document);
        assert.deepEqual(markersIn(left), expected);
        if (secret) assert.ok(!left.includes(secret), 'the original’s HMAC key stays');
        assert.deepEqual(markersIn(JSON.stringify(sharing)), [], 'the history holds no value');
      }
      shown += expected.length;
      withheld += all.length - expected.length;
    });
    await checkProperty(property, runs);
    assert.ok(shown > 0 && withheld > 0);
  });
}
