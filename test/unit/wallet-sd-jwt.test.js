import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { toUtf8 } from '../../src/base/bytes.ts';
import { examine } from '../../src/credential/examine.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { candidatesFor } from '../../src/wallet/candidates.ts';
import { checkOnline } from '../../src/wallet/check-online.ts';
import { store } from '../../src/wallet/save.ts';
import { transaction } from '../../src/wallet/transaction.ts';
import { base64 } from '../support/attest.js';
import {
  CARD_CLAIMS,
  issueCard,
  issueSdJwt,
  issueStatusList,
  PRESS_CARD,
  presentWithPeer,
} from '../support/issue-sd-jwt.js';
import { createIssuer, draft, fetchFrom } from '../support/issue-standard.js';
import { claimsIn } from '../support/judge-standard.js';
import { allFiles, CAPTURE, heldOn, newWallet, put, reopen } from '../support/wallet.js';

const SUBJECT = 'did:example:reporter';
const issuer = createIssuer();

test('a copy with fewer disclosures displaces none, whichever comes first', async () => {
  const holder = createIssuer();
  const card = await issueCard(issuer, { holder, claims: { sub: SUBJECT } });
  const poorer = await presentWithPeer(card, { outlet: true });
  const bound = await presentWithPeer(card, { outlet: true }, { holder, nonce: 'n', aud: 'a' });
  const padded = `${card}WyJzYWx0IiwiYSIsMV0~`;
  const copies = [card, poorer, bound, padded].map(toUtf8);
  for (const order of [copies, copies.toReversed()]) {
    const wallet = await newWallet();
    assert.deepEqual(await put(wallet, order), [2, 1, 1]);
    const held = (await heldOn(wallet, SUBJECT)).map(({ examination }) => claimsIn(examination));
    held.sort((a, b) => Object.keys(a).length - Object.keys(b).length);
    assert.deepEqual(held, [{ outlet: CARD_CLAIMS.outlet }, CARD_CLAIMS]);
  }
});

test('one that is held under the hash of its text keeps that id, and gains no entry', async () => {
  const issued = await issueSdJwt(issuer, draft(issuer), { _sd: ['id', 'validFrom'] });
  const [jws, ...disclosures] = issued.slice(0, -1).split('~');
  const token = [jws, ...disclosures.sort().reverse(), ''].join('~');
  const id = createHash('sha256').update(JSON.stringify(token)).digest('hex');
  const bytes = toUtf8(token);
  const examination = await examine(bytes);
  assert.notEqual(examination.identity, id);
  const before = await newWallet();
  const entry = { copies: [base64(bytes)], captures: [CAPTURE] };
  await transaction(before, () => store(before, [{ id, entry, examination }], {}));

  const wallet = await reopen();
  assert.deepEqual(await put(wallet, [bytes]), [0, 1, 0]);
  assert.deepEqual(
    (await heldOn(wallet, SUBJECT)).map((held) => held.id),
    [id],
  );
});

test('an SD-JWT VC is listed by its type, and found by its words', async () => {
  const wallet = await newWallet();
  await put(wallet, [toUtf8(await issueCard(issuer))]);
  for (const text of ['', 'press card', 'Courier', 'goteborg'])
    assert.deepEqual(
      (await allFiles(wallet, { text })).map(({ name }) => name),
      ['Press card'],
      text,
    );
  assert.deepEqual(await allFiles(wallet, { text: 'Gazette' }), []);
});

test('an online check’s key list and status list are kept', async () => {
  const web = createIssuer({ id: 'https://press.example' });
  const uri = 'https://press.example/status';
  const claims = { sub: SUBJECT, status: { status_list: { uri, idx: 0 } } };
  const wallet = await newWallet();
  await put(wallet, [toUtf8(await issueCard(web, { claims }))]);
  const [{ id }] = await heldOn(wallet, SUBJECT);
  for (const [status, expected] of ['verified', 'invalid'].entries()) {
    const fetch = fetchFrom({
      'https://press.example/.well-known/jwt-vc-issuer': {
        issuer: web.id,
        jwks: { keys: [web.jwk] },
      },
      [uri]: issueStatusList(web, uri, [status]),
    });
    await checkOnline(wallet, [id], { fetch });
    assert.equal((await allFiles(wallet))[0].worstStatus, expected);
  }
});

test('a site’s example finds an SD-JWT VC by issuer, type, subject or claim', async () => {
  const wallet = await newWallet();
  await put(wallet, [
    toUtf8(await issueCard(issuer, { claims: { sub: SUBJECT, aka_vcts: ['Card'] } })),
  ]);
  const other = createIssuer().id;
  for (const [credentialQuery, count] of [
    [{ acceptedIssuers: [issuer.id] }, 1],
    [{ acceptedIssuers: [other] }, 0],
    [{ example: { vct: PRESS_CARD } }, 1],
    [{ example: { type: PRESS_CARD } }, 1],
    [
      {
        example: {
          '@context': ['https://www.w3.org/ns/credentials/v2'],
          type: ['VerifiableCredential', 'Card'],
        },
      },
      1,
    ],
    [{ example: { type: 'Diploma' } }, 0],
    [{ example: { issuer: { id: issuer.id } } }, 1],
    [{ example: { issuer: other } }, 0],
    [{ example: { credentialSubject: { id: SUBJECT, outlet: '' } } }, 1],
    [{ example: { credentialSubject: { id: other } } }, 0],
    [{ example: { credentialSubject: { salary: '' } } }, 0],
  ]) {
    const request = { query: [{ type: 'QueryByExample', credentialQuery }], challenge: 'c' };
    const { candidates } = await candidatesFor(
      wallet,
      readVcalm(JSON.stringify(request), 'https://news.example'),
    );
    assert.equal(candidates.length, count, JSON.stringify(credentialQuery));
  }
});
