import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exportAs } from '../../options/export/forms.ts';
import { toBase64 } from '../../src/base/bytes.ts';
import { examine } from '../../src/credential/examine.ts';
import { claimsAsked } from '../../src/presentation/disclosure.ts';
import { readOpenId4Vp } from '../../src/presentation/openid4vp.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { claimChoices, withClaims } from '../../src/ui/sharing/use-choices.ts';
import { candidatesFor } from '../../src/wallet/candidates.ts';
import { createHolderKeys } from '../../src/wallet/holder-keys.ts';
import { presentAsFile, presentToSite, recordSharing } from '../../src/wallet/present.ts';
import { transaction } from '../../src/wallet/transaction.ts';
import { assertWithheld } from '../../src/wallet/withheld.ts';
import { issueCard, issueSdJwt, peerVerifier, PRESS_CARD } from '../support/issue-sd-jwt.js';
import { createIssuer, draft } from '../support/issue-standard.js';
import { decodedLayersOf } from '../support/leaks.js';
import { newWallet, put } from '../support/wallet.js';

const origin = 'https://news.example';
const press = createIssuer();
const REFUSED = { code: 'not-presentable' };

function byExample(example, from = origin) {
  const query = { type: 'QueryByExample', credentialQuery: { example } };
  return readVcalm(JSON.stringify({ query, challenge: 'c' }), from);
}

function byDcql(wanted, more) {
  const credentials = [wanted].flat().map((one) => ({
    id: 'card',
    format: 'dc+sd-jwt',
    meta: { vct_values: [PRESS_CARD] },
    require_cryptographic_holder_binding: false,
    ...one,
  }));
  const request = { response_type: 'vp_token', response_mode: 'dc_api', nonce: 'c' };
  const dcql_query = { credentials, ...more };
  return readOpenId4Vp(JSON.stringify({ ...request, dcql_query }), origin);
}

async function walletWith(token) {
  const wallet = await newWallet();
  assert.deepEqual(await put(wallet, [Buffer.from(await token)]), [1, 0, 0]);
  return wallet;
}

const offer = (wallet, query, site = origin) => candidatesFor(wallet, query, { origin: site });

async function startsTicked(wallet, query) {
  const [{ disclosable, sought }] = (await offer(wallet, query)).candidates;
  const paths = claimsAsked(disclosable, Object.values(sought), 'first');
  return paths.map((path) => path.join('.')).sort();
}

async function answer(wallet, query, reveal, site = origin) {
  const [{ id }] = (await offer(wallet, query, site)).candidates;
  return presentToSite(wallet, { origin: site, query }, [{ id, reveal }]);
}

const tokenIn = ({ verifiableCredential: [{ id }] }) => id.slice(id.indexOf(',') + 1);

test('only the claims that a DCQL query names start ticked', async () => {
  const wallet = await walletWith(issueCard(press));
  const claimed = (...claims) => startsTicked(wallet, byDcql({ claims }));
  assert.deepEqual(await startsTicked(wallet, byDcql({})), []);
  assert.deepEqual(await claimed({ path: ['outlet'] }), ['outlet']);
  assert.deepEqual(await claimed({ path: ['address', 'country'] }), ['address']);
  assert.deepEqual(await claimed({ path: ['address'] }), ['address', 'address.locality']);
  assert.deepEqual(await claimed({ path: ['beats', null] }), ['beats', 'beats.0', 'beats.1']);
  assert.deepEqual(await claimed({ path: ['beats', 0] }), ['beats', 'beats.0']);
  assert.deepEqual(await claimed({ path: ['beats', null], values: ['climate'] }), [
    'beats',
    'beats.1',
  ]);
});

test('of several claim sets, the first that the credential meets starts ticked', async () => {
  const wallet = await walletWith(issueCard(press));
  const claims = [
    { id: 'wrong', path: ['given_name'], values: ['Somebody else'] },
    { id: 'outlet', path: ['outlet'] },
    { id: 'name', path: ['family_name'] },
  ];
  const query = byDcql({ claims, claim_sets: [['wrong', 'name'], ['outlet'], ['name']] });
  assert.deepEqual(await startsTicked(wallet, query), ['outlet']);
  await answer(wallet, query, [['family_name']]);
  await assert.rejects(answer(wallet, query, [['given_name']]), REFUSED);
});

test('an example’s type or subject does not ask for the other claims', async () => {
  const credentialSubject = { id: 'did:example:amara', name: 'Amara', outlet: 'Courier' };
  const frame = { credentialSubject: { _sd: ['id', 'name', 'outlet'] } };
  const wallet = await walletWith(issueSdJwt(press, draft(press, { credentialSubject }), frame));
  const ticked = (example) => startsTicked(wallet, byExample(example));
  for (const example of [{}, { type: 'PressCard' }, { credentialSubject: {} }])
    assert.deepEqual(await ticked(example), []);
  for (const subject of [{ id: 'did:example:amara' }, { id: '' }, 'did:example:amara'])
    assert.deepEqual(await ticked({ credentialSubject: subject }), ['credentialSubject.id']);
  assert.deepEqual(await ticked({ credentialSubject: { outlet: '' } }), [
    'credentialSubject.outlet',
  ]);
});

test('an answer never confirms a guess at a claim that stays behind', async () => {
  const wallet = await walletWith(issueCard(press));
  await assert.rejects(answer(wallet, byExample({ given_name: 'Amara' }), []), REFUSED);
  await answer(wallet, byExample({ given_name: '' }), []);

  const guesses = byDcql(
    [
      { id: 'card', claims: [{ path: ['outlet'] }] },
      { id: 'guess', claims: [{ path: ['given_name'], values: ['Amara'] }] },
    ],
    { credential_sets: [{ options: [['card']] }, { options: [['guess']], required: false }] },
  );
  const answered = async (...reveal) =>
    Object.keys((await answer(wallet, guesses, reveal)).document.vp_token);
  assert.deepEqual(await answered(['outlet']), ['card']);
  assert.deepEqual(await answered(['outlet'], ['given_name']), ['card', 'guess']);
});

test('a derived credential that says more than was ticked is stopped', async () => {
  const whole = await examine(Buffer.from(await issueCard(press)));
  const disclosable = await whole.disclosable();
  const every = disclosable.optional.map(({ path }) => path);
  assertWithheld(disclosable, every, whole);
  const allButOne = every.filter((path) => path.join() !== 'beats,1');
  assert.throws(() => assertWithheld(disclosable, allButOne, whole), REFUSED);
});

test('the holder’s proof is for the request’s challenge and domain', async () => {
  const wallet = await newWallet();
  const [key] = await createHolderKeys(wallet, 'ES256');
  await put(wallet, [Buffer.from(await issueCard(press, { holder: { jwk: key.publicJwk } }))]);
  const bindingOf = async (token) => {
    const { kb } = await peerVerifier(press).verify(token, { keyBindingNonce: 'c' });
    return kb.payload.aud;
  };

  const page = await answer(wallet, byExample({}), []);
  assert.equal(await bindingOf(tokenIn(page.document)), origin);
  assert.equal(page.document.holder, page.sharing.holder);

  const bound = await answer(wallet, byDcql({ require_cryptographic_holder_binding: true }), []);
  assert.equal(await bindingOf(bound.document.vp_token.card[0]), `origin:${origin}`);
  assert.equal(bound.sharing.holder, undefined);
  assert.match((await answer(wallet, byDcql({}), [])).document.vp_token.card[0], /~$/);

  const choices = [{ id: page.sharing.credentials[0].id }];
  const file = await presentAsFile(wallet, { challenge: 'c', domain: 'desk.example' }, choices);
  assert.equal(await bindingOf(tokenIn(file.document)), 'desk.example');
});

test('a credential whose key is missing is not offered where its holder must be proven', async () => {
  const wallet = await walletWith(issueCard(press, { holder: createIssuer() }));
  const query = byDcql({ require_cryptographic_holder_binding: true });
  const { candidates, unprovable } = await offer(wallet, query);
  assert.deepEqual([candidates, unprovable], [[], 1]);
  const [{ id, holderKey }] = (await offer(wallet, byDcql({}))).candidates;
  assert.equal(holderKey, 'missing');
  await assert.rejects(presentToSite(wallet, { origin, query }, [{ id }]), REFUSED);
});

test('each site is shown its own copy of a batch, until they run out', async () => {
  const wallet = await newWallet();
  const keys = await createHolderKeys(wallet, 'EdDSA', 2);
  const tokens = await Promise.all(
    keys.map(({ publicJwk: jwk }) => issueCard(press, { holder: { jwk } })),
  );
  await put(wallet, [Buffer.from(tokens[0])]);
  const offered = async (site) => (await offer(wallet, byExample({}, site), site)).candidates[0];
  const { id } = await offered(origin);
  await transaction(wallet, async () => {
    const batch = tokens.map((token) => ({ copy: toBase64(Buffer.from(token)), sites: [] }));
    await wallet.evidence.put([[id, { ...(await wallet.evidence.get(id)), batch }]]);
  });
  async function show(site, copy) {
    const request = { origin: site, query: byExample({}, site) };
    const { document, sharing } = await presentToSite(wallet, request, [{ id, copy }]);
    await recordSharing(wallet, sharing);
    return tokenIn(document).split('~')[0];
  }
  const [a, b, c] = ['a', 'b', 'c'].map((name) => `https://${name}.example`);

  const { batch: reviewed } = await offered(b);
  const first = await show(a);
  await assert.rejects(show(b, reviewed.copy), REFUSED, 'another site took the copy under review');
  const { batch, seenBy } = await offered(b);
  assert.deepEqual([batch.isReused, batch.unused, seenBy], [false, 0, []]);
  assert.notEqual(await show(b, batch.copy), first);
  assert.equal(await show(a), first);

  const third = await offered(c);
  assert.deepEqual([third.batch.isReused, third.seenBy], [true, [a]]);
  const { jwk } = JSON.parse(Buffer.from(first.split('.')[1], 'base64url')).cnf;
  const probe = await offer(wallet, byExample({ cnf: { jwk } }, b), b);
  assert.deepEqual(probe.candidates, [], 'a site cannot ask after another site’s copy');
});

test('an exported presentation holds no original, not even of an expired credential', async () => {
  const held = async (claims) => ({
    copies: [Buffer.from(await issueCard(press, { claims }))],
    answers: [],
  });
  const page = [await held({}), await held({ exp: 1704067201 })];
  const { file, leftOut } = await exportAs('presentation', [page]);
  assert.equal(leftOut, 1);
  assert.doesNotMatch(decodedLayersOf(await file.text()), /Amara/);
  assert.match(decodedLayersOf(await (await exportAs('array', [page])).file.text()), /Amara/);
});

test('no claim is ticked in an unticked card, and ticking one there adds no other', async () => {
  const query = byExample({ outlet: '' });
  const { candidates } = await offer(await walletWith(issueCard(press)), query);
  const [{ id }] = candidates;
  const shown = (ticks) => claimChoices(candidates, ticks, query).get(id).reveal;
  const untouched = { credentials: new Map(), claims: new Map() };
  assert.deepEqual(shown(untouched), []);
  assert.deepEqual(shown({ ...untouched, credentials: new Map([[id, { id }]]) }), [['outlet']]);

  const byClaim = withClaims(untouched, id, [['given_name']]);
  assert.deepEqual([[...byClaim.credentials.keys()], shown(byClaim)], [[id], [['given_name']]]);
  assert.deepEqual(shown({ ...byClaim, credentials: new Map() }), []);
});
