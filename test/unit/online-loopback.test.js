import assert from 'node:assert/strict';
import { test } from 'node:test';
import { issueCard, issueStatusList } from '../support/issue-sd-jwt.js';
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

const PRESS = 'https://press.example';
const METADATA = `${PRESS}/.well-known/jwt-vc-issuer`;
const HOST = 'localhost:8443';
const [LIST, KEYS] = [`https://${HOST}/list`, `https://${HOST}/keys`];
const press = createIssuer({ id: PRESS });
const withStatusAt = (url, issuer) => draft(issuer, { credentialStatus: statusEntry(url, 1) });
const listOf = (issuer) => issue(issuer, draftStatusList(issuer));

/** Nothing goes to `address` until its host is allowed, and then the credential verifies. */
async function expectConsentFor(address, credential, documents, reason) {
  const fetch = fetchFrom(documents);
  const message = /on this computer/;
  const { details } = await expectReason(credential, reason, {
    fetch,
    message,
    allowHosts: ['localhost:1'],
  });
  assert.deepEqual(details.needsConsent, [address]);
  assert.ok(![...fetch.asked, ...(details.onlineChecks ?? [])].includes(address));
  const { answers } = await expectVerified(credential, {
    fetch,
    allowHosts: [new URL(address).host],
  });
  await expectVerified(credential, { answers });
}

test('a status list on loopback needs consent when its issuer is elsewhere', async () => {
  for (const url of [LIST, 'http://127.1:8080/list', 'http://[::1]/list']) {
    const documents = { [PRESS]: press.document, [url]: await listOf(press) };
    await expectConsentFor(
      url,
      await issue(press, withStatusAt(url, press)),
      documents,
      'revocation-unknown',
    );
  }
  const jwk = createIssuer({ id: 'did:jwk' });
  await expectConsentFor(
    LIST,
    issueJwt(jwk, withStatusAt(LIST, jwk)),
    { [LIST]: await listOf(jwk) },
    'revocation-unknown',
  );
});

test('so does a key that a public issuer lists there', async () => {
  const local = createIssuer({ id: KEYS });
  const documents = {
    [PRESS]: { id: PRESS, assertionMethod: [local.keyId] },
    [KEYS]: local.document,
  };
  await expectConsentFor(KEYS, await issue(local, draft(press)), documents, 'issuer-unconfirmed');
});

test('so do an SD-JWT’s key set and status list', async () => {
  const jwks = { keys: [{ ...press.jwk, kid: press.keyId }] };
  const linked = { [METADATA]: { issuer: PRESS, jwks_uri: KEYS }, [KEYS]: jwks };
  await expectConsentFor(KEYS, await issueCard(press), linked, 'issuer-unconfirmed');
  const card = await issueCard(press, {
    claims: { status: { status_list: { uri: LIST, idx: 0 } } },
  });
  const documents = {
    [METADATA]: { issuer: PRESS, jwks },
    [LIST]: issueStatusList(press, LIST, [0]),
  };
  await expectConsentFor(LIST, card, documents, 'revocation-unknown');
});

test('a public status list gains nothing by naming an issuer on loopback', async () => {
  const url = `${PRESS}/list`;
  const fetch = fetchFrom({
    [PRESS]: press.document,
    [url]: await listOf(createIssuer({ id: KEYS })),
  });
  const { details } = await judge(await issue(press, withStatusAt(url, press)), { fetch });
  assert.deepEqual([fetch.asked, details.needsConsent], [[PRESS, url], [KEYS]]);
});

test('an issuer on loopback, or a did:key, needs no consent', async () => {
  for (const id of [KEYS, 'did:web:localhost%3A8443', 'did:key']) {
    const issuer = createIssuer({ id });
    const fetch = fetchFrom({
      [KEYS]: issuer.document,
      [`https://${HOST}/.well-known/did.json`]: issuer.document,
      [LIST]: await listOf(issuer),
    });
    await expectVerified(await issue(issuer, withStatusAt(LIST, issuer)), { fetch });
  }
});
