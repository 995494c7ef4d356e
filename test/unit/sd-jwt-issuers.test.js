import assert from 'node:assert/strict';
import { sign } from 'node:crypto';
import { test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { ownTrustList } from '../../src/credential/trust-list.ts';
import { issueCard, issueSdJwt, issueStatusList, peerVerifier } from '../support/issue-sd-jwt.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  fetchFrom,
  issue,
  issueJwt,
  statusEntry,
} from '../support/issue-standard.js';
import { expectReason, expectVerified, warningIn } from '../support/judge-standard.js';
import { certify, pem, PURPOSES } from '../support/pki.js';

const ISS = 'https://press.example/tenant/';
const METADATA = 'https://press.example/.well-known/jwt-vc-issuer/tenant';
const KEYS = 'https://keys.example/press.jwks';
const LIST = 'https://status.example/1';

const webIssuer = (keyId = 'k1') => ({ ...createIssuer({ type: 'P-256', id: ISS }), keyId });
const keySet = (...issuers) => ({
  keys: issuers.map(({ jwk, keyId }) => ({ ...jwk, kid: keyId })),
});
const metadata = (...issuers) => ({ [METADATA]: { issuer: ISS, jwks: keySet(...issuers) } });
const online = (documents, more) => ({ fetch: fetchFrom(documents), ...more });
const statusAt = (idx) => ({ status: { status_list: { uri: LIST, idx } } });

test('an issuer’s metadata is asked only online, and then serves offline', async () => {
  const issuer = webIssuer();
  const card = await issueCard(issuer);
  const { verdict, details, matchable } = await expectReason(card, 'issuer-unconfirmed');
  assert.deepEqual([verdict.claims, details.onlineChecks], [[], [METADATA]]);
  assert.deepEqual(
    [details.statedName, Object.keys(matchable())],
    [{ '': 'Press card' }, ['iss', 'vct']],
  );

  const linked = { [METADATA]: { issuer: ISS, jwks_uri: KEYS }, [KEYS]: keySet(issuer) };
  const unnamed = { [METADATA]: { issuer: ISS, jwks: { keys: [issuer.jwk] } } };
  for (const documents of [metadata(webIssuer('k0'), issuer), linked, unnamed]) {
    const options = online(documents);
    const { answers } = await expectVerified(card, options);
    assert.deepEqual(options.fetch.asked, Object.keys(documents));
    assert.ok(warningIn(await expectVerified(card, { answers }), 'stored-answer'));
    assert.ok(warningIn(await expectVerified(card, online({}, { answers })), 'issuer-unreachable'));

    const rotated = await expectVerified(card, online(metadata(webIssuer('k2')), { answers }));
    assert.ok(warningIn(rotated, 'key-no-longer-listed'));
    await expectVerified(card, { answers: rotated.answers });
  }
});

test('metadata confirms only its own issuer’s keys', async () => {
  const issuer = webIssuer();
  const card = await issueCard(issuer);
  const jwks = keySet(issuer);
  for (const document of [
    { issuer: 'https://press.example', jwks },
    { issuer: ISS, jwks, jwks_uri: KEYS },
    '<html>',
  ])
    await expectReason(
      card,
      'issuer-unconfirmed',
      online({ [METADATA]: document }, { message: /not its key list/ }),
    );
  await expectReason(card, 'bad-signature', online(metadata(webIssuer())));
  const enclosed = await issueCard(issuer, { header: { jwk: issuer.jwk } });
  await expectReason(enclosed, 'issuer-mismatch', online(metadata(webIssuer())));

  const options = online({});
  await expectReason(
    await issueCard({ ...issuer, id: 'https://intranet.local' }),
    'issuer-unconfirmed',
    options,
  );
  assert.deepEqual(options.fetch.asked, []);
});

test('an address that the issuer has left is not asked for keys', async () => {
  const [issuer, squatter] = [webIssuer(), webIssuer('k9')];
  const before = { [METADATA]: { issuer: ISS, jwks_uri: KEYS }, [KEYS]: keySet(issuer) };
  const { answers } = await expectVerified(await issueCard(issuer), online(before));
  const options = online({ ...metadata(issuer), [KEYS]: keySet(squatter) }, { answers });
  await expectReason(await issueCard(squatter), 'issuer-mismatch', options);
  assert.deepEqual(options.fetch.asked, [METADATA]);
});

test('a did:web, and a W3C issuer’s address, are confirmed by their documents', async () => {
  for (const [id, address] of [
    ['did:web:press.example', 'https://press.example/.well-known/did.json'],
    ['https://press.example/issuer', 'https://press.example/issuer'],
  ]) {
    const issuer = createIssuer({ id });
    const token = await issueSdJwt(
      issuer,
      draft(issuer),
      { _sd: ['id'] },
      { header: { kid: '#key-1' } },
    );
    await expectVerified(token, online({ [address]: issuer.document }));
  }
});

const DATES = { from: '2026-01-01', until: '2027-01-01' };
const root = certify({ name: 'Press Council', isAuthority: true, ...DATES });
const trustLists = [ownTrustList('council.pem', pem([root]))];

function certified(subject = {}, authority = root) {
  const certificate = certify(
    { name: 'Press Office', dnsNames: ['press.example'], ...DATES, ...subject },
    authority,
  );
  const { privateKey: key, publicKey } = certificate.keys;
  return {
    id: ISS,
    alg: 'ES256',
    jwk: publicKey.export({ format: 'jwk' }),
    sign: (data) => sign('sha256', data, { key, dsaEncoding: 'ieee-p1363' }),
    certificate,
    header: { x5c: [certificate, authority].map(({ bytes }) => bytes.toString('base64')) },
  };
}
const certifiedCard = (issuer, claims) => issueCard(issuer, { header: issuer.header, claims });

test('a certificate confirms an issuer only under a list of the user’s own', async () => {
  const office = certified();
  const card = await certifiedCard(office);
  const options = online({}, { trustLists });
  const { verdict, details } = await expectVerified(card, options);
  assert.deepEqual(
    [verdict.issuer, verdict.signer],
    [ISS, { name: 'Press Office', list: 'council.pem' }],
  );
  assert.deepEqual([options.fetch.asked, details.validUntil], [[], '2027-01-01T00:00:00Z']);
  await expectVerified(card, {
    trustLists: [ownTrustList('office.pem', pem([office.certificate]))],
  });
  const middle = certify({ name: 'Region', isAuthority: true, ...DATES }, root);
  await expectVerified(await certifiedCard(certified({}, middle)), { trustLists });

  for (const lists of [
    [],
    ...['official', 'interim'].map((kind) => [{ ...trustLists[0], kind }]),
  ]) {
    const { verdict } = await expectReason(card, 'issuer-unconfirmed', { trustLists: lists });
    assert.deepEqual(
      [verdict.checks.signature, verdict.signer],
      ['pass', { name: 'Press Office' }],
    );
  }
  await expectVerified(card, online(metadata(office)));
  await expectReason(card, 'issuer-unconfirmed', online(metadata(webIssuer())));
});

test('a certificate confirms no issuer that it does not name, and no key but its own', async () => {
  const office = certified();
  for (const iss of [
    'https://other.example',
    'https://press.example@other.example',
    'https://a.press.example',
    'Press Office',
    'dns:press.example',
  ]) {
    const { verdict } = await expectReason(
      await certifiedCard(office, { iss }),
      'issuer-unconfirmed',
      { trustLists },
    );
    assert.equal(verdict.signer?.list, undefined, iss);
  }
  await expectReason(await certifiedCard(office, { iss: createIssuer().id }), 'issuer-mismatch', {
    trustLists,
  });
  const { verdict } = await expectVerified(await certifiedCard(office, { iss: undefined }), {
    trustLists,
  });
  assert.match(verdict.issuer, /^urn:x509:sha256:[\da-f]{64}$/);

  const impostor = certify({ name: 'Press Council', isAuthority: true, ...DATES });
  for (const [issuer, reason] of [
    [{ ...certified(), header: office.header }, 'bad-signature'],
    [{ ...office, header: { x5c: ['AAAA'] } }, 'unsupported-proof'],
    [certified({}, impostor), 'issuer-unconfirmed'],
    [certified({}, certified({ name: 'Not an authority' }).certificate), 'issuer-unconfirmed'],
    [certified({ purposes: [PURPOSES.timestamp] }), 'issuer-unconfirmed'],
    [certified({ until: '2026-02-01' }), 'certificate-expired'],
  ])
    await expectReason(await certifiedCard(issuer), reason, { trustLists });
});

const issuer = createIssuer();
const listed = await issueCard(issuer, { claims: statusAt(1) });

test('each size of entry is read as the peer reads it', async () => {
  for (const bits of [1, 2, 4, 8]) {
    const statuses = [1, 0, 2, 0, 3, 1, 0, 2, 1].map((status) => status % 2 ** bits);
    const lists = { [LIST]: issueStatusList(issuer, LIST, statuses, { bits }) };
    for (const [idx, status] of statuses.entries()) {
      const card = await issueCard(issuer, { claims: statusAt(idx) });
      const reason = ['verified', 'revoked', 'suspended', 'revocation-unknown'][status];
      const { answers } = await expectReason(card, reason, online(lists));
      await expectReason(card, reason, { answers });
      const accepted = await peerVerifier(issuer, lists)
        .verify(card)
        .then(Boolean, () => false);
      assert.equal(accepted, status === 0);
    }
  }
});

test('a list that cannot be relied on clears nothing', async () => {
  const list = (options, signer = issuer) => issueStatusList(signer, LIST, [0, 0], options);
  const holding = (bits, bytes) =>
    list({ claims: { status_list: { bits, lst: bytes.toString('base64url') } } });
  await expectReason(listed, 'revocation-unknown', { message: /Check it online/ });
  const { answers } = await expectReason(
    listed,
    'revoked',
    online({ [LIST]: issueStatusList(issuer, LIST, [0, 1]) }),
  );
  for (const [body, message] of [
    [list({}, createIssuer()), /not proven to be its issuer’s/],
    [list({ claims: { iss: issuer.id } }, createIssuer()), /not proven to be its issuer’s/],
    [list({ header: { alg: 'none' } }), /not proven to be its issuer’s/],
    [list({ claims: { sub: `${LIST}0` } }), /another address/],
    [list({ claims: { exp: 1710000000 } }), /expired/],
    [list({ claims: { exp: 'never' } }), /not a status list/],
    [list({ header: { typ: 'JWT' } }), /not a status list/],
    ['<html>', /not a status list/],
    [holding(3, deflateSync(Buffer.alloc(4))), /1, 2, 4 or 8/],
    [holding(8, deflateSync(Buffer.alloc(1))), /ends before/],
    [holding(1, Buffer.alloc(9)), /decompressed/],
    [holding(1, deflateSync(Buffer.alloc(17 * 2 ** 20))), /bytes long/],
  ]) {
    await expectReason(listed, 'revocation-unknown', online({ [LIST]: body }, { message }));
    await expectReason(listed, 'revoked', online({ [LIST]: body }, { answers }));
  }
  for (const claims of [statusAt(-1), statusAt('1'), { status: { other_list: {} } }])
    await expectReason(
      await issueCard(issuer, { claims }),
      'revocation-unknown',
      online({ [LIST]: list() }),
    );
});

test('a kept list that has run out says so, and a newer status replaces an all-clear', async () => {
  const list = issueStatusList(issuer, LIST, [0, 0], { claims: { exp: Date.UTC(2026, 6) / 1000 } });
  const { answers } = await expectVerified(listed, online({ [LIST]: list }));
  const later = await expectVerified(listed, { answers, now: new Date('2026-08-01') });
  assert.ok(warningIn(later, 'status-list-outdated'));
  await expectReason(
    listed,
    'revocation-unknown',
    online({ [LIST]: issueStatusList(issuer, LIST, [0, 3]) }, { answers }),
  );
});

test('another key of the same issuer may sign the list', async () => {
  const [first, second] = [webIssuer('k1'), webIssuer('k2')];
  const documents = { ...metadata(first, second), [LIST]: issueStatusList(second, LIST, [1]) };
  await expectReason(await issueCard(first, { claims: statusAt(0) }), 'revoked', online(documents));

  const card = await certifiedCard(certified(), statusAt(0));
  for (const [signer, reason] of [
    [certified(), 'verified'],
    [certified({ dnsNames: ['other.example'] }), 'revocation-unknown'],
  ]) {
    const list = issueStatusList(signer, LIST, [0], { header: signer.header });
    await expectReason(card, reason, online({ [LIST]: list }, { trustLists }));
  }
});

test('no list is asked on the word of an unconfirmed or altered token', async () => {
  const unconfirmed = await certifiedCard(certified(), statusAt(0));
  for (const [token, reason] of [
    [unconfirmed, 'issuer-unconfirmed'],
    [`${listed}WyJhIiwiYiJd~`, 'content-mismatch'],
  ]) {
    const options = online({});
    const { verdict } = await expectReason(token, reason, options);
    assert.deepEqual(
      [options.fetch.asked.includes(LIST), verdict.checks.revocation],
      [false, 'unknown'],
    );
  }
});

test('a W3C credential may name either kind of list', async () => {
  const bitstring = await issue(issuer, draftStatusList(issuer, { set: [1] }));
  for (const [members, list] of [
    [{ credentialStatus: statusEntry(LIST, 1) }, bitstring],
    [statusAt(1), issueStatusList(issuer, LIST, [0, 1])],
  ])
    await expectReason(
      await issueSdJwt(issuer, draft(issuer, members), {}),
      'revoked',
      online({ [LIST]: list }),
    );
});

test('a plain JWT credential of either form may name a Token Status List', async () => {
  const vc = draft(issuer);
  for (const payload of [vc, { iss: issuer.id, vc }]) {
    const token = issueJwt(issuer, { ...payload, ...statusAt(1) });
    for (const [signer, status, reason] of [
      [issuer, 0, 'verified'],
      [issuer, 1, 'revoked'],
      [createIssuer(), 0, 'revocation-unknown'],
    ])
      await expectReason(
        token,
        reason,
        online({ [LIST]: issueStatusList(signer, LIST, [0, status]) }),
      );
  }
});
