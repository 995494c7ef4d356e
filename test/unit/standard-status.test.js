import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  createIssuer,
  draft,
  draftStatusList,
  fetchFrom,
  issue,
  issueJwt,
  statusEntry,
  V1,
} from '../support/issue-standard.js';
import {
  edited,
  expectReason,
  expectVerified,
  judge,
  NOW,
  warningIn,
} from '../support/judge-standard.js';
import { serve } from '../support/server.js';

const URL = 'https://press.example/status/1';
const LATER = new Date('2026-09-01T00:00:00Z');
const issuer = createIssuer();
const withStatus = (credentialStatus) => issue(issuer, draft(issuer, { credentialStatus }));
const list = (options, members, signer = issuer) =>
  issue(signer, { ...draftStatusList(signer, options), ...members }, { suite: 'eddsa-rdfc-2022' });
const serving = (body, url = URL) => ({ fetch: fetchFrom({ [url]: body }) });
const credential = await withStatus(statusEntry(URL, 94_567));

test('a bit says revoked or suspended, and its neighbours say nothing', async () => {
  const { verdict, details } = await expectVerified(
    credential,
    serving(await list({ set: [94_566, 94_568] })),
  );
  assert.equal(verdict.checks.revocation, 'pass');
  assert.equal(details.revocationCheckedAt, NOW.toISOString());
  await expectReason(credential, 'revoked', serving(await list({ set: [94_567] })));

  const suspendable = await withStatus([statusEntry(URL, 0, 'suspension')]);
  await expectReason(
    suspendable,
    'suspended',
    serving(await list({ set: [0], purpose: 'suspension' })),
  );
});

test('an entry may span several bits', async () => {
  const wide = await withStatus({ ...statusEntry(URL, 3), statusSize: 2 });
  await expectVerified(wide, serving(await list({ set: [3, 5, 8] })));
  await expectReason(wide, 'revoked', serving(await list({ set: [7] })));
});

test('StatusList2021, under an RDF proof and as a JWT', async () => {
  const old = {
    '@context': [V1, 'https://w3id.org/vc/status-list/2021/v1'],
    type: ['VerifiableCredential'],
    issuer: issuer.id,
    issuanceDate: '2024-01-01T00:00:00Z',
  };
  const sign = (unsigned) => issue(issuer, unsigned, { suite: 'Ed25519Signature2018' });
  const held = await sign({
    ...old,
    credentialSubject: { id: 'did:example:reporter' },
    credentialStatus: { ...statusEntry(URL, 9), id: `${URL}#9`, type: 'StatusList2021Entry' },
  });
  for (const [set, reason] of [
    [[9], 'revoked'],
    [[8], 'verified'],
  ]) {
    const { encodedList } = draftStatusList(issuer, { set }).credentialSubject;
    const vc = {
      ...old,
      type: ['VerifiableCredential', 'StatusList2021Credential'],
      credentialSubject: {
        type: 'StatusList2021',
        statusPurpose: 'revocation',
        encodedList: encodedList.slice(1),
      },
    };
    await expectReason(held, reason, serving(await sign(vc)));
    await expectReason(held, reason, serving(`${issueJwt(issuer, { vc })}\n`));
  }
});

test('a list that cannot be relied on never means "not revoked"', async () => {
  const good = await list();
  const withBits = (encodedList) =>
    list({}, { credentialSubject: { ...good.credentialSubject, encodedList } });
  for (const [body, message] of [
    [undefined, /could not be reached/],
    ['<html>', /not a credential/],
    [draftStatusList(issuer), /no-proof/],
    [
      edited(
        await list({ set: [94_567] }),
        (copy) => (copy.credentialSubject = good.credentialSubject),
      ),
      /bad-signature/,
    ],
    [await issue(createIssuer(), draftStatusList(issuer)), /issuer-mismatch/],
    [await list({}, { validUntil: '2025-01-01T00:00:00Z' }), /expired/],
    [await list({}, { validFrom: '2999-01-01T00:00:00Z' }), /not-yet-valid/],
    [await list({}, { type: 'VerifiableCredential' }), /not a BitstringStatusListCredential/],
    [await list({ purpose: 'suspension' }), /not one of revocations/],
    [await list({ bytes: 11_820 }), /ends before/],
    [await list({ bytes: 17 * 1024 * 1024 }), /over 16777216 bytes/],
    [await withBits('uAAAA'), /decompressed/],
    [await withBits(good.credentialSubject.encodedList.slice(0, -12)), /decompressed/],
  ]) {
    const { verdict, answers } = await expectReason(credential, 'revocation-unknown', {
      ...serving(body),
      message,
    });
    assert.equal(verdict.checks.revocation, 'unknown');
    assert.deepEqual(answers, []);
  }
});

test('an entry that is not understood leaves the status unknown, and asks nobody', async () => {
  const fetch = fetchFrom({});
  for (const [entry, message] of [
    [{ type: 'OracleStatus' }, /OracleStatus/],
    [statusEntry(URL, 1, 'mood'), /mood/],
    [statusEntry(URL, -1), /a place in it/],
    [statusEntry('http://press.example/list', 1), /public https/],
  ]) {
    await expectReason(await withStatus(entry), 'revocation-unknown', { fetch, message });
  }
  await expectVerified(await withStatus(statusEntry(URL, 1, 'refresh')), { fetch });
  await expectReason(
    edited(credential, (copy) => (copy.credentialSubject.role = 'Owner')),
    'bad-signature',
    { fetch },
  );
  assert.deepEqual(fetch.asked, []);
});

test('one revoking entry outweighs another that is unknown', async () => {
  const both = await withStatus([{ type: 'OracleStatus' }, statusEntry(URL, 1)]);
  await expectReason(both, 'revoked', serving(await list({ set: [1] })));
});

test('another issuer’s list counts only over https, and is named', async () => {
  const other = createIssuer();
  const foreign = await list({}, {}, other);
  assert.ok(
    warningIn(await expectVerified(credential, serving(foreign)), 'status-list-issuer').includes(
      other.id,
    ),
  );
  const plain = 'http://127.0.0.1/list';
  await expectReason(await withStatus(statusEntry(plain, 1)), 'revocation-unknown', {
    ...serving(foreign, plain),
    message: /https/,
  });
});

test('the last answer stays with its date: offline, out of reach, and after the list has run out', async () => {
  const { details } = await expectReason(credential, 'revocation-unknown', { message: /online/ });
  assert.deepEqual(details.onlineChecks, [URL]);

  for (const [set, reason] of [
    [[], 'verified'],
    [[94_567], 'revoked'],
  ]) {
    const { answers } = await judge(
      credential,
      serving(await list({ set }, { validUntil: '2026-07-01T00:00:00Z' })),
    );
    for (const network of [{}, serving(undefined), serving('<html>')]) {
      const later = await expectReason(credential, reason, { answers, now: LATER, ...network });
      assert.equal(later.details.revocationCheckedAt, NOW.toISOString());
      assert.match(warningIn(later, 'status-list-outdated'), /2026-07-01/);
      assert.equal(/2026-06-01/.test(warningIn(later, 'status-not-refreshed')), 'fetch' in network);
      assert.deepEqual(later.answers, answers);
    }
  }
});

test('a newer list replaces the last answer', async () => {
  const { answers } = await judge(credential, serving(await list()));
  const newer = await expectReason(credential, 'revoked', {
    answers,
    now: LATER,
    ...serving(await list({ set: [94_567] })),
  });
  const offline = await expectReason(credential, 'revoked', { answers: newer.answers, now: LATER });
  assert.equal(offline.details.revocationCheckedAt, LATER.toISOString());
});

test('the key document of a list’s signer is kept too', async () => {
  const web = createIssuer({ id: 'https://status.example/issuer' });
  const fetch = fetchFrom({ [URL]: await list({}, {}, web), [web.id]: web.document });
  const { answers, details } = await expectVerified(credential, { fetch });
  assert.deepEqual(details.onlineChecks, [URL, web.id]);
  await expectVerified(credential, { answers });
});

const minutesFrom = (moment, minutes) => new Date(+moment + minutes * 60_000);

test('a list that is signed on request counts, however late, and again offline', async (t) => {
  let set;
  const site = await serve({
    '/list': async () => ({ json: await list({ set }, { validFrom: new Date().toISOString() }) }),
  });
  t.after(site.close);
  const card = await withStatus(statusEntry(`${site.origin}/list`, 7));
  // A check that began twenty minutes before its answer came stands for a slow server.
  for (const now of [undefined, minutesFrom(Date.now(), -20)]) {
    set = [];
    const good = await expectVerified(card, { now, fetch });
    await expectVerified(card, { now, answers: good.answers });
    set = [7];
    const { answers } = await expectReason(card, 'revoked', { now, fetch, answers: good.answers });
    for (const later of [now, minutesFrom(Date.now(), 60)])
      await expectReason(card, 'revoked', { now: later, answers });
  }
});

test('a list with the wrong dates that has the entry set ends an older all-clear', async () => {
  const good = await judge(credential, serving(await list()));
  const revoked = await judge(credential, serving(await list({ set: [94_567] })));
  for (const dates of [
    { validFrom: '2999-01-01T00:00:00Z' },
    { validUntil: '2025-01-01T00:00:00Z' },
  ]) {
    const network = serving(await list({ set: [94_567] }, dates));
    const { answers } = await expectReason(credential, 'revocation-unknown', {
      ...network,
      answers: good.answers,
    });
    await expectReason(credential, 'revocation-unknown', { answers });
    await expectReason(credential, 'revoked', { ...network, answers: revoked.answers });
    await expectVerified(credential, { ...serving(await list({}, dates)), answers: good.answers });
  }
});

test('a kept list without a date does not escape its end', async () => {
  const body = btoa(JSON.stringify(await list({}, { validUntil: '2025-01-01T00:00:00Z' })));
  const answers = [{ name: URL, url: URL, fetchedAt: 'never', body }];
  await expectReason(credential, 'revocation-unknown', { answers });
});

test('every start date may be five minutes ahead, and no more', async () => {
  for (const [minutes, reason] of [
    [5, 'verified'],
    [5.1, 'not-yet-valid'],
  ]) {
    const start = minutesFrom(NOW, minutes).toISOString();
    const seconds = Date.parse(start) / 1000;
    const vc = { ...draft(issuer), '@context': [V1], validFrom: undefined };
    for (const input of [
      await issue(issuer, draft(issuer, { validFrom: start }), { proof: { created: start } }),
      issueJwt(issuer, { vc: { ...vc, issuanceDate: start } }),
      issueJwt(issuer, { vc, iat: seconds }),
      issueJwt(issuer, draft(issuer, { nbf: seconds })),
    ]) {
      await expectReason(input, reason);
    }
  }
});

test('an entry for messages is not read, and the verdict says so', async () => {
  const examination = await expectVerified(await withStatus(statusEntry(URL, 1, 'message')));
  assert.match(warningIn(examination, 'status-message-unread'), /not read/);
});

test('each stored answer that a verdict rests on is named, and a fresh one is not', async () => {
  const web = createIssuer({ id: 'https://keys.example/issuer' });
  const card = await issue(web, draft(web, { credentialStatus: statusEntry(URL, 1) }));
  const keys = { [web.id]: web.document };
  const fetch = fetchFrom({ ...keys, [URL]: await list({}, {}, web) });
  const named = async (options) =>
    (await expectVerified(card, { now: LATER, ...options })).verdict.warnings.filter(
      ({ code }) => code === 'stored-answer',
    );
  const unrelated = {
    name: 'https://a.example/',
    url: 'https://a.example/',
    fetchedAt: NOW.toISOString(),
    body: '',
  };
  const answers = [...(await judge(card, { fetch })).answers, unrelated];

  const offline = await named({ answers });
  assert.deepEqual(
    offline.map(({ answer }) => answer),
    [
      { check: 'issuer', host: 'keys.example', url: web.id, fetchedAt: NOW.toISOString() },
      { check: 'revocation', host: 'press.example', url: URL, fetchedAt: NOW.toISOString() },
    ],
  );
  assert.match(offline[0].message, /keys\.example, dated 2026-06-01/);
  assert.deepEqual(await named({ answers, fetch: fetchFrom(keys) }), [offline[1]]);
  assert.deepEqual(await named({ answers, fetch }), []);
});
