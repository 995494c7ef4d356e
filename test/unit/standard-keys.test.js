import assert from 'node:assert/strict';
import { test } from 'node:test';
import { base58btc } from 'multiformats/bases/base58';
import { mayAsk } from '../../src/credential/online/addresses.ts';
import {
  createIssuer,
  draft,
  fetchFrom,
  issue,
  issueJwt,
  statusEntry,
} from '../support/issue-standard.js';
import { expectReason, expectVerified, judge, NOW, warningIn } from '../support/judge-standard.js';

const DID = 'did:web:press.example';
const ADDRESS = 'https://press.example/.well-known/did.json';
const LATER = new Date('2026-09-01T00:00:00Z');
const issuer = createIssuer({ id: DID });
const credential = await issue(issuer);
const serving = (document) => ({ fetch: fetchFrom({ [ADDRESS]: document }) });
const { answers } = await judge(credential, serving(issuer.document));

test('a good signature under another key is not the issuer’s word', async () => {
  const [named, signer] = [createIssuer(), createIssuer()];
  const { verdict } = await expectReason(await issue(signer, draft(named)), 'issuer-mismatch');
  assert.deepEqual([verdict.checks.signature, verdict.checks.issuer], ['pass', 'fail']);
  await expectReason(await issue(signer, draft({ id: 'urn:example:desk' })), 'issuer-unconfirmed');

  const borrowed = await issue(signer, draft(issuer));
  await expectReason(borrowed, 'issuer-unconfirmed');
  await expectReason(borrowed, 'issuer-mismatch', serving(issuer.document));
  await expectVerified(borrowed, serving({ id: DID, assertionMethod: [signer.keyId] }));

  // The key in a fragment, and a fragment that names another's key, prove nothing.
  const fragment = signer.keyId.split('#')[1];
  await expectReason(
    await issue({ ...signer, keyId: `${named.id}#${fragment}` }, draft(named)),
    'issuer-mismatch',
  );
  await expectReason(
    await issue({ ...signer, keyId: `${DID}#${fragment}` }, draft(issuer)),
    'issuer-unconfirmed',
  );
});

test('a forger’s own document cannot speak for the issuer', async () => {
  const forger = createIssuer({ id: 'https://forger.example/keys' });
  const [method] = forger.document.verificationMethod;
  const document = {
    id: forger.id,
    controller: DID,
    verificationMethod: [{ ...method, id: issuer.keyId, controller: DID }],
  };
  const fetch = fetchFrom({
    [ADDRESS]: { id: DID, assertionMethod: [issuer.keyId] },
    [forger.id]: document,
  });
  await expectReason(
    await issue({ ...forger, keyId: forger.id }, draft(issuer)),
    'issuer-mismatch',
    { fetch },
  );
});

test('offline, no request is made and the addresses to ask are told', async (t) => {
  const fetch = t.mock.method(globalThis, 'fetch', () => assert.fail('A request was made.'));
  const needy = draft(issuer, { credentialStatus: statusEntry('https://press.example/list', 1) });
  for (const input of [
    await issue(issuer, needy, { suite: 'eddsa-rdfc-2022' }),
    issueJwt(issuer, needy),
  ]) {
    const { verdict, details } = await expectReason(input, 'issuer-unconfirmed', {
      message: /online/,
    });
    assert.deepEqual([verdict.checks.signature, verdict.checks.revocation], ['unknown', 'unknown']);
    assert.deepEqual(details.onlineChecks, [ADDRESS]);
    await expectReason(input, 'revocation-unknown', { answers });
  }
  assert.equal(fetch.mock.callCount(), 0);
});

test('did:web and https name their documents', async () => {
  for (const [id, address] of [
    ['did:web:press.example%3A8443:desks:photo', 'https://press.example:8443/desks/photo/did.json'],
    ['https://press.example/issuers/14', 'https://press.example/issuers/14'],
  ]) {
    const signer = createIssuer({ id, type: 'P-256' });
    const fetch = fetchFrom({ [address]: signer.document });
    const once = await issue(signer, draft(signer), { suite: 'ecdsa-jcs-2019' });
    await expectVerified(await issue(signer, once, { suite: 'ecdsa-rdfc-2019' }), { fetch });
    assert.deepEqual(fetch.asked, [address]);
  }
});

test('keys are read in each usual form', async () => {
  const publicKeyBase58 = base58btc.baseEncode(Buffer.from(issuer.jwk.x, 'base64url'));
  for (const material of [
    { type: 'JsonWebKey2020', publicKeyJwk: issuer.jwk },
    { type: 'Ed25519VerificationKey2018', publicKeyBase58 },
  ]) {
    await expectVerified(
      credential,
      serving({
        id: DID,
        verificationMethod: [{ id: '#key-1', ...material }],
        assertionMethod: ['#key-1'],
      }),
    );
  }
});

test('the key must be listed for assertions', async () => {
  const document = {
    ...issuer.document,
    assertionMethod: undefined,
    authentication: [issuer.keyId],
  };
  const { verdict } = await expectReason(credential, 'issuer-mismatch', serving(document));
  assert.equal(verdict.checks.signature, 'pass');
});

test('each way in which a look-up fails has its message', async () => {
  for (const [answer, message] of [
    [undefined, /could not be reached/],
    [new Response('', { status: 404 }), /error 404/],
    [
      new Response('', { status: 302, headers: { location: 'https://other.example/' } }),
      /redirects/,
    ],
    ['<html>Domain for sale</html>', /not its key document/],
    [{ ...issuer.document, id: 'did:web:other.example' }, /not its key document/],
    [{ ...issuer.document, padding: 'x'.repeat(300_000) }, /over 262144 bytes/],
  ]) {
    const examination = await expectReason(credential, 'issuer-unconfirmed', {
      ...serving(answer),
      message,
    });
    assert.deepEqual(examination.answers, []);
  }
  await expectReason(await issue(createIssuer({ id: 'did:ion:abc' })), 'issuer-unconfirmed', {
    message: /not supported/,
  });
});

test('a server that stays silent is given up on', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const fetch = () => new Promise(() => setImmediate(() => t.mock.timers.tick(10_000)));
  await expectReason(credential, 'issuer-unconfirmed', {
    fetch,
    message: /did not answer in time/,
  });
});

test('only public https addresses, and loopback, are asked', async () => {
  const refused = [
    'http://press.example/',
    'https://10.0.0.1/',
    'https://0x0a.1/',
    'https://[fd00::1]/',
    'https://router/',
    'https://nas.local./',
    'https://a:b@press.example/',
    'file:///key',
    'press',
  ];
  assert.deepEqual(refused.filter(mayAsk), []);
  assert.ok(['https://press.example:8443/a', 'http://127.0.0.1:8080/'].every(mayAsk));

  const fetch = fetchFrom({});
  await expectReason(await issue(createIssuer({ id: 'did:web:intranet' })), 'issuer-unconfirmed', {
    fetch,
    message: /public https/,
  });
  assert.deepEqual(fetch.asked, []);
});

test('a fetched document is kept, dated, and serves offline', async () => {
  assert.deepEqual(
    answers.map(({ url, fetchedAt }) => [url, fetchedAt]),
    [[ADDRESS, NOW.toISOString()]],
  );
  const offline = await expectVerified(credential, { answers, now: LATER });
  assert.equal(offline.details.issuerCheckedAt, NOW.toISOString());
  assert.deepEqual(offline.answers, answers);
});

test('an issuer that vanishes does not cost the verdict', async () => {
  for (const answer of [undefined, '<html>Domain for sale</html>']) {
    const examination = await expectVerified(credential, {
      answers,
      now: LATER,
      ...serving(answer),
    });
    assert.match(warningIn(examination, 'issuer-unreachable'), /2026-06-01/);
    assert.deepEqual(examination.answers, answers);
  }
});

test('a rotated key is judged by the earlier document, through any number of checks', async () => {
  for (const rotated of [createIssuer({ id: DID }).document, { id: DID }]) {
    let kept = answers;
    for (const network of [serving(rotated), {}, serving(rotated), serving(undefined), {}]) {
      const examination = await expectVerified(credential, {
        answers: kept,
        now: LATER,
        ...network,
      });
      assert.match(warningIn(examination, 'key-no-longer-listed'), /2026-06-01/);
      kept = examination.answers;
      assert.equal(kept.length, 2);
    }
  }
});

test('a key that its issuer marks as revoked is not rescued by an earlier document', async () => {
  const [method] = issuer.document.verificationMethod;
  const document = {
    ...issuer.document,
    verificationMethod: [{ ...method, revoked: '2026-08-01T00:00:00Z' }],
  };
  const online = await expectReason(credential, 'issuer-mismatch', {
    answers,
    now: LATER,
    ...serving(document),
    message: /withdrawn/,
  });
  await expectReason(credential, 'issuer-mismatch', { answers: online.answers, now: LATER });
});

test('a revoked key stays revoked, however it is named and wherever it is marked', async () => {
  const [method] = issuer.document.verificationMethod;
  const revoked = '2026-08-01T00:00:00Z';
  const other = { ...createIssuer({ id: DID }).document.verificationMethod[0], id: '#key-2' };
  const documents = [
    { verificationMethod: [{ ...method, revoked }] },
    { verificationMethod: [{ ...method, expires: revoked }] },
    { verificationMethod: [{ ...method, id: '#retired', revoked }] },
    { verificationMethod: [{ id: method.id, revoked }] },
    {
      verificationMethod: [method, { ...method, id: '#retired', revoked }],
      assertionMethod: [method.id],
    },
    { capabilityInvocation: [{ ...method, revoked }], assertionMethod: [other] },
  ];
  for (const input of [
    credential,
    issueJwt(issuer),
    issueJwt(issuer, draft(issuer), { kid: undefined }),
    issueJwt(issuer, draft(issuer), { jwk: issuer.jwk }),
    issueJwt(issuer, draft(issuer), { jwk: issuer.jwk, kid: undefined }),
  ]) {
    const check = (answers, network) => judge(input, { answers, now: LATER, ...network });
    // Another key's revocation takes nothing from one that was merely rotated.
    const rotated = await check(
      answers,
      serving({ id: DID, assertionMethod: [{ ...other, revoked }] }),
    );
    assert.equal(rotated.verdict.status, 'verified');
    for (const document of documents) {
      for (let kept of [answers, rotated.answers]) {
        for (const network of [serving({ id: DID, ...document }), {}, serving({ id: DID }), {}]) {
          const examination = await check(kept, network);
          assert.equal(examination.verdict.reason, 'issuer-mismatch', JSON.stringify(document));
          kept = examination.answers;
        }
      }
    }
  }
});
