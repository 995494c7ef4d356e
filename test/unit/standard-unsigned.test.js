import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createIssuer, draft, EXAMPLES, issue, V2 } from '../support/issue-standard.js';
import { edited, expectVerified } from '../support/judge-standard.js';

const CONTEXT = 'https://press.example/context';
const contexts = {
  [CONTEXT]: {
    '@context': {
      data: { '@id': 'urn:press:data', '@type': '@json' },
      steps: { '@id': 'urn:press:steps', '@container': '@list' },
      route: { '@id': 'urn:press:route', '@container': '@list' },
      desks: { '@id': 'urn:press:desks', '@container': '@index' },
    },
  },
};
const issuer = createIssuer();
const credentialSubject = {
  role: 'Editor',
  data: { nothing: null, none: [], '@index': 'signed', twice: [1, 1] },
  desk: { floor: 3 },
  steps: [],
  route: ['a', 'a'],
};
const sign = (subject) =>
  issue(
    issuer,
    draft(issuer, { '@context': [V2, EXAMPLES, CONTEXT], credentialSubject: subject }),
    {
      suite: 'eddsa-rdfc-2022',
      contexts,
    },
  );
const credential = await sign(credentialSubject);
const unsignedIn = async (copy) => (await expectVerified(copy, { contexts })).verdict.unsigned;

test('what a JSON literal or a list holds is signed, even when it is empty', async () => {
  assert.deepEqual(await unsignedIn(credential), []);
});

test('whatever is planted where the graph drops it is listed as unsigned', async () => {
  for (const [planted, ...paths] of [
    [{ fired: null }, 'fired'],
    [{ fired: [] }, 'fired'],
    [{ fired: [[]] }, 'fired.0'],
    [{ fired: { '@set': [] } }, 'fired.@set'],
    [{ role: ['Editor', null, 'Editor'] }, 'role.1', 'role.2'],
    [{ role: { '@value': 'Editor', '@index': 'Fired' } }, 'role.@index'],
    [{ desk: { id: '_:fired', floor: 3 } }, 'desk.id'],
    [{ '@vocab': 'Fired' }, '@vocab'],
    [{ '@language': 'fired' }, '@language'],
    [{ '@included': [] }, '@included'],
    [{ '@reverse': {} }, '@reverse'],
    [{ '@index': 'credentialSubject', fired: null }, '@index', 'fired'],
    [{ '@index': 'Editor', role: ['Editor', null] }, 'role.1', '@index'],
  ]) {
    const copy = edited(credential, (copy) => Object.assign(copy.credentialSubject, planted));
    assert.deepEqual(
      await unsignedIn(copy),
      paths.map((path) => `credentialSubject.${path}`),
    );
  }
});

test('so is what is planted in a proof', async () => {
  const planted = { '@index': 'Fired', nonce: null, '@context': 'urn:example:fired' };
  const proof = { ...credential.proof, ...planted };
  const under = (path) => ['@context', '@index', 'nonce'].map((name) => `${path}.${name}`);
  assert.deepEqual(await unsignedIn({ ...credential, proof }), under('proof'));
  assert.deepEqual(await unsignedIn({ ...credential, proof: [proof] }), under('proof.0'));
});

test('the keys of an index map are unsigned', async () => {
  assert.deepEqual(await unsignedIn(await sign({ desks: { former: 'Photo' } })), [
    'credentialSubject.desks.former',
  ]);
});
