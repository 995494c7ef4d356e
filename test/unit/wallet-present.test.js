import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CredentialIssuancePurpose } from '@digitalbazaar/vc';
import { exportAs } from '../../options/export/forms.ts';
import { examine } from '../../src/credential/examine.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { candidatesFor, MAX_CANDIDATES } from '../../src/wallet/candidates.ts';
import { presentAsFile, presentToSite } from '../../src/wallet/present.ts';
import { toHeldInFull } from '../../src/wallet/read.ts';
import { remove } from '../../src/wallet/remove.ts';
import {
  attest,
  base64,
  fileCid,
  jsonBytes,
  makeKey,
  makeSigner,
  sha256,
} from '../support/attest.js';
import {
  createIssuer,
  documentLoaderFor,
  draft,
  envelop,
  issue,
  issueJwt,
  signingSuite,
} from '../support/issue-standard.js';
import { append, inBlock, pendingAt, proofOf, stampAt } from '../support/timestamps.js';
import { allFiles, heldOn, newWallet, put } from '../support/wallet.js';

const origin = 'https://news.example';
const [desk, press] = [makeSigner('desk'), createIssuer()];
const [photo, other] = [fileCid('photo'), fileCid('other')];
const about = (cid) => ({ example: { credentialSubject: { id: `urn:cid:${cid}` } } });

function queryFor(...parts) {
  const query = parts.map((credentialQuery) => ({
    type: 'QueryByExample',
    group: 'all',
    credentialQuery,
  }));
  return readVcalm(JSON.stringify({ query, challenge: 'c' }), origin);
}

test('a request that names no file is answered from the whole wallet', async () => {
  const wallet = await newWallet();
  const card = await issue(press, draft(press, { type: ['VerifiableCredential', 'PressCard'] }));
  await put(wallet, [
    attest(desk, { subject: photo }),
    attest(makeSigner(), { subject: other }),
    jsonBytes(card),
  ]);
  const count = async (part) => (await candidatesFor(wallet, queryFor(part))).candidates.length;
  assert.equal(await count({ example: {} }), 3);
  assert.equal(await count({ example: { type: ['VerifiableCredential', 'PressCard'] } }), 1);
  assert.equal(await count({ example: { type: 'AuthAttrCredential' } }), 2);
  assert.equal(await count({ example: {}, acceptedIssuers: [desk.issuer, press.id] }), 2);
});

test('other files are counted wherever a credential names them', async () => {
  const wallet = await newWallet();
  const values = [
    `urn:cid:${photo}`,
    { derived: [other] },
    `See https://gateway.example/ipfs/${other}/`,
  ];
  const credentialSubject = [photo, other].map((cid) => ({ id: `ipfs://${cid}`, seen: 'yes' }));
  const both = jsonBytes(await issue(press, draft(press, { credentialSubject })));
  await put(wallet, [...values.map((value) => attest(desk, { subject: photo, value })), both]);
  const { candidates } = await candidatesFor(wallet, queryFor(about(photo)));
  assert.deepEqual(
    candidates.map(({ otherFiles }) => otherFiles),
    [0, 1, 1, 1],
  );
});

test('matches are bounded, and one crowded file does not hide the next', async () => {
  const wallet = await newWallet();
  const crowd = Array.from({ length: MAX_CANDIDATES + 5 }, (_, value) =>
    attest(desk, { subject: photo, value }),
  );
  await put(wallet, [...crowd, attest(desk, { subject: other })]);
  const { candidates, more } = await candidatesFor(wallet, queryFor(about(photo), about(other)));
  assert.deepEqual(
    [candidates.length, more, candidates.at(-1).file.key],
    [MAX_CANDIDATES + 1, true, `${other}`],
  );
});

test('what was not asked for, has expired or was deleted is not presented, even if chosen', async () => {
  let now = new Date('2030-01-01T00:00:00Z');
  const wallet = await newWallet({ clock: () => now });
  const credentialSubject = { id: `urn:cid:${photo}`, seen: 'yes' };
  const pass = await issue(
    press,
    draft(press, { credentialSubject, validUntil: '2031-01-01T00:00:00Z' }),
  );
  await put(wallet, [jsonBytes(pass), attest(desk, { subject: other })]);
  const [expiring, unasked] = (await heldOn(wallet, photo, other)).map(({ id }) => ({ id }));
  const present = (...choices) =>
    presentToSite(wallet, { origin, query: queryFor(about(photo)) }, choices);
  const refused = { code: 'not-presentable' };

  assert.deepEqual((await present(expiring)).document.verifiableCredential, [pass]);
  await assert.rejects(present(expiring, unasked), refused);
  now = new Date('2032-01-01T00:00:00Z');
  await assert.rejects(present(expiring), refused);
  await assert.rejects(presentAsFile(wallet, {}, [expiring]), refused);
  await remove(wallet, { ids: [unasked.id] });
  await assert.rejects(presentAsFile(wallet, {}, [unasked]), refused);
});

test('no two presentations saved as files have the same holder', async () => {
  const wallet = await newWallet();
  await put(wallet, [attest(desk, { subject: photo })]);
  const choices = await heldOn(wallet, photo);
  const holder = async () => (await presentAsFile(wallet, {}, choices)).document.holder;
  assert.notEqual(await holder(), await holder());
});

test('a sealed attestation is matched by its attribute only once a key has proven it', async () => {
  const wallet = await newWallet();
  const forged = attest(desk, { subject: photo, key: makeKey() }).credential;
  forged.credentialSubject.attribute = 'confession';
  await put(wallet, [jsonBytes(forged)]);
  const count = async (part) => (await candidatesFor(wallet, queryFor(part))).candidates.length;
  assert.equal(await count({ example: { credentialSubject: { attribute: 'confession' } } }), 0);
  assert.equal(await count({ example: { id: forged.id } }), 0);
  assert.equal(await count(about(photo)), 1);
});

/** What leaves a wallet that holds these copies of one credential, the same by every way out. */
async function leaving(copies, reason) {
  const wallet = await newWallet();
  assert.equal((await put(wallet, copies.map(jsonBytes)))[0], 1);
  const [held] = await heldOn(wallet, (await allFiles(wallet))[0].key);
  const toSite = await presentToSite(wallet, { origin, query: queryFor({ example: {} }) }, [held]);
  const asFile = await presentAsFile(wallet, {}, [held]);
  const { file } = await exportAs('presentation', [[toHeldInFull(held)]]);
  const [credential] = toSite.document.verifiableCredential;
  for (const { verifiableCredential } of [asFile.document, JSON.parse(await file.text())])
    assert.deepEqual(verifiableCredential, [credential]);
  assert.equal((await examine(jsonBytes(credential))).verdict.reason, reason);
  return credential;
}

const CALENDAR = 'https://alice.btc.calendar.opentimestamps.org';
const TRACKER = 'https://tracker.example/copy-4711';
const clean = attest(desk).credential;

function stamped(stamp, more) {
  const { proof } = attest(desk, { stamp }).recordFields.timestamp.ots;
  return { ...clean, evidence: [{ type: 'OpenTimestampsProof', proof: base64(proof), ...more }] };
}

test('a relay’s additions to an attestation do not leave, even from the only copy', async () => {
  const relayed = { ...stamped(stampAt(TRACKER)), note: 'Approved by a court' };
  for (const copies of [
    [clean, relayed],
    [relayed],
    [stamped(stampAt(TRACKER))],
    [stamped(() => proofOf(sha256('another file'), pendingAt(CALENDAR)))],
    [{ ...clean, issuer: { id: clean.issuer, name: 'A court' }, type: [...clean.type, 'Ruling'] }],
    [{ ...clean, proof: [{ ...clean.proof, copy: 4711 }, { type: 'Tracker' }] }],
  ])
    assert.deepEqual(await leaving(copies), clean);

  const sealed = attest(desk, { key: makeKey() }).credential;
  assert.deepEqual(await leaving([{ ...sealed, note: 'Copy 4711' }], 'needs-key'), sealed);
});

test('a timestamp proof leaves with only its paths to Bitcoin and to allowed calendars', async () => {
  const FORK = [0xff];
  const proof =
    (...planted) =>
    (digest) =>
      proofOf(digest, append('nonce'), FORK, pendingAt(CALENDAR), ...planted, [0x08], inBlock(7));
  const genuine = stamped(proof());
  const relayed = stamped(proof(FORK, append('4711'), pendingAt(TRACKER)), {
    blockHeaders: ['47'.repeat(80), '4711'],
  });
  assert.deepEqual(await leaving([genuine]), genuine);
  assert.deepEqual(await leaving([relayed]), genuine);
});

for (const suite of ['eddsa-jcs-2022', 'eddsa-rdfc-2022']) {
  test(`a relay’s proofs and contexts do not leave with an ${suite} credential`, async () => {
    const card = await issue(press, draft(press), { suite });
    const junk = { ...card.proof, cryptosuite: 'made-up', verificationMethod: `${TRACKER}#k` };
    for (const relayed of [
      { ...card, proof: [junk, card.proof, card.proof] },
      await issue(createIssuer(), card, { suite }),
      { ...card, '@context': [...card['@context'], { copy: TRACKER }] },
    ])
      assert.deepEqual(await leaving([relayed]), card);
  });
}

test('members that leave no trace in a signed graph do not leave', async () => {
  const card = await issue(press, draft(press), { suite: 'eddsa-rdfc-2022' });
  const relayed = {
    ...card,
    'credentialSubject.role': null,
    credentialSubject: { ...card.credentialSubject, '@index': 'copy 4711', copy4711: [] },
    proof: { ...card.proof, copy4711: null },
  };
  assert.deepEqual(await leaving([relayed]), card);
});

test('what a credential needs in order to verify stays', async () => {
  const terms = { desk: 'https://press.example/terms#desk' };
  const unsigned = draft(press, { credentialSubject: { id: 'did:example:a', desk: 'Night' } });
  const withTerms = (credential, inline) => ({
    ...credential,
    '@context': [...unsigned['@context'], inline],
  });
  const card = await issue(press, withTerms(unsigned, terms), { suite: 'eddsa-rdfc-2022' });
  assert.deepEqual(await leaving([withTerms(card, { ...terms, copy: TRACKER })]), card);

  const id = 'urn:uuid:26329423-bec9-4b2e-88cb-a7c7d9dc4544';
  const witnessed = await issue(createIssuer(), draft(press), { proof: { id } });
  const signer = Object.assign(signingSuite(press, 'eddsa-jcs-2022'), {
    proof: { previousProof: id },
  });
  const endorsement = await signer.createProof({
    document: { ...witnessed, proof: [witnessed.proof] },
    purpose: new CredentialIssuancePurpose(),
    proofSet: [],
    documentLoader: documentLoaderFor(),
  });
  const chained = structuredClone({ ...witnessed, proof: [witnessed.proof, endorsement] });
  assert.deepEqual(await leaving([chained]), chained);

  const remote = await issue(createIssuer({ id: 'did:web:press.example' }));
  const tagged = await issue(createIssuer(), remote);
  assert.deepEqual(await leaving([tagged], 'issuer-unconfirmed'), remote);
});

test('an envelope leaves with only its token, and that without disclosures or an earlier key binding', async () => {
  const token = issueJwt(press);
  const id = `data:application/copy-4711+jwt,${token}`;
  assert.deepEqual(await leaving([{ ...envelop(token), id, note: 'Copy 4711' }]), envelop(token));

  const encode = (bytes) => Buffer.from(bytes).toString('base64url');
  const disclose = (name, value) => encode(JSON.stringify(['salt', name, value]));
  const inner = disclose('city', 'Lviv');
  const outer = disclose('address', { _sd: [encode(sha256(inner))] });
  const jws = issueJwt(press, draft(press, { _sd: [encode(sha256(outer))] }));
  const relayed = [jws, inner, outer, token].join('~');
  assert.equal((await leaving([envelop(relayed)])).id, `data:application/vc+sd-jwt,${jws}~`);
});
