import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { examine } from '../../src/credential/examine.ts';
import { buildAnswer } from '../../src/presentation/build.ts';
import { isForWallet } from '../../src/presentation/for-wallet.ts';
import { matcherOf } from '../../src/presentation/match.ts';
import { readOpenId4Vp } from '../../src/presentation/openid4vp.ts';
import { MAX_OFFERED, readRequest } from '../../src/presentation/read-request.ts';
import { initialSelection, judgeSelection } from '../../src/presentation/selection.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { attest, fileCid, jsonBytes, makeKey, makeSigner } from '../support/attest.js';
import { createIssuer, draft, issue, issueJwt } from '../support/issue-standard.js';

const ORIGIN = 'https://news.example:8443';
const [desk, stranger, press] = [makeSigner('desk'), makeSigner('stranger'), createIssuer()];
const [photo, other] = [fileCid('photo'), fileCid('other')];
const PHOTO = `urn:cid:${photo}`;
const key = makeKey();
const about = (attribute, value, more, signer = desk) =>
  attest(signer, { subject: photo, attribute, value, ...more });
const forged = about('description', 'True').credential;
forged.credentialSubject.value = 'False';
const card = draft(press, {
  type: ['VerifiableCredential', 'PressCard'],
  credentialSubject: {
    id: 'urn:example:ana',
    beats: ['courts', 'ports'],
    desks: [
      { city: 'Oslo', floor: 2 },
      { city: 'Riga', floor: 3 },
    ],
  },
});

const HELD = {
  description: about('description', 'Harbour').bytes,
  location: about('location', 'Pier 4').bytes,
  rumour: about('description', 'Elsewhere', {}, stranger).bytes,
  sealed: about('source', 'A. Witness', { key }).bytes,
  other: about('description', 'Other', { subject: other }).bytes,
  forged: jsonBytes(forged),
  card: jsonBytes(await issue(press, card)),
  jwt: Buffer.from(issueJwt(press, card)),
};
const examined = Object.fromEntries(
  await Promise.all(
    Object.entries(HELD).map(async ([name, bytes]) => [
      name,
      await examine(bytes, { keys: [key] }),
    ]),
  ),
);

function offered(query, links) {
  const match = matcherOf(query, links);
  return Object.entries(examined).flatMap(([name, examination]) => {
    const found = match(examination);
    return found ? [{ name, ...examination, ...found }] : [];
  });
}
const namesOf = (candidates) => candidates.map(({ name }) => name).join(' ');
const pick = (query, ...names) => offered(query).filter(({ name }) => names.includes(name));
const judge = (query, ...names) => judgeSelection(query, pick(query, ...names));

describe('a verifiable presentation request', () => {
  const read = (query, more) =>
    readVcalm(JSON.stringify({ query, challenge: 'c', ...more }), ORIGIN);
  const by = (credentialSubject, more, group) => ({
    type: 'QueryByExample',
    group,
    credentialQuery: { example: { credentialSubject }, ...more },
  });
  const found = (...query) => namesOf(offered(read(query)));

  test('matches every member of an example, and never an invalid credential', () => {
    assert.equal(found(by({ id: PHOTO })), 'description location rumour sealed');
    assert.equal(found(by({ id: PHOTO, attribute: 'location' })), 'location');
    assert.equal(found(by({ id: `ipfs://${other}` })), 'other');
    assert.equal(found(by({ id: [`urn:cid:${fileCid('none')}`, `urn:cid:${other}`] })), 'other');
    assert.equal(found(by({ beats: '' })), 'card jwt');
    assert.equal(found(by({ beats: ['ports', 'courts'] })), 'card jwt');
    assert.equal(found(by({ desks: { city: 'Oslo', floor: 2 } })), 'card jwt');
    assert.equal(found(by({ desks: { city: 'Oslo', floor: 3 } })), '');
    assert.equal(found(by({ constructor: '' })), '');
  });

  test('cannot guess at a sealed value, even one that the wallet can open', () => {
    assert.equal(examined.sealed.verdict.claims[0].value, 'A. Witness');
    assert.equal(found(by({ value: 'A. Witness' })), '');
  });

  test('takes accepted issuers in each spelling', () => {
    const urlSafe = `urn:authattr:pubkey:${Buffer.from(stranger.publicKey).toString('base64url')}`;
    for (const more of [
      { acceptedIssuers: [stranger.issuer] },
      { acceptedIssuers: [{ id: urlSafe }] },
      { trustedIssuer: { issuer: stranger.issuer, required: true } },
    ])
      assert.equal(found(by({ id: PHOTO }, more)), 'rumour');
  });

  test('takes lists of issuers, and leaves a list of recognised ones to the site', () => {
    const from = (...acceptedIssuers) =>
      found(by({ attribute: 'description' }, { acceptedIssuers }));
    const recognizedIn = { id: 'https://list.example/vc', type: 'RecognizedEntityCredential' };
    assert.equal(from([{ id: stranger.issuer }]), 'rumour');
    assert.equal(from(stranger.issuer, { recognizedIn }), 'description rumour other');
    assert.throws(() => from({ recognizedIn: {} }), { code: 'TypeError' });
  });

  test('needs no example, and then starts with nothing ticked', () => {
    const query = read({ type: 'QueryByExample', credentialQuery: { reason: 'Anything' } });
    assert.equal(namesOf(offered(query)), 'description location rumour sealed other card jwt');
    assert.deepEqual(initialSelection(query, offered(query)), []);
  });

  test('gets only the cryptosuites and envelopes that it accepts', () => {
    const accepting = (acceptedCryptosuites, acceptedEnvelopes) =>
      found({
        type: 'QueryByExample',
        credentialQuery: { acceptedCryptosuites, acceptedEnvelopes },
      });
    assert.equal(accepting([{ cryptosuite: 'eddsa-jcs-2022' }]), 'card');
    assert.equal(accepting(['eddsa-rdfc-2022', 'DataIntegrityProof']), '');
    assert.equal(accepting(['authattr_ed25519_v1']), 'description location rumour sealed other');
    assert.equal(accepting(undefined, [{ mediaType: 'application/jwt' }]), 'jwt');
    assert.equal(accepting(['eddsa-jcs-2022'], ['application/vc+jwt']), 'card jwt');
    assert.equal(accepting(['eddsa-jcs-2022'], ['application/vc+sd-jwt']), 'card');
    assert.throws(() => accepting([{ name: 'bbs-2023' }]), { code: 'TypeError' });
  });

  test('gets no holder’s proof in a cryptosuite that it does not accept', () => {
    const signIn = (cryptosuite) =>
      judge(read({ type: 'DIDAuthentication', acceptedCryptosuites: [{ cryptosuite }] }));
    assert.deepEqual(['eddsa-jcs-2022', 'ecdsa-rdfc-2019'].map(signIn), ['complete', 'incomplete']);
  });

  test('needs all of a group, and any one of the alternatives', () => {
    const part = (attribute, group) => by({ id: PHOTO, attribute }, {}, group);
    const query = read([part('description', 'a'), part('location', 'a'), part('source')]);
    assert.equal(judge(query), 'incomplete');
    assert.equal(judge(query, 'description'), 'incomplete');
    assert.equal(judge(query, 'description', 'location'), 'complete');
    assert.equal(judge(query, 'sealed'), 'complete');
    assert.equal(judge(query, 'sealed', 'location'), 'surplus');
  });

  test('reads the older spellings', () => {
    const credentialQuery = [by({ attribute: 'location' }), by({ attribute: 'source' })].map(
      (one) => one.credentialQuery,
    );
    assert.equal(
      namesOf(offered(read({ type: 'QueryByExample', credentialQuery }))),
      'location sealed',
    );
  });

  test('asks for the holder alone, if it accepts did:key', () => {
    const signIn = (acceptedMethods) => judge(read({ type: 'DIDAuthentication', acceptedMethods }));
    assert.deepEqual([undefined, [{ method: 'key' }], [{ method: 'web' }]].map(signIn), [
      'complete',
      'complete',
      'incomplete',
    ]);
  });

  test('starts with only plain credentials of a named file ticked', () => {
    const ticked = (query, links) => namesOf(initialSelection(query, offered(query, links)));
    assert.equal(ticked(read(by({ id: PHOTO }))), 'description location rumour');
    assert.equal(ticked(read(by({ attribute: 'description' }))), '');
    assert.equal(ticked(read(by({ id: [PHOTO, ''] }))), '');
    assert.equal(ticked(read(by({ id: 'urn:example:ana' }))), '');
    const alias = fileCid('the same bytes');
    const links = new Map([[`${alias}`, `${other}`]]);
    const query = read(by({ id: `urn:cid:${alias}` }));
    assert.deepEqual(
      offered(query, links).map(({ name, viaLink }) => [name, viaLink]),
      [['other', true]],
    );
    assert.equal(ticked(query, links), '');
    // A credential that matches as it stands is not also used to confirm the link.
    const both = read([by({ id: `urn:cid:${alias}` }), by({ id: `urn:cid:${other}` })]);
    assert.deepEqual(offered(both, links)[0].wants, [1]);
  });

  test('names its own origin or host as the domain, and nothing else', () => {
    const domainOf = (domain) => read(by({}), { domain }).domain;
    assert.deepEqual([undefined, 'news.example:8443'].map(domainOf), [ORIGIN, 'news.example:8443']);
    for (const domain of ['news.example', 'https://news.example', 'bank.example', ''])
      assert.throws(() => domainOf(domain), { code: 'SecurityError' });
  });

  test('is refused when malformed or over a limit', () => {
    const faults = [
      [[]],
      [{ type: 'Unknown' }],
      [{ type: 'QueryByExample' }],
      [by({}), { challenge: 7 }],
      [Array(501).fill(by({}))],
      [by({ id: 'x'.repeat(300_000) })],
    ];
    for (const fault of faults) assert.throws(() => read(...fault), { code: 'TypeError' });
  });
});

describe('a DCQL query', () => {
  const dataOf = (credentials, credential_sets, more) => ({
    response_type: 'vp_token',
    response_mode: 'dc_api',
    nonce: 'n',
    dcql_query: { credentials, credential_sets },
    ...more,
  });
  const read = (...parts) => readOpenId4Vp(JSON.stringify(dataOf(...parts)), ORIGIN);
  const supporting = (vp_formats_supported) => ({ client_metadata: { vp_formats_supported } });
  const claim = (path, ...values) => ({
    path: ['credentialSubject', ...[path].flat()],
    ...(values.length > 0 && { values }),
  });
  const want = (id, claims, more) => ({ id, format: 'ldp_vc', claims, ...more });
  const found = (...parts) => namesOf(offered(read([want('a', ...parts)])));

  test('matches claims by path and value', () => {
    assert.equal(
      found([claim('id', PHOTO), claim('attribute', 'location', 'source')]),
      'location sealed',
    );
    assert.equal(found([claim(['desks', null, 'city'], 'Riga')]), 'card');
    assert.equal(found([claim(['desks', 1, 'floor'], 3)]), 'card');
    assert.equal(found([claim(['desks', 0, 'floor'], 3)]), '');
    assert.equal(found([claim(['desks', 1, 'floor'], '3')]), '');
    assert.equal(found([claim('beats')], { format: 'dc+sd-jwt' }), '');
    const claims = [
      { id: 'x', ...claim('missing') },
      { id: 'y', ...claim('beats') },
    ];
    assert.equal(found(claims), '');
    assert.equal(found(claims, { claim_sets: [['x', 'y'], ['y']] }), 'card');
  });

  test('matches types by their expanded IRIs', () => {
    const typed = (...type_values) => found(undefined, { meta: { type_values } });
    const base = 'https://www.w3.org/2018/credentials#VerifiableCredential';
    assert.equal(typed([base, 'https://www.w3.org/ns/credentials/examples#PressCard']), 'card');
    assert.equal(
      typed(['PressCard'], [base, 'AuthAttrCredential']),
      'description location rumour sealed other',
    );
    assert.equal(typed(['VerifiableCredential']), '');
  });

  test('takes one credential for a query, unless it says `multiple`', () => {
    const claims = [claim('id', PHOTO)];
    const [one, many] = [read([want('a', claims)]), read([want('a', claims, { multiple: true })])];
    assert.equal(judge(one, 'description', 'location'), 'surplus');
    assert.equal(judge(many, 'description', 'location'), 'complete');
    assert.equal(namesOf(initialSelection(one, offered(one))), 'description');
  });

  test('finds each chosen credential its place, whatever their order', async () => {
    const query = read([
      want('any', [claim('id', PHOTO)]),
      want('text', [claim('attribute', 'description')], {
        require_cryptographic_holder_binding: false,
      }),
    ]);
    const chosen = pick(query, 'description', 'location').map(({ name, wants }) => ({
      wants,
      credential: { name },
    }));
    assert.equal(judgeSelection(query, chosen), 'complete');
    const { vp_token: token } = await buildAnswer(query, chosen, {
      seed: makeKey(),
      now: new Date(),
    });
    assert.deepEqual(token.text, [{ name: 'description' }]);
    assert.deepEqual(token.any[0].verifiableCredential, [{ name: 'location' }]);
    assert.deepEqual(
      [token.any[0].proof.challenge, token.any[0].proof.domain],
      ['n', `origin:${ORIGIN}`],
    );
  });

  test('follows credential sets', () => {
    const wants = ['description', 'location', 'source'].map((name) =>
      want(name, [claim('attribute', name)]),
    );
    assert.equal(judge(read(wants), 'description', 'location'), 'incomplete');
    const query = read(wants, [
      { options: [['description'], ['location']] },
      { options: [['source']], required: false },
    ]);
    assert.equal(judge(query, 'location'), 'complete');
    assert.equal(judge(query, 'location', 'sealed'), 'complete');
    assert.equal(judge(query, 'sealed'), 'incomplete');
  });

  test('gets only the proofs that its metadata supports, the holder’s among them', () => {
    const supported = (proof_type_values, cryptosuite_values, more) => {
      const metadata = supporting({ ldp_vc: { proof_type_values, cryptosuite_values } });
      return namesOf(offered(read([want('a', undefined, more)], undefined, metadata)));
    };
    const attestations = 'description location rumour sealed other';
    const bare = { require_cryptographic_holder_binding: false };
    const both = ['DataIntegrityProof', 'authattr_ed25519_v1'];
    assert.equal(supported(), `${attestations} card`);
    assert.equal(supported(['DataIntegrityProof']), 'card');
    assert.equal(supported(undefined, ['eddsa-jcs-2022']), 'card');
    assert.equal(supported(both, ['eddsa-jcs-2022']), `${attestations} card`);
    assert.equal(supported(both, ['bbs-2023']), '');
    assert.equal(supported(both, ['bbs-2023'], bare), attestations);
  });

  test('is left to the browser when no wallet of this kind could meet it', () => {
    const [file, licence] = [want('file'), { id: 'licence', format: 'mso_mdoc' }];
    const set = (required, ...options) => ({ required, options });
    const forWallet = [
      [[file]],
      [
        [file, licence],
        [set(true, ['file']), set(false, ['licence'])],
      ],
      [[file, licence], [set(true, ['licence'], ['file'])]],
      [
        [file, licence],
        [set(false, ['licence']), set(false, ['file'])],
      ],
      [[file], undefined, supporting({ ldp_vc: {}, mso_mdoc: {} })],
      // Malformed, which the wallet explains.
      [[file, file]],
    ];
    const forBrowser = [
      [[licence]],
      [[file, licence]],
      [
        [file, licence],
        [set(true, ['licence']), set(false, ['file'])],
      ],
      [[file, licence], [set(true, ['licence', 'file'])]],
      [[file, licence], [set(false, ['licence'])]],
      [[file, { ...licence, claims: 'unheard of' }]],
      [[{ ...file, trusted_authorities: [{ type: 'aki', values: ['a'] }] }]],
      [[file], undefined, { response_mode: 'dc_api.jwt' }],
      [[file], undefined, { response_type: 'vp_token id_token' }],
      [[file], undefined, { transaction_data: ['e30'] }],
      [[file], undefined, supporting({ mso_mdoc: {} })],
      [[file], undefined, supporting({ ldp_vc: { cryptosuite_values: ['bbs-2023'] } })],
    ];
    const isTaken = (parts) => isForWallet(dataOf(...parts), ORIGIN);
    assert.deepEqual([...forWallet, ...forBrowser].filter(isTaken), forWallet);
  });

  test('is refused when malformed', () => {
    const faults = [
      [[]],
      [[want('a'), want('a')]],
      [[want('a b')]],
      [[want('a')], [{ options: [['b']] }]],
      [[want('a', [{ path: [] }])]],
      [[want('a', undefined, { claim_sets: [['x']] })]],
      [[want('a')], undefined, { response_mode: 'dc_api.jwt' }],
      [[want('a')], undefined, { transaction_data: ['e30'] }],
    ];
    for (const fault of faults) assert.throws(() => read(...fault), { code: 'TypeError' });
  });
});

test('an offer is one credential, several, or a JWT, up to a limit', async () => {
  const sizeOf = async (offer) =>
    (await readRequest({ kind: 'store', text: JSON.stringify(offer) }, ORIGIN)).offered.length;
  const { credential } = about('name', 'a.jpg');
  const token = HELD.jwt.toString();
  assert.deepEqual(
    await Promise.all([credential, [credential, token], token].map(sizeOf)),
    [1, 2, 1],
  );
  for (const offer of [null, 7, [], 'words', {}, Array(MAX_OFFERED + 1).fill(credential)])
    await assert.rejects(sizeOf(offer), { code: 'TypeError' }, JSON.stringify(offer).slice(0, 20));
});
