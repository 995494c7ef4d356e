import assert from 'node:assert/strict';
import { createPublicKey, verify } from 'node:crypto';
import { test } from 'node:test';
import { decodeJwt, importJWK, jwtVerify } from 'jose';
import { TABLE_NAMES } from '../../src/backup/contents.ts';
import { openBackup } from '../../src/backup/read.ts';
import { writeBackup } from '../../src/backup/write.ts';
import { examine } from '../../src/credential/examine.ts';
import { REDIRECT_URI } from '../../src/openid/issuer/sign-in.ts';
import { readRequest } from '../../src/presentation/read-request.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { copyForSite, takeCopyForSite } from '../../src/wallet/batch.ts';
import { readCollection } from '../../src/wallet/collections.ts';
import { holderKeyOf } from '../../src/wallet/holder-keys.ts';
import { possessionOf } from '../../src/wallet/possession.ts';
import { presentToSite } from '../../src/wallet/present.ts';
import {
  checkArrivalOnline,
  discardArrival,
  saveArrival,
  waitingCredentials,
} from '../../src/wallet/receiving/arrivals.ts';
import { collect } from '../../src/wallet/receiving/collect.ts';
import {
  beginSignIn,
  discardOffer,
  endSignIn,
  lookUpOffer,
  openOffer,
} from '../../src/wallet/receiving/issuances.ts';
import { openOffers } from '../../src/wallet/receiving/progress.ts';
import { remove } from '../../src/wallet/remove.ts';
import { undoRemoval } from '../../src/wallet/trash.ts';
import { createIssuer, fetchFrom } from '../support/issue-standard.js';
import {
  CLAIMS,
  PRE_AUTHORIZED,
  signInAt,
  signPressCard,
  startIssuer,
  VCT,
} from '../support/issuer.js';
import { lookUp, receive } from '../support/receive.js';
import { allFiles, newWallet, reopen } from '../support/wallet.js';

const FORMATS = ['dc+sd-jwt', 'jwt_vc_json', 'ldp_vc'];
const WELL_KNOWN = '/.well-known/openid-credential-issuer';

async function start(t, settings) {
  const issuer = await startIssuer(settings);
  t.after(issuer.close);
  return { issuer, wallet: await newWallet() };
}

const linkTo = (offer) =>
  `openid-credential-offer://?${new URLSearchParams({ credential_offer: JSON.stringify(offer) })}`;

const offerBy = (issuer, grant = {}) => ({
  credential_issuer: issuer,
  credential_configuration_ids: ['dc+sd-jwt'],
  grants: { [PRE_AUTHORIZED]: { 'pre-authorized_code': 'secret', ...grant } },
});

const rowsOf = async (wallet, table) => (await backupRows(wallet, table)).items;

const tablesOf = (wallet) =>
  Promise.all(TABLE_NAMES.map(async (table) => ({ table, rows: await rowsOf(wallet, table) })));

const arrivedIn = async (wallet) =>
  (await waitingCredentials(wallet)).flatMap(({ credentials }) => credentials);

/** Asserts that the wallet can sign with the key that this credential names, and gives that key. */
async function provenKey(wallet, credential) {
  const { algorithm, publicJwk, sign } = await holderKeyOf(wallet, {
    identity: credential.id,
    ...credential,
  });
  const key = {
    key: createPublicKey({ key: publicJwk, format: 'jwk' }),
    dsaEncoding: 'ieee-p1363',
  };
  const message = Buffer.from('a challenge');
  assert.ok(verify(algorithm === 'ES256' ? 'sha256' : null, message, key, await sign(message)));
  return publicJwk;
}

for (const format of FORMATS) {
  test(`${format} is received with each kind of key, named in each way`, async (t) => {
    for (const [alg, curve] of [
      ['ES256', 'P-256'],
      ['EdDSA', 'Ed25519'],
      ['Ed25519', 'Ed25519'],
    ]) {
      for (const binding of ['jwk', 'did:key', 'did:jwk']) {
        const { issuer, wallet } = await start(t, { algorithms: [alg], bindings: [binding] });
        const saved = await receive(wallet, await issuer.offer({ formats: [format] }));
        assert.equal(saved.verdict.status, 'verified', saved.verdict.message);
        assert.equal(saved.holder, 'this-wallet');
        assert.equal((await provenKey(wallet, saved)).crv, curve);
        assert.deepEqual([await openOffers(wallet), await waitingCredentials(wallet)], [[], []]);
      }
    }
  });

  test(`a batch of ${format} is one credential, and each site gets its own copy`, async (t) => {
    const { issuer, wallet } = await start(t, { batchSize: 3 });
    const { id, file, copies } = await receive(wallet, await issuer.offer({ formats: [format] }));
    assert.equal(copies, 3);
    assert.deepEqual(await possessionOf(wallet, id), { holder: 'this-wallet', copies: 3 });
    assert.deepEqual(
      (await allFiles(wallet)).map(({ key, count }) => [key, count]),
      [[file, 1]],
    );

    const shown = [];
    for (const site of ['a', 'b', 'a', 'c', 'd'])
      shown.push(await takeCopyForSite(wallet, id, site));
    const keys = [];
    for (const { bytes } of shown) keys.push((await provenKey(wallet, await examine(bytes))).x);
    assert.deepEqual(
      keys.map((key) => keys.indexOf(key)),
      [0, 1, 0, 3, 0],
    );
    assert.deepEqual(
      shown.map(({ unused }) => unused),
      [2, 1, 1, 0, 0],
    );
    assert.deepEqual(
      shown.map(({ isReused }) => isReused),
      [false, false, false, false, true],
    );
  });

  test(`a copy of ${format} that says something else is not hidden in the batch`, async (t) => {
    const { issuer, wallet } = await start(t, {
      batchSize: 3,
      sign: (_, holder, index) =>
        signPressCard(issuer.signer, format, holder, index === 1 ? { ...CLAIMS, tag: 7 } : CLAIMS),
    });
    await collect(wallet, await lookUp(wallet, await issuer.offer({ formats: [format] })), fetch);
    assert.deepEqual(
      (await arrivedIn(wallet)).map(({ copies }) => copies),
      [2, 1],
    );
  });

  test(`a stranger’s ${format} cannot borrow a received credential’s key`, async (t) => {
    let holder;
    const { issuer, wallet } = await start(t, {
      sign: (_, asked) =>
        signPressCard(holder ? createIssuer() : issuer.signer, format, (holder ??= asked)),
    });
    const offer = () => issuer.offer({ formats: [format] });
    const own = await receive(wallet, await offer());
    const planted = await receive(wallet, await offer());
    assert.deepEqual([own.holder, planted.holder], ['this-wallet', 'another']);

    const rows = await rowsOf(wallet, 'holderKeys');
    const older = rows.map(([name, { algorithm, secret }]) => [name, { algorithm, secret }]);
    await restoreBatch(wallet, { table: 'holderKeys', rows: older });
    assert.equal((await possessionOf(wallet, own.id)).holder, 'this-wallet');
    assert.equal((await possessionOf(wallet, planted.id)).holder, 'another');
  });

  test(`${format} that is bound to another key is said to be so`, async (t) => {
    const { jwk, id: did } = createIssuer();
    const { issuer, wallet } = await start(t, {
      sign: () => signPressCard(issuer.signer, format, { jwk, did }),
    });
    const saved = await receive(wallet, await issuer.offer({ formats: [format] }));
    assert.equal(saved.holder, 'another');
    assert.deepEqual(await possessionOf(wallet, saved.id), { holder: 'another', copies: 1 });
    assert.equal(await holderKeyOf(wallet, saved), undefined);
  });
}

test('an issuer that binds to no key gets no proof, and no key is made', async (t) => {
  const { issuer, wallet } = await start(t, { bindings: null, batchSize: 5 });
  const { holder, copies } = await receive(wallet, await issuer.offer());
  assert.deepEqual([holder, copies], ['nobody', 1]);
  assert.deepEqual(issuer.bodies['/credential'], [{ credential_configuration_id: 'dc+sd-jwt' }]);
  assert.deepEqual(await rowsOf(wallet, 'holderKeys'), []);
});

test('a batch and its keys outlive an undone deletion and come back from a backup', async (t) => {
  const { issuer, wallet } = await start(t, { batchSize: 50 });
  const { id, copies } = await receive(wallet, await issuer.offer());
  assert.equal(copies, 10);
  const first = await takeCopyForSite(wallet, id, 'a');
  const { token } = await remove(wallet, { ids: [id] });
  assert.deepEqual(await rowsOf(wallet, 'evidence'), []);
  await undoRemoval(wallet, token);

  const tables = await tablesOf(wallet);
  const chunks = [];
  for await (const chunk of writeBackup(tables, 'a passphrase', new Date())) chunks.push(chunk);
  const restored = await newWallet();
  const restore = async () => {
    const { batches } = await openBackup(new Blob(chunks), 'a passphrase');
    for await (const batch of batches()) await restoreBatch(restored, batch);
  };
  await restore();
  const second = await takeCopyForSite(restored, id, 'b');
  await restore();

  const [[, entry], ...others] = await rowsOf(restored, 'evidence');
  assert.deepEqual(others, []);
  assert.deepEqual(copyForSite(entry, 'a'), { ...first, unused: 8 });
  assert.deepEqual(copyForSite(entry, 'b'), second);
  assert.notDeepEqual(second.bytes, first.bytes);
  for (const { copy } of entry.batch)
    await provenKey(restored, await examine(Buffer.from(copy, 'base64')));
});

test('a restored wallet proves to each site that it holds that site’s copy', async (t) => {
  const { issuer, wallet } = await start(t, { batchSize: 2 });
  const { id } = await receive(wallet, await issuer.offer());
  const tables = await tablesOf(wallet);
  const restored = await newWallet();
  for (const batch of tables) await restoreBatch(restored, batch);

  const text = JSON.stringify({
    response_type: 'vp_token',
    response_mode: 'dc_api',
    nonce: 'a-fresh-nonce-0123456789',
    dcql_query: { credentials: [{ id: 'card', format: 'dc+sd-jwt', meta: { vct_values: [VCT] } }] },
  });
  const keys = new Set();
  for (const origin of ['https://a.example', 'https://b.example']) {
    const { query } = await readRequest({ kind: 'openid4vp', text }, origin);
    const { document } = await presentToSite(restored, { origin, query }, [{ id }]);
    const [token] = document.vp_token.card;
    const { jwk } = decodeJwt(token.split('~')[0]).cnf;
    await jwtVerify(token.split('~').at(-1), await importJWK(jwk, 'ES256'), { typ: 'kb+jwt' });
    keys.add(jwk.x);
  }
  assert.equal(keys.size, 2);
});

test('no origin is contacted before it has been shown', async (t) => {
  const { issuer, wallet } = await start(t, { path: '/councils/harbour' });
  const elsewhere = await startIssuer();
  t.after(elsewhere.close);
  elsewhere.routes['/offer'] = { json: offerBy(issuer.id) };
  const link = `openid-credential-offer://?credential_offer_uri=${elsewhere.origin}/offer`;
  const shown = async () => (await openOffers(wallet))[0].origins;

  await openOffer(wallet, { id: 'one', link });
  assert.deepEqual([await shown(), elsewhere.requests], [[elsewhere.origin], []]);
  await lookUpOffer(wallet, { id: 'one', shown: await shown() }, fetch);
  assert.deepEqual([await shown(), issuer.requests], [[issuer.origin], []]);
  await lookUpOffer(wallet, { id: 'one', shown: await shown() }, fetch);
  assert.deepEqual(
    issuer.requests.map(({ url }) => url),
    [`${WELL_KNOWN}/councils/harbour`, '/.well-known/oauth-authorization-server/councils/harbour'],
  );
  const [offer] = await openOffers(wallet);
  assert.deepEqual([offer.next, offer.issuerName], ['accept', { en: 'Harbour Press Council' }]);
  assert.doesNotMatch(JSON.stringify(offer), /secret/);
  await discardOffer(wallet, 'one');
  assert.deepEqual(await openOffers(wallet), []);
});

test('a wrong transaction code can be corrected, and an offer serves once', async (t) => {
  const { issuer, wallet } = await start(t);
  const link = await issuer.offer({ txCode: '493536', byReference: true });
  const { id, txCode } = await lookUp(wallet, link);
  assert.deepEqual(txCode, { isNumeric: true, length: 6, hint: 'We sent it to your phone.' });
  await assert.rejects(collect(wallet, { id }, fetch), { code: 'needs-tx-code' });
  await assert.rejects(collect(wallet, { id, txCode: '000000' }, fetch), { code: 'wrong-tx-code' });
  await collect(wallet, { id, txCode: ' 493536 ' }, fetch);
  assert.equal((await arrivedIn(wallet)).length, 1);
  assert.deepEqual(await allFiles(wallet), [], 'nothing is saved before the user decides');

  const plain = await issuer.offer();
  await receive(wallet, plain);
  await assert.rejects(receive(wallet, plain), { code: 'offer-spent' });
});

test('the wallet names itself only to a server that wants a name', async (t) => {
  const { issuer, wallet } = await start(t, { namedClients: true });
  await receive(wallet, await issuer.offer());
  assert.deepEqual(
    issuer.bodies['/token'].map((body) => body.client_id),
    [undefined, 'attestation-wallet'],
  );
});

for (const settings of [
  {},
  { pushed: true },
  { pushed: true, scopes: false, identifiers: ['a'] },
]) {
  test(`a sign-in with PKCE gets the credential: ${JSON.stringify(settings)}`, async (t) => {
    const { issuer, wallet } = await start(t, settings);
    const { id, next } = await lookUp(wallet, await issuer.offer({ signIn: true }));
    assert.equal(next, 'sign-in');
    await assert.rejects(collect(wallet, { id }, fetch), { code: 'needs-sign-in' });
    const address = await beginSignIn(wallet, id, fetch);
    const query = Object.fromEntries(new URL(address).searchParams);
    assert.equal((issuer.bodies['/par'][0] ?? query).issuer_state, 'desk-7');
    assert.equal('code_challenge' in query, !settings.pushed);
    await endSignIn(await reopen(), id, await signInAt(address));
    const later = await reopen();
    await collect(later, { id }, fetch);
    assert.equal((await arrivedIn(later))[0].holder, 'this-wallet');
  });
}

test('an answer to a sign-in must have its state and its server’s name', async (t) => {
  const { issuer, wallet } = await start(t);
  const { id } = await lookUp(wallet, await issuer.offer({ signIn: true }));
  const answer = async (change) => {
    const address = new URL(await signInAt(await beginSignIn(wallet, id, fetch)));
    assert.equal(address.origin + address.pathname, REDIRECT_URI);
    change(address.searchParams);
    return endSignIn(wallet, id, address.href);
  };
  for (const [code, next, change] of [
    ['wrong-state', 'end-sign-in', (query) => query.set('state', 'other')],
    ['wrong-iss', 'sign-in', (query) => query.set('iss', 'https://other.example')],
    ['wrong-iss', 'sign-in', (query) => query.delete('iss')],
    ['access_denied', 'sign-in', (query) => query.set('error', 'access_denied')],
    ['bad-answer', 'sign-in', (query) => query.delete('code')],
  ]) {
    await assert.rejects(answer(change), { code });
    assert.equal((await openOffers(wallet))[0].next, next);
  }
  assert.deepEqual(issuer.bodies['/token'], []);
  await answer((query) => query.set('code', 'expired'));
  await assert.rejects(collect(wallet, { id }, fetch), { code: 'sign-in-spent' });
  assert.equal((await openOffers(wallet))[0].next, 'sign-in');
});

test('each credential that a token names is collected, with a key of its own', async (t) => {
  const { issuer, wallet } = await start(t, { identifiers: ['2025', '2026'] });
  await collect(wallet, await lookUp(wallet, await issuer.offer({ formats: FORMATS })), fetch);
  const keys = new Set();
  for (const credential of await arrivedIn(wallet))
    keys.add((await provenKey(wallet, credential)).x);
  assert.equal(keys.size, 6);
  await assert.rejects(readCollection(wallet, 'holderKeys'), { code: 'no-such-collection' });
});

test('a refused nonce is replaced once', async (t) => {
  const { issuer, wallet } = await start(t, { staleNonces: 3 });
  const offer = await lookUp(wallet, await issuer.offer());
  await assert.rejects(collect(wallet, offer, fetch), { code: 'invalid_nonce' });
  assert.equal(issuer.bodies['/nonce'].length, 2);
  await collect(wallet, offer, fetch);
  assert.equal((await arrivedIn(wallet)).length, 1);
});

test('a deferred credential is collected by a later worker, with a renewed token', async (t) => {
  const { issuer } = await start(t, { deferrals: 2, batchSize: 2 });
  const clock = () => new Date('2099-01-01T00:00:00Z');
  const offer = await lookUp(await reopen(), await issuer.offer());
  await collect(await reopen(), offer, fetch);
  await collect(await reopen({ clock }), offer, fetch);
  issuer.expireTokens();
  const wallet = await reopen();
  const [{ next, credentials }] = await openOffers(wallet);
  assert.deepEqual([next, credentials[0].askAt], ['collect', '2099-01-01T00:00:05.000Z']);
  await collect(wallet, offer, fetch);
  const [{ holder, copies }] = await arrivedIn(await reopen());
  assert.deepEqual([holder, copies, issuer.bodies['/credential'].length], ['this-wallet', 2, 1]);
});

test('the key is on disk before its proof leaves, and the lock waits for the credential', async (t) => {
  const { issuer, wallet } = await start(t);
  const offer = await lookUp(wallet, await issuer.offer({ formats: ['dc+sd-jwt', 'ldp_vc'] }));
  let keysOnDisk, closing;
  issuer.settings.beforeIssuing = async () => {
    keysOnDisk = (await rowsOf(await reopen(), 'holderKeys')).length;
    closing = wallet.store.close();
  };
  await assert.rejects(collect(wallet, offer, fetch), { code: 'locked' });
  await closing;
  assert.deepEqual([keysOnDisk, issuer.issued.length], [1, 1]);

  issuer.settings.beforeIssuing = undefined;
  const unlocked = await reopen();
  assert.equal((await arrivedIn(unlocked)).length, 1);
  await collect(unlocked, offer, fetch);
  assert.deepEqual(
    (await arrivedIn(unlocked)).map(({ holder }) => holder),
    ['this-wallet', 'this-wallet'],
  );
});

test('the issuer’s key is checked online before saving, and the answer is saved too', async (t) => {
  const signer = createIssuer({ id: 'did:web:press.example' });
  const { issuer, wallet } = await start(t, { signer, batchSize: 2 });
  await collect(wallet, await lookUp(wallet, await issuer.offer()), fetch);
  const [{ id, credentials }] = await waitingCredentials(wallet);
  const address = 'https://press.example/.well-known/did.json';
  assert.equal(credentials[0].verdict.status, 'unverifiable');
  assert.deepEqual(credentials[0].details.onlineChecks, [address]);
  await checkArrivalOnline(wallet, id, { fetch: fetchFrom({ [address]: signer.document }) });
  const [{ verdict, copies }] = await saveArrival(wallet, id);
  assert.deepEqual([verdict.status, copies], ['verified', 2]);
  assert.equal((await allFiles(wallet))[0].verified, 1);
});

test('what is no credential is shown as such, and can only be discarded', async (t) => {
  const { issuer, wallet } = await start(t, { sign: () => 'not a credential' });
  await assert.rejects(receive(wallet, await issuer.offer()), { code: 'nothing-to-save' });
  const [{ id, credentials }] = await waitingCredentials(wallet);
  assert.equal(credentials[0].verdict.status, 'malformed');
  await discardArrival(wallet, id);
  await assert.rejects(saveArrival(wallet, id), { code: 'not-waiting' });
});

test('each refusal has its own message, and a final one is not asked again', async (t) => {
  const { issuer, wallet } = await start(t);
  const messages = [];
  const refuse = (path, error) =>
    (issuer.routes[path] = { status: 400, json: { error, error_description: '<b>No</b>' } });
  const failsWith = (offer, code) =>
    assert.rejects(collect(wallet, offer, fetch), (error) => {
      messages.push(error.message);
      return error.code === code;
    });

  const offer = await lookUp(wallet, await issuer.offer());
  const token = issuer.routes['/token'];
  for (const code of [
    'invalid_request',
    'invalid_client',
    'unauthorized_client',
    'unsupported_grant_type',
    'invalid_scope',
    'invalid_dpop_proof',
  ]) {
    refuse('/token', code);
    await failsWith(offer, code);
  }
  issuer.routes['/token'] = { json: { access_token: 'bound', token_type: 'DPoP' } };
  await failsWith(offer, 'unsupported-token');
  issuer.routes['/token'] = token;
  for (const code of [
    'invalid_credential_request',
    'invalid_proof',
    'invalid_nonce',
    'invalid_encryption_parameters',
  ]) {
    refuse('/credential', code);
    await failsWith(offer, code);
  }
  for (const [code, answer] of [
    ['invalid_token', { status: 401, body: '' }],
    [
      'insufficient_scope',
      {
        status: 403,
        headers: { 'www-authenticate': 'Bearer error="insufficient_scope"' },
        body: '',
      },
    ],
    ['server_error', { status: 500, body: 'Oops' }],
    ['temporarily_unavailable', { status: 503, body: '' }],
    ['issuer-error', { status: 400, json: { error: 'constructor' } }],
    ['bad-answer', { json: { credentials: [] } }],
    ['redirect', { status: 307, headers: { location: '/nonce' }, body: '' }],
  ]) {
    issuer.routes['/credential'] = answer;
    await failsWith(offer, code);
  }

  for (const code of [
    'credential_request_denied',
    'unknown_credential_configuration',
    'unknown_credential_identifier',
    'invalid_transaction_id',
  ]) {
    refuse('/credential', code);
    const refused = await lookUp(wallet, await issuer.offer());
    await collect(wallet, refused, fetch);
    const asked = issuer.requests.length;
    await collect(wallet, refused, fetch);
    const [{ next, credentials }] = await openOffers(wallet);
    assert.deepEqual([next, issuer.requests.length], ['nothing', asked]);
    assert.match(credentials[0].problem, /It says: “<b>No<\/b>”$/);
    messages.push(credentials[0].problem);
  }
  assert.equal(new Set(messages).size, messages.length);
});

test('a bad offer or bad metadata is named, and its code is not spent', async (t) => {
  const card = ({ metadata }) => metadata.credential_configurations_supported['dc+sd-jwt'];
  const proof = (issuer) => card(issuer).proof_types_supported.jwt;
  const changes = [
    ['other-issuer', ({ metadata }) => (metadata.credential_issuer += '/')],
    ['other-server', ({ serverMetadata }) => (serverMetadata.issuer = 'https://other.example')],
    ['bad-metadata', ({ metadata }) => delete metadata.credential_endpoint],
    ['bad-server-metadata', ({ serverMetadata }) => delete serverMetadata.token_endpoint],
    ['no-metadata', ({ routes }) => delete routes[WELL_KNOWN]],
    [
      'no-server-metadata',
      ({ routes }) => delete routes['/.well-known/oauth-authorization-server'],
    ],
    [
      'needs-encryption',
      ({ metadata }) => (metadata.credential_response_encryption = { encryption_required: true }),
    ],
    ['unlisted-credential', ({ metadata }) => (metadata.credential_configurations_supported = {})],
    ['unsupported-format', (issuer) => (card(issuer).format = 'mso_mdoc')],
    ['unsupported-key', (issuer) => (proof(issuer).proof_signing_alg_values_supported = ['RS256'])],
    [
      'unsupported-key',
      (issuer) => (card(issuer).cryptographic_binding_methods_supported = ['did:web']),
    ],
    ['needs-attestation', (issuer) => (proof(issuer).key_attestations_required = {})],
  ];
  for (const [code, change] of changes) {
    const { issuer, wallet } = await start(t);
    const link = await issuer.offer();
    change(issuer);
    await assert.rejects(receive(wallet, link), { code });
    assert.deepEqual(issuer.bodies['/token'], []);
  }

  const { issuer, wallet } = await start(t);
  issuer.serverMetadata.code_challenge_methods_supported = ['plain'];
  for (const [code, link] of [
    ['not-an-offer', 'https://press.example/'],
    ['bad-offer', 'openid-credential-offer://?credential_offer={'],
    ['bad-offer', `${linkTo(offerBy(issuer.id))}&credential_offer_uri=${issuer.origin}/offer`],
    ['bad-offer', linkTo({ ...offerBy(issuer.id), credential_configuration_ids: [] })],
    ['offer-gone', `openid-credential-offer://?credential_offer_uri=${issuer.origin}/gone`],
    ['unknown-grant', linkTo({ ...offerBy(issuer.id), grants: { password: {} } })],
    [
      'unlisted-server',
      linkTo(offerBy(issuer.id, { authorization_server: 'https://other.example' })),
    ],
    ['no-pkce', await issuer.offer({ signIn: true })],
  ]) {
    await assert.rejects(lookUp(wallet, link), { code });
  }
});

test('a public page or issuer cannot lead the wallet to loopback or a private network', async () => {
  const wallet = await newWallet();
  const [press, local] = ['https://press.example', 'http://localhost:8080'];
  const metadata = (members) => ({
    [press + WELL_KNOWN]: {
      credential_issuer: press,
      credential_endpoint: `${press}/credential`,
      credential_configurations_supported: { 'dc+sd-jwt': { format: 'dc+sd-jwt' } },
      ...members,
    },
    [`${press}/.well-known/oauth-authorization-server`]: { issuer: press, token_endpoint: local },
  });
  const link = linkTo(offerBy(press));
  for (const [code, offered, documents, foundOn] of [
    ['loopback-address', linkTo(offerBy(local)), {}, 'https://news.example/a'],
    ['not-https', linkTo(offerBy('http://press.example')), {}],
    [
      'loopback-address',
      `haip-vci://?credential_offer_uri=${press}/o`,
      { [`${press}/o`]: offerBy(local) },
    ],
    ['private-address', link, metadata({ nonce_endpoint: 'https://printer.local/' })],
    ['loopback-address', link, metadata({ authorization_servers: [local] })],
    ['loopback-address', link, metadata()],
  ]) {
    const standIn = fetchFrom(documents);
    await assert.rejects(lookUp(wallet, offered, { fetch: standIn, foundOn }), { code });
    assert.deepEqual(
      standIn.asked.filter((address) => !address.startsWith(press)),
      [],
    );
  }
});
