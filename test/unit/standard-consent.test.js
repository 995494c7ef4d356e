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
} from '../support/issue-standard.js';
import { expectReason, expectVerified, judge } from '../support/judge-standard.js';

const KEYS = 'https://press.example/issuer';
const LIST = 'https://press.example/list';
const TRACKER = 'https://tracker.example/copy-4711';
const issuer = createIssuer({ id: KEYS });
const stranger = createIssuer();
const genuine = await issue(issuer);

function withJunk(signed, address = TRACKER) {
  return {
    ...signed,
    proof: [{ ...signed.proof, verificationMethod: `${address}#k` }, signed.proof],
  };
}

test('no address is asked that somebody other than the issuer could have planted', async () => {
  const tracked = draft(issuer, { credentialStatus: statusEntry(TRACKER, 1) });
  const { proof } = await issue(stranger, tracked);
  for (const input of [
    withJunk(genuine),
    withJunk(genuine, 'did:web:tracker.example:copy-4711'),
    withJunk(genuine, 'https://press.example/copy-4711'),
    { ...genuine, proof: { ...genuine.proof, verificationMethod: `${TRACKER}#k` } },
    { ...tracked, proof: genuine.proof },
    { ...tracked, proof },
    { ...tracked, proof: [genuine.proof, proof] },
    issueJwt(stranger, draft(issuer), { kid: `${TRACKER}#k`, jku: TRACKER, x5u: TRACKER }),
    issueJwt(stranger, tracked, { jwk: stranger.jwk }),
    issueJwt(stranger, draft(issuer, { iss: TRACKER })),
  ]) {
    for (const documents of [{ [KEYS]: issuer.document }, {}]) {
      const fetch = fetchFrom(documents);
      const { verdict, details } = await judge(input, { fetch, allowHosts: ['other.example'] });
      const others = [...fetch.asked, ...(details.onlineChecks ?? [])].filter(
        (url) => url !== KEYS,
      );
      assert.deepEqual(others, []);
      assert.notEqual(verdict.status, 'verified');
    }
  }
});

test('a proof on a status list needs the same consent', async () => {
  const cosigner = createIssuer({ id: TRACKER });
  const fetch = fetchFrom({
    [KEYS]: issuer.document,
    [TRACKER]: cosigner.document,
    [LIST]: await issue(cosigner, await issue(issuer, draftStatusList(issuer))),
  });
  const card = await issue(issuer, draft(issuer, { credentialStatus: statusEntry(LIST, 1) }));
  const { details } = await expectReason(card, 'revocation-unknown', {
    fetch,
    message: /tracker\.example/,
  });
  assert.deepEqual([fetch.asked, details.needsConsent], [[KEYS, LIST], [TRACKER]]);
  await expectVerified(card, { fetch, allowHosts: ['tracker.example'] });
});

test('an honest key at another address is checked once its host is allowed', async () => {
  const elsewhere = createIssuer({ id: 'https://keys.example/desk' });
  const [method] = elsewhere.document.verificationMethod;
  for (const [input, document] of [
    [await issue(elsewhere, genuine), issuer.document],
    [
      await issue(elsewhere, draft(issuer)),
      { id: KEYS, assertionMethod: [{ ...method, id: '#desk' }] },
    ],
    [
      issueJwt(elsewhere, draft(issuer)),
      { id: KEYS, assertionMethod: [{ ...method, id: '#desk' }] },
    ],
  ]) {
    const fetch = fetchFrom({ [KEYS]: document, [elsewhere.id]: elsewhere.document });
    const message = /at keys\.example.*allow that host/;
    for (const allowHosts of [undefined, ['keys.example:8443', 'example']]) {
      const { details } = await expectReason(input, 'issuer-unconfirmed', {
        fetch,
        allowHosts,
        message,
      });
      assert.deepEqual(details.needsConsent, [elsewhere.id]);
    }
    assert.ok(!fetch.asked.includes(elsewhere.id));
    const { answers } = await expectVerified(input, { fetch, allowHosts: ['Keys.example'] });
    await expectVerified(input, { answers });

    // One consent is not a standing one.
    fetch.asked.length = 0;
    await expectVerified(input, { answers, fetch });
    assert.deepEqual(fetch.asked, [KEYS]);
  }
});

test('a key that the issuer’s document refers to needs no consent', async () => {
  const elsewhere = createIssuer({ id: 'https://keys.example/desk' });
  const card = await issue(elsewhere, draft(issuer));
  assert.equal((await judge(card)).details.needsConsent, undefined);
  const document = { id: KEYS, assertionMethod: [elsewhere.keyId] };
  await expectVerified(card, {
    fetch: fetchFrom({ [KEYS]: document, [elsewhere.id]: elsewhere.document }),
  });
});
