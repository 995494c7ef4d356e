// Code that stands in for a library, against that library.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DcqlQuery } from 'dcql';
import fc from 'fast-check';
import jsonld from 'jsonld';
import { examine } from '../../src/credential/examine.ts';
import { canonicalGraph } from '../../src/credential/formats/w3c/json-ld/canonical-graph.ts';
import { JsonScanner } from '../../src/credential/input/json-scanner.ts';
import { matcherOf } from '../../src/presentation/match.ts';
import { readOpenId4Vp } from '../../src/presentation/openid4vp.ts';
import { jsonBytes } from '../support/attest.js';
import { createIssuer, documentLoaderFor, draft, issue } from '../support/issue-standard.js';
import { checkProperty } from '../support/property.js';

const issuer = createIssuer();

test('the JSON scanner ends an object where JSON.parse does, however the bytes arrive', () =>
  checkProperty(
    fc.property(
      fc.dictionary(fc.string(), fc.jsonValue({ stringUnit: 'binary' })),
      fc.string(),
      fc.integer({ min: 1, max: 40 }),
      (object, after, step) => {
        const text = JSON.stringify(object, null, step % 3);
        const bytes = Buffer.from(text + after);
        const scanner = new JsonScanner();
        let stop = 'more';
        for (let end = step; stop === 'more' && end < bytes.length + step; end += step)
          stop = scanner.scan(bytes.subarray(0, end));
        assert.equal(stop, 'end');
        assert.equal(scanner.at, Buffer.byteLength(text));
        assert.deepEqual(JSON.parse(bytes.subarray(0, scanner.at)), JSON.parse(text));
      },
    ),
    300,
  ));

test('jsonld’s algorithms give the graph that its documented interface gives', () => {
  const { node } = fc.letrec((tie) => ({
    node: fc.dictionary(fc.constantFrom('desk', 'beat', 'name'), tie('value'), {
      noNullPrototype: true,
    }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.string(), fc.integer(), fc.boolean()),
      tie('node'),
      tie('node').map((members) => ({
        ...members,
        type: 'BitstringStatusListEntry',
        statusPurpose: 'revocation',
      })),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.array(fc.integer(), { maxLength: 3 }).map((items) => ({ '@list': items })),
    ),
  }));
  return checkProperty(
    fc.asyncProperty(node, async (members) => {
      const credential = draft(issuer, {
        credentialSubject: { id: 'did:example:reporter', ...members },
      });
      const expected = await jsonld.canonize(credential, {
        documentLoader: documentLoaderFor(),
        canonizeOptions: { algorithm: 'RDFC-1.0', maxWorkFactor: 3 },
      });
      assert.equal((await canonicalGraph(credential, 'SHA-256', {})).text, expected);
    }),
    40,
  );
});

test('a DCQL query matches a credential exactly where the dcql package says so', async () => {
  const credentialSubject = {
    role: 'Editor',
    staff: true,
    beats: ['courts', 'ports'],
    desks: [{ city: 'Oslo', floor: 2 }, { city: 'Riga' }],
  };
  const card = await issue(issuer, draft(issuer, { credentialSubject }));
  const examination = await examine(jsonBytes(card));
  const types = examination.details.expandedTypes;
  const held = {
    credential_format: 'ldp_vc',
    type: types,
    claims: card,
    cryptographic_holder_binding: true,
  };

  const paths = [
    ['role'],
    ['staff'],
    ['absent'],
    ['role', 'absent'],
    ['beats', null],
    ['beats', 1],
    ['beats', 2],
    ['desks', null, 'city'],
    ['desks', 0, 'floor'],
    ['desks', 1, 'floor'],
  ];
  const values = fc.subarray(['Editor', 'ports', 'Riga', '2', 2, true, false], { minLength: 1 });
  const claim = fc.record(
    { path: fc.constantFrom(...paths).map((path) => ['credentialSubject', ...path]), values },
    { requiredKeys: ['path'] },
  );
  const wanted = fc.record(
    {
      claims: fc
        .tuple(claim, claim)
        .map((pair) => pair.map((one, at) => ({ ...one, id: `c${at}` }))),
      claim_sets: fc.subarray([['c0'], ['c1'], ['c0', 'c1']], { minLength: 1 }),
      meta: fc
        .subarray([types, [types[0]], [types[0], 'urn:example:Other']], { minLength: 1 })
        .map((type_values) => ({ type_values })),
    },
    { requiredKeys: ['claims', 'meta'] },
  );
  const outcomes = new Set();
  await checkProperty(
    fc.property(wanted, (want) => {
      const dcql_query = { credentials: [{ id: 'card', format: 'ldp_vc', ...want }] };
      const request = {
        response_type: 'vp_token',
        response_mode: 'dc_api',
        nonce: 'n',
        dcql_query,
      };
      const query = readOpenId4Vp(JSON.stringify(request), 'https://news.example');
      const expected = DcqlQuery.query(DcqlQuery.parse(dcql_query), [held]).can_be_satisfied;
      assert.equal(matcherOf(query)(examination) !== undefined, expected);
      outcomes.add(expected);
    }),
    300,
  );
  assert.equal(outcomes.size, 2);
});
