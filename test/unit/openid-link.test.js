import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withoutSecrets } from '../../src/capture/address.ts';
import { pageBehind } from '../../src/capture/openid-links.ts';
import { verify } from '../../src/credential/index.ts';
import { linksIn, readLink } from '../../src/credential/input/openid-link.ts';
import { splitCredentials } from '../../src/credential/input/split.ts';
import { describing } from '../support/capture.js';
import { collect } from '../support/collect.js';
import { qrPng } from '../support/pictures.js';

const JSON_OFFER = JSON.stringify({
  credential_issuer: 'https://issuer.example/press',
  grants: { code: { 'pre-authorized_code': 'SECRET', description: 'Sent by post' } },
});
const BY_VALUE = `?credential_offer=${encodeURIComponent(JSON_OFFER)}`;
const BY_REFERENCE = '?credential_offer_uri=https%3A%2F%2Fissuer.example%2Foffers%2FSECRET';
const OFFER = `openid-credential-offer://${BY_VALUE}`;
const REQUEST = 'openid4vp://?client_id=x&request_uri=https%3A%2F%2Fnews.example%3A8443%2FSECRET';

const piecesOf = (input) => collect(splitCredentials(Buffer.from(input)));

test('a link is told by its scheme or its parameters, with the host that it names', () => {
  for (const [link, expected] of [
    [OFFER, 'offer issuer.example'],
    [`OpenID-Credential-Offer:${BY_REFERENCE}`, 'offer issuer.example'],
    [`haip://${BY_VALUE}`, 'offer issuer.example'],
    [`haip-vci://${BY_REFERENCE}`, 'offer issuer.example'],
    [`https://wallet.example/offer${BY_REFERENCE}`, 'offer issuer.example'],
    ['openid-credential-offer://?credential_offer=null', 'offer undefined'],
    ['openid-credential-offer://?credential_offer={', 'offer undefined'],
    [REQUEST, 'request news.example:8443'],
    ['haip://?client_id=x509_san_dns:news.example&request=a.b.c', 'request news.example'],
    ['eudi-openid4vp://decoy.example?response_uri=https://news.example/', 'request news.example'],
    ['openid4vp://?request_uri=https://news.example@other.example/', 'request other.example'],
    ['openid4vp://', 'request undefined'],
  ]) {
    const { kind, host } = readLink(link);
    assert.equal(`${kind} ${host}`, expected, link);
  }
});

test('nothing else is such a link', () => {
  for (const text of [
    'https://login.example/?scope=openid&client_id=a&request_uri=urn:b',
    'https://docs.example/credential_offer',
    `https://docs.example/#${BY_REFERENCE}`,
    `javascript://${BY_REFERENCE}`,
    'openid4vp: a protocol',
    'not-openid4vp://?a=b',
    `${REQUEST}&padding=${'a'.repeat(70_000)}`,
  ]) {
    assert.deepEqual(linksIn(text), [], text.slice(0, 80));
  }
});

test('links are taken whole out of a message, and only once', () => {
  const found = (text) => linksIn(text).map(({ link }) => link);
  assert.deepEqual(found(`Open <${OFFER}>, then (${REQUEST}). Again: "${OFFER}"`), [
    OFFER,
    REQUEST,
  ]);
  for (const lone of [`haip://?credential_offer=${JSON_OFFER}`, 'openid4vp://?request=e30.e30.'])
    assert.deepEqual(found(` ${lone}\n`), [lone]);
});

test('as an input, a link is handed on whole and named without its secret', async () => {
  const long = `${REQUEST}&request=${'a'.repeat(20_000)}`;
  for (const [input, link, named] of [
    [OFFER, OFFER, /issuer’s offer \(OpenID4VCI\) that names "issuer.example"/],
    [`Dear reporter,\n\nyour card: ${OFFER}.\n`, OFFER, /issuer’s offer/],
    [`https://wallet.example/${BY_VALUE}`, `https://wallet.example/${BY_VALUE}`, /issuer’s offer/],
    [qrPng(REQUEST), REQUEST, /verifier’s request \(OpenID4VP\) that names "news.example:8443"/],
    [`${long}\n`, long, /verifier’s request/],
  ]) {
    assert.deepEqual(
      (await piecesOf(input)).map((piece) => piece.link),
      [link],
    );
    const verdicts = await verify(input);
    assert.match(verdicts[0].message, named);
    assert.doesNotMatch(JSON.stringify(verdicts), /SECRET/);
  }
});

test('a link beside a credential does not hide it', async () => {
  const [{ status }] = await verify(`${OFFER}\n${JSON.stringify(describing('beside'))}`);
  assert.equal(status, 'verified');
});

test('a page’s address is stored without the offer or request in it', () => {
  for (const rest of [
    BY_VALUE,
    BY_REFERENCE,
    `?qr=${encodeURIComponent(OFFER)}`,
    `?qr=${encodeURIComponent(REQUEST)}`,
    `?qr=${REQUEST}`,
    `#${OFFER}`,
  ]) {
    assert.doesNotMatch(withoutSecrets(`https://issuer.example/${rest}`), /SECRET/, rest);
  }
});

test('a link counts as found on loopback only if nobody else had a part in showing it', () => {
  const [local, remote] = ['http://localhost:81/', 'https://news.example/'];
  for (const [addresses, expected, options] of [
    [[local, 'http://127.0.0.1/'], local],
    [[local, remote], remote],
    [[`${remote}?token=SECRET`, local], remote],
    [['about:srcdoc', remote], remote],
    [['about:srcdoc', local], 'about:blank'],
    [[undefined], 'about:blank'],
    [[local, local], 'about:blank', { isArchived: true }],
  ]) {
    assert.equal(pageBehind(addresses, options), expected, `${addresses}`);
  }
});
