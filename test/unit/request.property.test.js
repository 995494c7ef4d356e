import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { examine } from '../../src/credential/examine.ts';
import { matcherOf, requiredSubjects } from '../../src/presentation/match.ts';
import { readRequest } from '../../src/presentation/read-request.ts';
import { assign, judgeSelection } from '../../src/presentation/selection.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { checkProperty } from '../support/property.js';

const ORIGIN = 'https://news.example';
const photo = fileCid('photo');
const attestation = attest(makeSigner('desk'), { subject: photo });
const examination = await examine(attestation.bytes);
const read = (kind, json) => readRequest({ kind, text: JSON.stringify(json) ?? '' }, ORIGIN);

const subject = { id: [`urn:cid:${photo}`], attribute: '' };
const VALID = {
  vcalm: {
    challenge: 'c',
    domain: ORIGIN,
    query: [
      { type: 'DIDAuthentication', group: 'a', acceptedMethods: [{ method: 'key' }] },
      {
        type: 'QueryByExample',
        group: 'a',
        credentialQuery: [
          { reason: 'Why', acceptedIssuers: [], example: { credentialSubject: subject } },
        ],
      },
    ],
  },
  openid4vp: {
    response_type: 'vp_token',
    response_mode: 'dc_api',
    nonce: 'n',
    dcql_query: {
      credentials: [
        {
          id: 'a',
          format: 'ldp_vc',
          meta: { type_values: [['AuthAttrCredential']] },
          claims: [{ id: 'x', path: ['credentialSubject', 'id'], values: subject.id }],
          claim_sets: [['x']],
        },
      ],
      credential_sets: [{ options: [['a']], required: true }],
    },
  },
  store: [attestation.credential],
};

/** A copy with `value` at the place that `steps` lead to. */
function replaced(json, [step, ...rest], value) {
  const keys = typeof json === 'object' && json !== null ? Object.keys(json) : [];
  if (step === undefined || keys.length === 0) return value;
  const key = keys[step % keys.length];
  return Object.assign(structuredClone(json), { [key]: replaced(json[key], rest, value) });
}

for (const [kind, valid] of Object.entries(VALID)) {
  test(`a changed ${kind} request is read or refused with a named error`, async () => {
    const steps = fc.array(fc.nat(), { maxLength: 8 });
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 3 }),
      fc.constantFrom(undefined, '__proto__', ''),
    );
    const seen = new Set();
    const property = fc.asyncProperty(steps, value, async (...change) => {
      const { query, error } = await read(kind, replaced(valid, ...change)).catch((error) => ({
        error,
      }));
      seen.add(error ? 'refused' : 'read');
      if (error) assert.match(error.code, /^(Type|Security)Error$/, error);
      if (!query) return;
      assert.match(query.domain, /news\.example$/);
      const match = matcherOf(query)(examination);
      judgeSelection(query, match ? [match] : []);
      // The wallet looks only under a want's required subjects, so a match must be among them.
      for (const want of match?.wants ?? [])
        assert.ok(requiredSubjects(query.wants[want])?.includes(`${photo}`) ?? true);
    });
    await checkProperty(property, 600);
    assert.equal(seen.size, 2);
  });
}

test('any text is refused with a named error', () =>
  checkProperty(
    fc.asyncProperty(
      fc.constantFrom(...Object.keys(VALID)),
      fc.string({ unit: 'binary' }),
      (kind, text) => assert.rejects(readRequest({ kind, text }, ORIGIN), { code: 'TypeError' }),
    ),
  ));

test('a selection is complete exactly when all of it can be sent', () => {
  const singles = fc.array(fc.boolean(), { minLength: 4, maxLength: 4 });
  const choices = fc.array(fc.subarray([0, 1, 2, 3], { minLength: 1 }), {
    minLength: 1,
    maxLength: 5,
  });
  return checkProperty(
    fc.property(singles, choices, (single, wanted) => {
      const wants = single.map((one) => ({ single: one }));
      const query = {
        protocol: 'openid4vp',
        wants,
        requirement: { any: wants.map((_, want) => ({ want })) },
      };
      const chosen = wanted.map((wants) => ({ wants }));
      const fits = ([first, ...rest], taken) =>
        !first ||
        first.wants.some(
          (want) => !taken.includes(want) && fits(rest, single[want] ? [...taken, want] : taken),
        );
      assert.equal(judgeSelection(query, chosen), fits(chosen, []) ? 'complete' : 'surplus');
      assign(query, chosen).forEach((sent, want) => {
        assert.ok(
          sent.every((one) => one.wants.includes(want)) && (!single[want] || sent.length <= 1),
        );
      });
    }),
    500,
  );
});
