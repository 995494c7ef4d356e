import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { didOf } from '../../src/credential/keys/holder-key.ts';
import { ownTrustList } from '../../src/credential/trust-list.ts';
import { openRequestLink } from '../../src/openid/verifier/from-link.ts';
import { readSignedRequest } from '../../src/openid/verifier/from-page.ts';
import { addressesAskedBy } from '../../src/openid/verifier/link.ts';
import { nameOf } from '../../src/openid/verifier/name.ts';
import { ACCESS_DENIED, deliver, responseTo } from '../../src/openid/verifier/response.ts';
import { siteOf } from '../../src/openid/verifier/verifier.ts';
import { chooseRequest } from '../../src/presentation/for-wallet.ts';
import { readOpenId4Vp } from '../../src/presentation/openid4vp.ts';
import { claimsAsked } from '../../src/presentation/disclosure.ts';
import { candidatesFor } from '../../src/wallet/candidates.ts';
import { createHolderKeys } from '../../src/wallet/holder-keys.ts';
import { presentToSite } from '../../src/wallet/present.ts';
import { jsonBytes } from '../support/attest.js';
import { issueCard, issueSdJwt, PRESS_CARD } from '../support/issue-sd-jwt.js';
import { createIssuer, draft, fetchFrom, issue, issueJwt, V1 } from '../support/issue-standard.js';
import {
  certifiedClient,
  createAuthority,
  didClient,
  OUTLET_QUERY,
  signToken,
  startVerifier,
} from '../support/verifier.js';
import { newWallet, put } from '../support/wallet.js';

const press = createIssuer();
const authority = createAuthority();
const BARE = { require_cryptographic_holder_binding: false };
const NOWHERE = fetchFrom({});
const CARD_TYPE = 'https://www.w3.org/ns/credentials/examples#PressCard';

const ISSUE = {
  'dc+sd-jwt': (key) => issueCard(press, { holder: key && { jwk: key.publicJwk } }),
  jwt_vc_json(key, sub = key ? didOf(key, 'did:jwk').did : 'did:example:reporter') {
    const type = ['VerifiableCredential', 'PressCard'];
    const vc = { '@context': [V1], type, credentialSubject: { role: 'Photographer' } };
    return issueJwt(press, { iss: press.id, sub, nbf: 1704067200, vc });
  },
  async ldp_vc(key, id = key ? didOf(key, 'did:key').did : 'did:example:reporter') {
    const credentialSubject = { id, role: 'Photographer' };
    return jsonBytes(await issue(press, draft(press, { credentialSubject })));
  },
};

/** For a W3C credential. The peer compares types as they are written, and the wallet as expanded. */
const roleQuery = (format, more) => ({
  id: 'card',
  format,
  meta: { type_values: [[CARD_TYPE], ['VerifiableCredential', 'PressCard']] },
  claims: [{ path: ['credentialSubject', 'role'] }],
  ...more,
});
const queryFor = (format, more) =>
  format === 'dc+sd-jwt' ? { ...OUTLET_QUERY, ...more } : roleQuery(format, more);

/** A wallet with a press card in each format, bound to a key of this kind if one is given. */
async function walletWith(algorithm, formats = Object.keys(ISSUE)) {
  const wallet = await newWallet();
  const [key] = algorithm ? await createHolderKeys(wallet, algorithm) : [];
  const issued = await Promise.all(formats.map(async (one) => Buffer.from(await ISSUE[one](key))));
  assert.deepEqual(await put(wallet, issued), [formats.length, 0, 0]);
  return { wallet, key };
}

const open = (link, more) => openRequestLink(link, { fetch, now: new Date(), ...more });
const offeredBy = (wallet, { query }) =>
  candidatesFor(wallet, query, { origin: 'https://a.example' });

/** The response of a user who shares the one credential on offer, with the claims asked for. */
async function respond(wallet, request, origin = siteOf(request)) {
  const { query } = request;
  const { candidates } = await candidatesFor(wallet, query, { origin });
  assert.equal(candidates.length, 1);
  const [{ id, disclosable, sought }] = candidates;
  const choice = { id, reveal: disclosable && claimsAsked(disclosable, [sought[0]], 'first') };
  const { document } = await presentToSite(wallet, { origin, query }, [choice]);
  return responseTo(request, document);
}

/** What the verifier learns from an answer to this link. */
async function answer(wallet, verifier, link, opening) {
  const request = await open(link, opening);
  await deliver(request.target, await respond(wallet, request), fetch);
  return verifier.answers.at(-1).card;
}

function assertOutletOnly({ claims: { iss, iat, vct, cnf, ...chosen } }) {
  assert.deepEqual([vct, chosen], [PRESS_CARD, { outlet: 'Harbour Courier' }]);
}

/** Sets a link's parameters, and removes those that are `undefined`. */
function altered(link, changes) {
  const url = new URL(link);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, typeof value === 'string' ? value : JSON.stringify(value));
  }
  return url.href;
}

describe('each format', () => {
  for (const algorithm of ['EdDSA', 'ES256']) {
    test(`is presented with its own ${algorithm} key`, async (t) => {
      const [{ wallet, key }, verifier] = [
        await walletWith(algorithm),
        await startVerifier(t, press),
      ];
      const shown = async (query) =>
        answer(wallet, verifier, await verifier.link({ credentials: [query] }));
      assertOutletOnly(await shown(OUTLET_QUERY));
      assertOutletOnly(await shown({ ...OUTLET_QUERY, format: 'vc+sd-jwt' }));
      assert.equal((await shown(roleQuery('jwt_vc_json'))).holder, didOf(key, 'did:jwk').did);
      assert.equal((await shown(roleQuery('ldp_vc'))).holder, didOf(key, 'did:key').did);
    });
  }

  test('without a key has the pseudonym of the origin that gets the answer', async (t) => {
    const { wallet } = await walletWith();
    const [one, other] = [await startVerifier(t, press), await startVerifier(t, press)];
    const holderAt = async (verifier, format, client) => {
      const link = await verifier.link({ credentials: [roleQuery(format)], client });
      return (await answer(wallet, verifier, link)).holder;
    };
    const client = certifiedClient('x509_san_dns');
    const pseudonym = await holderAt(one, 'ldp_vc', client);
    assert.equal(await holderAt(one, 'jwt_vc_json'), pseudonym);
    assert.notEqual(await holderAt(other, 'ldp_vc', client), pseudonym);
  });

  test('is a bare token where no holder binding is asked for', async (t) => {
    const [{ wallet }, verifier] = [await walletWith(), await startVerifier(t, press)];
    const linkFor = (format, more) => verifier.link({ credentials: [queryFor(format, more)] });
    const { candidates, unprovable } = await offeredBy(
      wallet,
      await open(await linkFor('dc+sd-jwt')),
    );
    assert.deepEqual([candidates, unprovable], [[], 1]);
    assertOutletOnly(await answer(wallet, verifier, await linkFor('dc+sd-jwt', BARE)));
    const { claims } = await answer(wallet, verifier, await linkFor('jwt_vc_json', BARE));
    assert.equal(claims.credentialSubject.role, 'Photographer');
  });

  test('is told from the others by its type', async () => {
    const { wallet } = await walletWith('ES256');
    const standard = await issueSdJwt(press, draft(press), {
      credentialSubject: { _sd: ['role'] },
    });
    await put(wallet, [Buffer.from(standard)]);
    const count = async (format, meta) => {
      const dcql_query = { credentials: [{ id: 'a', format, meta, ...BARE }] };
      const data = { response_type: 'vp_token', response_mode: 'dc_api', nonce: 'n', dcql_query };
      const query = readOpenId4Vp(JSON.stringify(data), 'https://a.example');
      return (await offeredBy(wallet, { query })).candidates.length;
    };
    assert.equal(await count('dc+sd-jwt', {}), 1);
    assert.equal(await count('dc+sd-jwt', { vct_values: ['urn:other', PRESS_CARD] }), 1);
    assert.equal(await count('dc+sd-jwt', { vct_values: ['urn:other'] }), 0);
    assert.equal(await count('vc+sd-jwt', {}), 2);
    assert.equal(await count('vc+sd-jwt', { type_values: [[CARD_TYPE]] }), 1);
    assert.equal(await count('jwt_vc_json', {}), 1);
    assert.equal(await count('jwt_vc_json', { type_values: [['Diploma']] }), 0);
    assert.equal(await count('ldp_vc', {}), 1);
  });

  test('is offered only with signatures that the verifier supports', async (t) => {
    const [{ wallet }, verifier] = [await walletWith('ES256'), await startVerifier(t, press)];
    const cases = [
      ['dc+sd-jwt', { 'sd-jwt_alg_values': ['Ed25519'], 'kb-jwt_alg_values': ['ES256'] }, 1],
      ['dc+sd-jwt', { 'sd-jwt_alg_values': ['ES256'] }, 0],
      ['dc+sd-jwt', { 'kb-jwt_alg_values': ['EdDSA'] }, 0],
      ['jwt_vc_json', { alg_values: ['EdDSA', 'ES256'] }, 1],
      ['jwt_vc_json', { alg_values: ['EdDSA'] }, 0],
      ['jwt_vc_json', { alg_values: ['ES256'] }, 0],
      ['ldp_vc', { cryptosuite_values: ['eddsa-jcs-2022', 'ecdsa-jcs-2019'] }, 1],
      ['ldp_vc', { cryptosuite_values: ['eddsa-jcs-2022'] }, 0],
    ];
    for (const [format, supported, count] of cases) {
      const metadata = { vp_formats_supported: { [format]: supported } };
      const request = await open(
        await verifier.link({ credentials: [queryFor(format)], metadata }),
      );
      const { candidates } = await offeredBy(wallet, request);
      assert.equal(candidates.length, count, JSON.stringify(metadata));
    }
  });
});

describe('a link', () => {
  const CLIENTS = {
    x509_san_dns: certifiedClient('x509_san_dns', { authority }),
    x509_hash: certifiedClient('x509_hash'),
    'did:key': didClient(),
    'did:jwk': didClient({ type: 'RSA' }),
  };

  for (const [name, client] of Object.entries(CLIENTS)) {
    test(`signed by ${name} is answered by value, by GET and by POST`, async (t) => {
      const { wallet } = await walletWith('ES256', ['dc+sd-jwt']);
      const verifier = await startVerifier(t, press);
      for (const by of [undefined, 'get', 'post']) {
        const link = await verifier.link({ client, by });
        const expected = by ? [new URL(link).searchParams.get('request_uri')] : [];
        assert.deepEqual(addressesAskedBy(link), expected);
        verifier.requests.length = 0;
        assertOutletOnly(await answer(wallet, verifier, link));
        const methods = verifier.requests.map(({ method }) => method.toLowerCase());
        assert.deepEqual(methods, by ? [by, 'post'] : ['post']);
      }
      const { wallet_metadata } = verifier.forms.find((form) => form.wallet_nonce);
      assert.ok(JSON.parse(wallet_metadata).vp_formats_supported['dc+sd-jwt']);
    });
  }

  test('signed by a did:web is checked with the keys that its host publishes', async (t) => {
    const verifier = await startVerifier(t, press);
    const client = didClient({ id: 'did:web:news.example', type: 'P-256' });
    const address = 'https://news.example/.well-known/did.json';
    const link = await verifier.link({ client });
    assert.deepEqual(addressesAskedBy(link), [address]);
    const given = (document) => open(link, { fetch: fetchFrom({ [address]: document }) });

    const { signer } = await nameOf((await given(client.document)).verifier, [], new Date());
    assert.deepEqual(signer, { kind: 'did', did: client.did, isOnWeb: true });
    const [method] = client.document.verificationMethod;
    const revoked = [{ ...method, revoked: '2024-01-01T00:00:00Z' }];
    const faults = [
      ['did-unresolved', new Response('', { status: 404 })],
      ['did-unresolved', { ...client.document, id: 'did:web:other.example' }],
      ['key-not-listed', { ...client.document, verificationMethod: revoked }],
      ['bad-signature', didClient({ id: client.did, type: 'P-256' }).document],
    ];
    for (const [code, document] of faults) await assert.rejects(given(document), { code });
  });

  test('from an address may leave out its response_uri, or be an unsigned token', async (t) => {
    const { wallet } = await walletWith('EdDSA', ['dc+sd-jwt']);
    const verifier = await startVerifier(t, press);
    const link = await verifier.link();
    assertOutletOnly(await answer(wallet, verifier, altered(link, { response_uri: undefined })));

    const stated = Object.fromEntries(new URL(link).searchParams);
    const payload = { ...stated, dcql_query: JSON.parse(stated.dcql_query), client_metadata: {} };
    const header = { alg: 'none', typ: 'oauth-authz-req+jwt' };
    const request = signToken({ sign: () => Buffer.of() }, header, payload);
    // What the link says beside the token counts for nothing.
    assertOutletOnly(await answer(wallet, verifier, altered(link, { request, nonce: 'other' })));
  });

  test('gets its answer encrypted to the verifier’s key', async (t) => {
    const { wallet } = await walletWith('EdDSA', ['dc+sd-jwt']);
    const verifier = await startVerifier(t, press);
    const ways = [
      {},
      { crv: 'X25519', enc: 'A256GCM' },
      { alg: 'ECDH-ES+A256KW', crv: 'P-384', enc: 'A128CBC-HS256' },
      { alg: 'RSA-OAEP-256', enc: 'A256CBC-HS512' },
    ];
    for (const encrypt of ways) {
      assertOutletOnly(await answer(wallet, verifier, await verifier.link({ encrypt })));
      assert.deepEqual(Object.keys(verifier.forms.at(-1)), ['response']);
    }
  });

  test('is declined with its state and nothing else', async (t) => {
    const verifier = await startVerifier(t, press);
    for (const encrypt of [undefined, {}]) {
      const request = await open(await verifier.link({ encrypt }));
      await deliver(request.target, await responseTo(request, ACCESS_DENIED), fetch);
    }
    assert.deepEqual(verifier.answers, Array(2).fill({ error: 'access_denied' }));
  });

  test('says what came of its answer, and where the verifier leads on', async (t) => {
    const verifier = await startVerifier(t, press);
    const request = await open(await verifier.link());
    const response = await responseTo(request, ACCESS_DENIED);
    const replying = (reply) => (
      (verifier.reply = reply),
      deliver(request.target, response, fetch)
    );
    const redirect = `${verifier.origin}/done#response_code=1`;
    assert.deepEqual(await replying({ json: { redirect_uri: redirect } }), { redirect });
    assert.deepEqual(await replying({ json: { redirect_uri: 'javascript:void 0' } }), {});
    assert.deepEqual(await replying(''), {});
    await assert.rejects(replying({ status: 400, json: { error_description: 'Too\nlate' } }), {
      code: 'answer-refused',
      message: /HTTP 400.*“Too late”/,
    });
    const moved = { status: 307, headers: { location: '/elsewhere' }, body: '' };
    await assert.rejects(replying(moved), { code: 'answer-undelivered' });
    assert.ok(verifier.requests.every(({ url }) => url !== '/elsewhere'));
    await assert.rejects(deliver(request.target, response, NOWHERE), {
      code: 'answer-undelivered',
    });
  });

  test('is refused for each fault, in words of its own, and nothing is posted', async (t) => {
    const verifier = await startVerifier(t, press);
    const { origin, routes } = verifier;
    const client = CLIENTS.x509_san_dns;
    const plain = await verifier.link();
    const signed = (more) => verifier.link({ client, ...more });
    const withHeader = (change, more) =>
      signed({ tamper: ({ header }) => Object.assign(header, change), ...more });
    const withClaims = (change) =>
      signed({ tamper: ({ payload }) => Object.assign(payload, change) });
    const fetched = await signed({ by: 'get' });
    routes['/broken'] = { status: 500, body: '' };
    const licence = { credentials: [{ id: 'licence', format: 'mso_mdoc' }] };
    const elsewhere = 'https://elsewhere.example/answers';

    const faults = [
      ['empty-link', 'openid4vp://'],
      ['ambiguous-link', `${plain}&nonce=again`],
      ['unknown-request-method', altered(fetched, { request_uri_method: 'put' })],
      ['request-gone', altered(fetched, { request_uri: `${origin}/missing` })],
      ['request-not-given', altered(fetched, { request_uri: `${origin}/broken` })],
      ['not-a-request-object', altered(fetched, { request_uri: `${origin}/` })],
      ['not-a-request-object', withHeader({ typ: 'JWT' })],
      ['wallet-nonce-missing', altered(fetched, { request_uri_method: 'post' })],
      ['other-client', altered(fetched, { client_id: CLIENTS.x509_hash.id })],
      ['request-expired', withClaims({ exp: 1704067200 })],
      ['request-not-yet-valid', withClaims({ nbf: 4102444800 })],
      ['unknown-client-prefix', altered(plain, { client_id: undefined })],
      ['unknown-client-prefix', altered(plain, { client_id: `origin:${origin}` })],
      ['signature-missing', withHeader({ alg: 'none' })],
      ['signature-unexpected', signed({ client: { ...client, id: `redirect_uri:${origin}/` } })],
      ['unsupported-algorithm', withHeader({ alg: 'HS256' })],
      ['bad-certificate', withHeader({ x5c: undefined })],
      ['bad-certificate', withHeader({ x5c: ['AAAA'] })],
      ['bad-signature', signed({ client: { ...client, sign: CLIENTS.x509_hash.sign } })],
      ['certificate-mismatch', signed({ client: { ...client, id: CLIENTS.x509_hash.id } })],
      ['key-not-listed', signed({ client: { ...didClient(), id: CLIENTS['did:key'].id } })],
      ['did-unresolved', signed({ client: didClient({ id: 'did:example:news' }) })],
      ['foreign-response-address', altered(plain, { response_uri: elsewhere })],
      ['unanswerable', altered(plain, { dcql_query: licence })],
      [/sign-in token/, altered(plain, { response_type: 'vp_token id_token' })],
      [/direct_post/, altered(plain, { response_mode: undefined })],
      [/no key and cipher/, altered(plain, { response_mode: 'direct_post.jwt' })],
      [/transaction/, altered(plain, { transaction_data: ['e30'] })],
      [/draft/, altered(plain, { dcql_query: undefined, presentation_definition: {} })],
      [/scope/, altered(plain, { dcql_query: undefined, scope: 'press' })],
      [/redirect_uri/, altered(plain, { redirect_uri: origin })],
      [/dcql_query/, altered(plain, { dcql_query: '{' })],
      [/nonce/, altered(plain, { nonce: undefined })],
      [/response_uri/, withClaims({ response_uri: undefined })],
    ];
    const messages = new Set();
    for (const [expected, link] of faults) {
      const error = await open(await link).then(
        () => assert.fail(String(expected)),
        (one) => one,
      );
      if (expected instanceof RegExp) assert.match(error.message, expected);
      else assert.equal(error.code, expected);
      messages.add(error.message);
    }
    assert.equal(messages.size, faults.length);
    assert.deepEqual(verifier.answers, []);
  });

  test('cannot borrow another verifier’s client id', async (t) => {
    const verifier = await startVerifier(t, press);
    const bank = certifiedClient('x509_san_dns', { dnsName: 'bank.example' });
    const faults = [
      ['foreign-response-address', verifier.link({ client: bank })],
      [
        'certificate-mismatch',
        verifier.link({ client: { ...bank, id: 'x509_san_dns:localhost' } }),
      ],
      [
        'signature-missing',
        altered(await verifier.link(), { client_id: 'x509_san_dns:localhost' }),
      ],
      ['signature-missing', altered(await verifier.link(), { client_id: CLIENTS['did:key'].id })],
      [
        'bad-signature',
        verifier.link({ client: { ...CLIENTS['did:key'], sign: didClient().sign } }),
      ],
    ];
    for (const [code, link] of faults) await assert.rejects(open(await link), { code });
  });

  test('from a public page or verifier cannot lead to this computer or its network', async (t) => {
    const verifier = await startVerifier(t, press);
    const [foundOn, client] = ['https://news.example/apply', CLIENTS.x509_hash];
    const fetch = fetchFrom({});
    const fetched = await verifier.link({ client, by: 'get' });
    assert.throws(() => addressesAskedBy(fetched, foundOn), { code: 'loopback-address' });
    for (const link of [fetched, await verifier.link()])
      await assert.rejects(open(link, { fetch, foundOn }), { code: 'loopback-address' });
    const inside = await verifier.link({ client, change: { response_uri: 'https://nas.local/' } });
    await assert.rejects(open(inside, { fetch }), { code: 'private-address' });
    assert.deepEqual(fetch.asked, []);

    const request_uri = 'https://news.example/request';
    const token = new URL(await verifier.link({ client })).searchParams.get('request');
    await assert.rejects(
      open(altered(fetched, { request_uri }), { fetch: fetchFrom({ [request_uri]: token }) }),
      { code: 'loopback-address' },
    );
  });

  test('with a key that is no point on its curve gets no answer', async (t) => {
    const verifier = await startVerifier(t, press);
    const [x, y] = Array(2).fill('A'.repeat(43));
    const metadata = { jwks: { keys: [{ kty: 'EC', crv: 'P-256', alg: 'ECDH-ES', x, y }] } };
    const request = await open(await verifier.link({ encrypt: {}, metadata }));
    await assert.rejects(responseTo(request, ACCESS_DENIED), { code: 'bad-encryption-key' });
  });
});

test('a verifier is named only as far as the user’s own trust lists confirm it', async (t) => {
  const verifier = await startVerifier(t, press);
  const metadata = { client_name: 'The\nMinistry' };
  const named = async (client, ...lists) => {
    const request = await open(await verifier.link({ client, metadata }));
    const { signer, statedName } = await nameOf(request.verifier, lists, new Date());
    assert.equal(statedName, 'The Ministry');
    return signer.name ? `${signer.name} by ${signer.list}` : signer.kind;
  };
  const council = ownTrustList('Council', authority.pem);
  const issued = (prefix, more) => certifiedClient(prefix, { authority, ...more });
  const selfSigned = certifiedClient('x509_hash');
  assert.equal(await named(issued('x509_san_dns'), council), 'localhost by Council');
  assert.equal(await named(issued('x509_hash'), council), 'Harbour Newsroom by Council');
  assert.equal(
    await named(selfSigned, ownTrustList('Mine', selfSigned.pem)),
    'Harbour Newsroom by Mine',
  );
  assert.equal(await named(undefined, council), 'nobody');
  const unproven = [
    [issued('x509_san_dns')],
    [issued('x509_hash'), { ...council, kind: 'official' }],
    [issued('x509_hash', { until: '2021-01-01' }), council],
    [issued('x509_hash', { authority: createAuthority() }), council],
    [selfSigned, council],
  ];
  for (const parts of unproven) assert.equal(await named(...parts), 'uncertified');
});

describe('a page’s request', () => {
  const client = certifiedClient('x509_san_dns', { dnsName: 'news.example' });
  const readSigned = ({ data }, origin) =>
    readSignedRequest(JSON.stringify(data), origin, new Date());

  test('is answered for its origin, signed or not, encrypted or not', async (t) => {
    const { wallet } = await walletWith('ES256', ['dc+sd-jwt']);
    const { origin, digital, requests } = await startVerifier(t, press);
    for (const options of [{}, { encrypt: {} }, { client }, { client: didClient(), encrypt: {} }]) {
      const { request, judge } = await digital(options);
      assert.equal(chooseRequest([null, request], origin), request);
      const read = options.client
        ? await readSigned(request, origin)
        : { query: readOpenId4Vp(JSON.stringify(request.data), origin) };
      const response = await respond(wallet, read, origin);
      assert.deepEqual(Object.keys(response), [options.encrypt ? 'response' : 'vp_token']);
      assertOutletOnly((await judge(response)).card);
    }
    assert.deepEqual(requests, []);
  });

  test('is refused unless its signature holds and names the origin', async (t) => {
    const { origin, digital } = await startVerifier(t, press);
    const faults = [
      [/expected_origins/, { change: { expected_origins: ['https://news.example'] } }],
      [/expected_origins/, { tamper: ({ payload }) => delete payload.expected_origins }],
      [/expected_origins/, { tamper: ({ payload }) => (payload.expected_origins = origin) }],
      [/does not hold/, { client: { ...client, sign: certifiedClient('x509_hash').sign } }],
      [/not signed/, { tamper: ({ header }) => (header.alg = 'none') }],
    ];
    for (const [message, options] of faults) {
      const { request } = await digital({ client, ...options });
      await assert.rejects(readSigned(request, origin), { code: 'SecurityError', message });
    }
  });

  test('proves no name by a did:web, whose key it cannot make the wallet fetch', async (t) => {
    const { origin, digital } = await startVerifier(t, press);
    const { request } = await digital({ client: didClient({ id: 'did:web:news.example' }) });
    assert.deepEqual((await readSigned(request, origin)).verifier, {
      signer: { kind: 'unchecked' },
    });
  });

  test('is chosen among several, or left to the browser', async (t) => {
    const { origin, digital } = await startVerifier(t, press);
    const made = async (options) => (await digital(options)).request;
    const [signed, plain] = [
      await made({ client }),
      await made({ credentials: [roleQuery('ldp_vc')] }),
    ];
    const others = [
      await made({ client: { ...client, id: 'verifier_attestation:news.example' } }),
      await made({ client, credentials: [{ id: 'licence', format: 'mso_mdoc' }] }),
      { protocol: 'openid4vp-v1-signed', data: { request: 'no token' } },
      { ...signed, protocol: 'openid4vp-v1-multisigned' },
    ];
    assert.equal(chooseRequest(others, origin), undefined);
    assert.equal(chooseRequest([...others, signed], origin), signed);
    assert.equal(chooseRequest([signed, plain], origin), plain);
  });
});
