// Each shortcut of the standard verifier, beside the slower way that it stands for.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { base58btc } from 'multiformats/bases/base58';
import { hashText } from '../../src/credential/formats/w3c/proof/hash.ts';
import { canonicalJson } from '../../src/base/canonical-json.ts';
import { decodeBase58 } from '../../src/credential/input/decode.ts';
import { BUNDLED_CONTEXTS } from '../../src/credential/contexts/bundled.ts';
import { Processor } from '../../src/credential/formats/w3c/json-ld/processor.ts';
import { shapeOf } from '../../src/credential/formats/w3c/json-ld/shape.ts';
import { checkTerms, looseTermWarnings } from '../../src/credential/formats/w3c/json-ld/terms.ts';
import { sha256 } from '../support/attest.js';
import { EXAMPLES, V2 } from '../support/issue-standard.js';
import { checkProperty } from '../support/property.js';

function resultOf(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

test('canonical JSON is what the reference library writes, or refuses', () => {
  const unit = fc.oneof(fc.nat(0x7f), fc.nat(0xffff)).map((code) => String.fromCharCode(code));
  const text = fc.oneof(fc.string({ unit }), fc.nat(20).map(String));
  const leaf = fc.oneof(text, fc.double(), fc.jsonValue({ stringUnit: 'binary' }));
  const wide = fc.dictionary(fc.string(), fc.nat(), { minKeys: 12, maxKeys: 24 });
  checkProperty(
    fc.property(fc.oneof(leaf, wide, fc.dictionary(text, leaf, { maxKeys: 3 })), (value) => {
      assert.equal(
        resultOf(() => canonicalJson(value)),
        resultOf(() => canonicalize(value)),
      );
    }),
    1000,
  );
});

test('base 58 decodes as multiformats does', () => {
  const bytes = fc.uint8Array({ maxLength: 100, max: 255, size: 'max' });
  const encoded = fc
    .tuple(fc.nat(3), bytes)
    .map(([zeros, rest]) => base58btc.encode(Uint8Array.of(...Array(zeros).fill(0), ...rest)));
  checkProperty(
    fc.property(fc.oneof(encoded, fc.stringMatching(/^z?[01aIlOzé ]{0,4}$/)), (text) => {
      assert.deepEqual(
        decodeBase58(text),
        resultOf(() => base58btc.decode(text)),
      );
    }),
    1000,
  );
});

test('text hashes whole on either side of the scratch buffer’s size', () => {
  for (let length = 16_380; length <= 16_386; length++) {
    for (const text of ['a'.repeat(length), `${'a'.repeat(length)}😀`])
      assert.deepEqual(hashText(text, 'SHA-256'), sha256(text));
  }
});

test('a remembered shape gives what expanding the document gives', () => {
  const name = fc.constantFrom(
    ...['id', 'type', 'name', 'issuer', 'role', 'proofPurpose', 'digestMultibase'],
    ...['@id', '@type', '@value', '@language', '@graph', '@list', '@index'],
  );
  const word = fc.constantFrom(
    ...['', 'role', 'id', 'a b', 'urn:x', 'urn:a b', 'ſ:x', '_:b', '@id', '@odd', 'en'],
    ...['VerifiableCredential', 'DataIntegrityProof', 'PressCard', 1, 2, true, null],
  );
  const paths = fc.array(fc.array(name, { minLength: 1, maxLength: 2 }), { maxLength: 2 });
  const fillings = fc.array(fc.tuple(word, word), { minLength: 12, maxLength: 12 });
  const outcome = (check) => check.catch(({ message }) => message);
  return checkProperty(
    fc.asyncProperty(
      fc.constantFrom([V2], [V2, EXAMPLES]),
      paths,
      fillings,
      async (contexts, places, all) => {
        for (const values of all) {
          const members = places.map(([outer, inner], at) => [
            outer,
            inner ? { [inner]: values[at] } : values[at],
          ]);
          const document = {
            '@context': contexts,
            type: 'VerifiableCredential',
            ...Object.fromEntries(members),
          };
          const processor = new Processor({});
          const afresh = processor
            .expand(document)
            .then((nodes) => looseTermWarnings(nodes, processor));
          assert.deepEqual(await outcome(afresh), await outcome(checkTerms(document, {})));
        }
      },
    ),
    200,
  );
});

test('nothing is remembered under a context that the user could supply', () => {
  for (const context of ['https://press.example/v1', { role: '@type' }, null])
    assert.equal(shapeOf({ '@context': V2, a: [{ '@context': [context] }] }), undefined);
  JSON.stringify([...BUNDLED_CONTEXTS.values()], (name, value) => {
    const urls = /^@(context|import)$/.test(name) ? [value].flat() : [];
    for (const url of urls) assert.ok(typeof url !== 'string' || BUNDLED_CONTEXTS.has(url), url);
    return value;
  });
});
