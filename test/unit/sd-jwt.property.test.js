import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { decodeSdJwtSync, getClaimsSync } from '@sd-jwt/core';
import fc from 'fast-check';
import { disclose } from '../../src/credential/formats/sd-jwt/disclose.ts';
import { verify } from '../../src/credential/index.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import {
  CARD_CLAIMS,
  hasher,
  issueCard,
  issueSdJwt,
  presentWithPeer,
} from '../support/issue-sd-jwt.js';
import { createIssuer, issueJwt } from '../support/issue-standard.js';
import { claimsIn, expectVerified, judge, NOW } from '../support/judge-standard.js';
import { checkProperty } from '../support/property.js';

const issuer = createIssuer();
const name = fc.constantFrom('a', 'b', 'c', '18', 'a.b', 'é');

/** Values whose members and items each say whether they are disclosable. */
const { members } = fc.letrec((tie) => ({
  node: fc.record({
    isOptional: fc.boolean(),
    inner: fc.oneof(
      { maxDepth: 3 },
      fc.constant(null),
      fc.array(tie('node'), { maxLength: 3 }),
      tie('members'),
    ),
  }),
  members: fc.dictionary(name, tie('node'), { maxKeys: 3 }),
}));

/** Claims in which each leaf is a word of its own, and the peer's frame for them. */
function build(inner, count = { leaves: 0 }) {
  if (inner === null) return { value: `leaf-${count.leaves++}-` };
  const parts = Object.entries(inner).map(([key, node]) => ({
    key,
    ...node,
    ...build(node.inner, count),
  }));
  const isList = Array.isArray(inner);
  const value = isList
    ? parts.map(({ value }) => value)
    : Object.fromEntries(parts.map(({ key, value }) => [key, value]));
  const frame = Object.fromEntries(
    parts.flatMap(({ key, frame }) => (frame ? [[key, frame]] : [])),
  );
  const _sd = parts
    .filter(({ isOptional }) => isOptional)
    .map(({ key }) => (isList ? Number(key) : key));
  return { value, frame: { ...frame, _sd, _sd_decoy: 1 } };
}

const leavesIn = (text) => [...new Set(text.match(/leaf-\d+-/g))].sort();
const decoded = (token) =>
  token
    .split(/[.~]/)
    .map((part) => Buffer.from(part, 'base64url'))
    .join();

function peerReads(token) {
  const { jwt, disclosures } = decodeSdJwtSync(token, hasher);
  return getClaimsSync(jwt.payload, disclosures, hasher);
}

test('exactly the chosen claims leave, and the peer reads the same', () =>
  checkProperty(
    fc.asyncProperty(members, fc.infiniteStream(fc.boolean()), async (tree, coins) => {
      const { value, frame } = build(tree);
      const token = await issueSdJwt(issuer, { iss: issuer.id, vct: 'Card', ...value }, frame);
      const held = await expectVerified(token);
      assert.deepEqual(claimsIn(held), value);
      if (!held.disclosable) return;

      const { optional, mandatory } = await held.disclosable();
      const reveal = optional.filter(() => coins.next().value).map(({ path }) => path);
      const along = optional.filter(({ path }) =>
        reveal.some((chosen) => path.every((step, at) => step === chosen[at])),
      );
      const sent = disclose(token, reveal);
      const promised = JSON.stringify([...mandatory, ...along].map((claim) => claim.value));
      assert.deepEqual(leavesIn(decoded(sent)), leavesIn(promised));
      assert.deepEqual((await expectVerified(sent)).matchable(), peerReads(sent));
    }),
  ));

test('no edit of a presented token is accepted by a site, or shows a claim that was not signed', async () => {
  const holder = createIssuer();
  const frame = { outlet: true, address: { locality: true } };
  const binding = { holder, nonce: 'n', aud: 'https://news.example', now: NOW };
  const sent = await presentWithPeer(await issueCard(issuer, { holder }), frame, binding);
  const expected = { challenge: binding.nonce, domain: binding.aud, now: NOW };
  assert.equal((await verifyPresentation(sent, expected)).verified, true);
  // An edit can join the locality's disclosure to the key binding, which withholds it.
  const { outlet, address } = CARD_CLAIMS;
  const signed = { outlet: [outlet], address: [address, { country: address.country }] };
  const insert = fc.string({ unit: fc.constantFrom(...'~.=AQew_-0'), maxLength: 2 });
  await checkProperty(
    fc.asyncProperty(fc.nat(sent.length), fc.nat(2), insert, async (at, length, text) => {
      const edited = sent.slice(0, at) + text + sent.slice(at + length);
      fc.pre(edited !== sent);
      assert.equal((await verifyPresentation(edited, expected)).verified, false);
      // Text may skip the splitter, which a Blob never does.
      const options = { now: NOW };
      assert.deepEqual(await verify(edited, options), await verify(new Blob([edited]), options));
      for (const { attribute, value } of (await judge(edited)).verdict.claims)
        assert.ok(
          signed[attribute].some((form) => isDeepStrictEqual(form, value)),
          attribute,
        );
    }),
    300,
  );
});

test('whatever an issuer signs gets a verdict that names its cause', () => {
  const word = fc.constantFrom(
    ...[
      '_sd',
      '...',
      '_sd_alg',
      '__proto__',
      'iss',
      'sub',
      'vct',
      'aka_vcts',
      'cnf',
      'jwk',
      'kid',
      'exp',
      'iat',
    ],
    ...['status', 'status_list', 'uri', 'idx', 'vc', '@context', 'credentialSubject', 'typ', 'x5c'],
  );
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.jsonValue({ maxDepth: 0 }),
      fc.array(tie('json'), { maxLength: 2 }),
      fc.dictionary(word, tie('json'), { maxKeys: 2 }),
    ),
  }));
  const object = fc.dictionary(word, json, { maxKeys: 2 });
  return checkProperty(
    fc.asyncProperty(object, object, word, json, async (header, claims, key, value) => {
      const text = Buffer.from(JSON.stringify(['salt', key, value])).toString('base64url');
      const _sd = [hasher(text, 'sha-256').toString('base64url')];
      const jws = issueJwt(
        issuer,
        { iss: issuer.id, vct: 'Card', _sd, ...claims },
        { typ: 'dc+sd-jwt', ...header },
      );
      const { verdict, disclosable, holderProof } = await judge(`${jws}~${text}~${jws}`);
      assert.notEqual(verdict.reason, 'unreadable', verdict.message);
      await disclosable?.();
      assert.notEqual((await holderProof?.({ challenge: 'n', domain: 'd' }))?.status, 'verified');
    }),
    300,
  );
});
