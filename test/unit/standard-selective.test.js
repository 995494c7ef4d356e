import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { decode, encode } from 'cborg';
import * as jsonLd from '../../src/credential/formats/w3c/json-ld/index.ts';
import { signedOnly } from '../../src/credential/signed-only.ts';
import { buildPresentation } from '../../src/presentation/build.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { presentAsFile } from '../../src/wallet/present.ts';
import { preview, save } from '../../src/wallet/save.ts';
import { fileCid, jsonBytes } from '../support/attest.js';
import {
  createSelectiveIssuer,
  deriveWithPeer,
  isAcceptedByPeer,
  issueBase,
  SELECTIVE_SUITES,
} from '../support/issue-selective.js';
import {
  createIssuer,
  draft,
  EXAMPLES,
  fetchFrom,
  issue,
  statusEntry,
  V1,
  V2,
} from '../support/issue-standard.js';
import {
  claimsIn,
  edited,
  expectReason,
  expectVerified,
  judge,
  NOW,
  warningIn,
} from '../support/judge-standard.js';
import { heldOn, newWallet, put } from '../support/wallet.js';

// The suites differ only in their cryptography, so the quick one stands for both where it can.
const ecdsa = await createSelectiveIssuer('ecdsa-sd-2023');
const bbs = await createSelectiveIssuer('bbs-2023');
const issuers = { 'ecdsa-sd-2023': ecdsa, 'bbs-2023': bbs };

const subject = (...path) => ['credentialSubject', ...path];
const present = (credential, reveal, options) =>
  signedOnly(credential, { now: NOW, reveal, ...options });
const disclosableOf = async (base, options) => (await judge(base, options)).disclosable();
const byPath = (claims) => Object.fromEntries(claims.map((c) => [c.path.join('.'), c.value]));
const refused = { code: 'not-presentable' };

function card(issuer, members) {
  const credentialSubject = {
    name: 'Amara',
    employer: { id: 'https://courier.example/', type: 'Newsroom', city: 'Lviv', desk: 'Night' },
  };
  const { id: _, ...anonymous } = draft(issuer, { credentialSubject });
  return { ...anonymous, ...members };
}

/** A copy whose proof's items `change` has had its way with. */
function withItems(credential, change) {
  const bytes = Buffer.from(credential.proof.proofValue.slice(1), 'base64url');
  const [header, items] = [bytes.subarray(0, 3), decode(bytes.subarray(3), { useMaps: true })];
  change(items, header);
  const proofValue = `u${Buffer.concat([header, encode(items)]).toString('base64url')}`;
  return { ...credential, proof: { ...credential.proof, proofValue } };
}

for (const suite of SELECTIVE_SUITES) {
  describe(suite, async () => {
    const issuer = issuers[suite];
    const base = await issueBase(issuer, card(issuer));

    test('a chosen claim leaves with the node that it lies in, and the peer accepts it', async () => {
      const { optional, mandatory, isLinkable } = await disclosableOf(base);
      assert.deepEqual(byPath(optional), {
        'credentialSubject.name': 'Amara',
        'credentialSubject.employer': { id: 'https://courier.example/', type: 'Newsroom' },
        'credentialSubject.employer.city': 'Lviv',
        'credentialSubject.employer.desk': 'Night',
      });
      assert.deepEqual(Object.keys(byPath(mandatory)), ['type', 'issuer', 'validFrom']);
      assert.equal(isLinkable, suite === 'ecdsa-sd-2023');

      const { credential, examination } = await present(base, [subject('employer', 'city')]);
      assert.deepEqual(credential.credentialSubject, {
        employer: { id: 'https://courier.example/', type: 'Newsroom', city: 'Lviv' },
      });
      assert.equal(examination.verdict.status, 'verified');
      assert.equal(examination.details.isSelective, undefined);
      assert.equal(examination.disclosable, undefined);
      assert.ok(await isAcceptedByPeer(credential));
      assert.deepEqual((await present(credential, [subject('name')])).credential, credential);
    });

    test('with nothing chosen and nothing mandatory, a copy says only who issued what', async () => {
      const bare = await issueBase(issuer, card(issuer), { mandatory: [] });
      const { credential, examination } = await present(bare);
      const { proof: _, ...document } = credential;
      assert.deepEqual(document, {
        '@context': [V2, EXAMPLES],
        type: ['VerifiableCredential', 'PressCard'],
        issuer: issuer.id,
        credentialSubject: {},
      });
      assert.equal(examination.verdict.status, 'verified');
      assert.ok(await isAcceptedByPeer(credential));
    });

    test('a changed proof, or a mandatory pointer that was dropped, is a bad signature', async () => {
      const { proofValue } = base.proof;
      for (const forged of [
        withItems(base, (items) => items[4].pop()),
        withItems(base, (items) => items[4].push('/nowhere')),
        withItems(base, (items) => (items[4] = [7])),
        edited(base, ({ proof }) => (proof.proofValue = proofValue.slice(0, 60))),
        edited(base, ({ proof }) => (proof.proofValue = 'z3')),
        edited(base, ({ proof }) => (proof.created = '2020-01-01T00:00:00Z')),
        edited(base, ({ credentialSubject }) => (credentialSubject.role = 'Editor')),
      ]) {
        assert.deepEqual((await expectReason(forged, 'bad-signature')).verdict.claims, []);
      }
    });
  });
}

test('BBS is linkable once an identifier must leave', async () => {
  const credentialStatus = statusEntry('https://press.example/status', 7);
  const isLinkable = async (members, mandatory = []) => {
    const unsigned = card(bbs, { credentialSubject: { name: 'Amara' }, ...members });
    return (await disclosableOf(await issueBase(bbs, unsigned, { mandatory }))).isLinkable;
  };
  assert.equal(await isLinkable({ id: 'urn:uuid:1' }), true);
  assert.equal(await isLinkable({ credentialSubject: { id: 'did:example:amara' } }), true);
  assert.equal(await isLinkable({ credentialStatus }, ['/credentialStatus/type']), true);
  assert.equal(await isLinkable({ credentialStatus }), true);
  assert.equal(await isLinkable({}), false);
});

test('a copy always says when it expires and where it can be revoked', async () => {
  const credentialStatus = statusEntry('https://press.example/status', 7);
  const validUntil = '2099-01-01T00:00:00Z';
  for (const issuer of [ecdsa, bbs]) {
    const base = await issueBase(issuer, card(issuer, { validUntil, credentialStatus }));
    const { mandatory } = await disclosableOf(base);
    assert.equal(byPath(mandatory).validUntil, validUntil);
    assert.deepEqual(byPath(mandatory).credentialStatus, credentialStatus);
    const { credential, examination } = await present(base);
    assert.equal(credential.validUntil, validUntil);
    assert.deepEqual(credential.credentialStatus, credentialStatus);
    assert.equal(examination.verdict.reason, 'revocation-unknown');
    assert.ok(await isAcceptedByPeer(credential));
  }
  const status = { status_list: { idx: 7, uri: 'https://press.example/list' } };
  const listed = await present(await issueBase(ecdsa, card(ecdsa, { status })));
  assert.deepEqual(listed.credential.status, status);
});

test('the ids and types on the way to a mandatory claim are mandatory', async () => {
  const issuer = { id: ecdsa.id, name: 'Press Council' };
  const base = await issueBase(ecdsa, card(ecdsa, { id: 'urn:uuid:1', issuer }), {
    mandatory: ['/credentialSubject/employer/desk'],
  });
  assert.deepEqual(byPath((await disclosableOf(base)).mandatory), {
    id: 'urn:uuid:1',
    type: ['VerifiableCredential', 'PressCard'],
    'issuer.id': ecdsa.id,
    'credentialSubject.employer.id': 'https://courier.example/',
    'credentialSubject.employer.type': 'Newsroom',
    'credentialSubject.employer.desk': 'Night',
  });
  const { credential } = await present(base);
  assert.deepEqual(credential.issuer, { id: ecdsa.id });
  assert.doesNotMatch(JSON.stringify(credential), /Amara|Lviv|Council|validFrom/);
});

test('literals, embedded graphs and shared nodes come through whole', async () => {
  const XSD = 'http://www.w3.org/2001/XMLSchema#';
  const FIELD = 'https://field.example/v1';
  const terms = {
    '@vocab': `${FIELD}#`,
    raw: { '@type': '@json' },
    age: { '@type': `${XSD}integer` },
    motto: { '@container': '@language' },
    quoted: { '@container': '@graph' },
  };
  const contexts = { [FIELD]: { '@context': terms } };
  const credentialSubject = {
    id: 'did:example:amara',
    raw: { a: [{ b: 1 }, { b: [2] }], c: null },
    age: 38,
    height: 1.7,
    seen: { '@value': '2024-01-01', '@type': `${XSD}date` },
    motto: { en: 'Check', uk: 'Перевір' },
    quoted: { says: 'so' },
    beats: ['shipping'],
    mentor: { id: ecdsa.id, since: 2019 },
  };
  const issuer = { id: ecdsa.id, name: 'Press Council' };
  const unsigned = card(ecdsa, { '@context': [V2, FIELD], issuer, credentialSubject });
  const mandatory = ['/issuer', '/credentialSubject/raw'];
  const base = await issueBase(ecdsa, unsigned, { contexts, mandatory });
  const original = await expectVerified(base, { contexts });
  const { optional } = await original.disclosable();
  assert.deepEqual(byPath(optional)['credentialSubject.mentor'], issuer);

  for (const { path } of optional) {
    const { credential } = await present(base, [path], { contexts });
    assert.ok(await isAcceptedByPeer(credential, { contexts }), path.join('.'));
  }
  const all = optional.map(({ path }) => path);
  const { credential, examination } = await present(base, all, { contexts });
  assert.deepEqual(examination.matchable(), original.matchable());
  for (const name of ['raw', 'age', 'height', 'motto', 'beats'])
    assert.deepEqual(credential.credentialSubject[name], credentialSubject[name]);
});

// The peer cannot sign a list, so this stops short of a proof.
test('an ordered list is one claim', async () => {
  const route = { '@list': ['Lviv', { stop: 'Rivne' }, 'Lviv'] };
  const written = draft(ecdsa, { credentialSubject: { route, other: { '@list': ['Odesa'] } } });
  const { quads } = await jsonLd.canonicalGraph(written, 'SHA-256', {});
  const lines = await jsonLd.linesAt(written, ['/credentialSubject/route'], {});
  const selected = quads.filter((quad) => lines.has(jsonLd.lineOf(quad)));
  const excerpt = await jsonLd.excerpt(selected, written.id, written, {});
  assert.deepEqual(excerpt.credentialSubject, { route });

  const { parts } = await jsonLd.signedParts(quads, written, {});
  const list = parts.flatMap((part) => part.parts ?? []).find(({ name }) => name === 'route');
  assert.equal(list.parts, undefined);
  const beyond = selected.filter((quad) => !list.quads.includes(quad));
  assert.deepEqual(new Set(beyond.map(({ subject }) => subject.value)), new Set([written.id]));
});

test('it verifies where WebCrypto takes no compressed point', async (t) => {
  const base = await issueBase(ecdsa, card(ecdsa));
  const importKey = crypto.subtle.importKey.bind(crypto.subtle);
  const { mock } = t.mock.method(crypto.subtle, 'importKey', (format, point, ...rest) =>
    point.length === 33 ? Promise.reject(new Error('No')) : importKey(format, point, ...rest),
  );
  await expectVerified(base);
  assert.ok(mock.calls.some(({ arguments: [, point] }) => point.length === 65));
});

test('data model 1.1 keeps its date of issue', async () => {
  const { validFrom: issuanceDate, ...rest } = card(ecdsa);
  const context = [V1, 'https://w3id.org/security/data-integrity/v2', EXAMPLES];
  const unsigned = { ...rest, '@context': context, issuanceDate };
  const { credential } = await present(await issueBase(ecdsa, unsigned, { mandatory: [] }));
  assert.equal(credential.issuanceDate, issuanceDate);
  await expectVerified(credential);
});

test('only signed claims are shown, under either kind of proof', async () => {
  const base = await issueBase(ecdsa, card(ecdsa));
  const derived = await deriveWithPeer(base, ['/credentialSubject']);
  const [CITY, DESK] = ['city', 'desk'].map(
    (t) => `https://www.w3.org/ns/credentials/examples#${t}`,
  );
  for (const credential of [base, derived]) {
    const swapped = edited(credential, (copy) => {
      copy['@context'].push({ city: DESK, desk: CITY });
      Object.assign(copy.credentialSubject.employer, { city: 'Night', desk: 'Lviv' });
    });
    const examination = await expectVerified(swapped);
    assert.equal(claimsIn(examination).employer.city, 'Lviv');
    assert.ok(warningIn(examination, 'inline-context'));

    const marked = edited(credential, (copy) => (copy.credentialSubject['@index'] = 'Planted'));
    assert.deepEqual((await expectVerified(marked)).verdict.unsigned, ['credentialSubject.@index']);
    assert.doesNotMatch(JSON.stringify((await present(marked)).credential), /Planted/);

    const hidden = edited(credential, (copy) => {
      copy['@context'].push({ role: null });
      copy.credentialSubject.role = 'Editor';
    });
    await expectReason(hidden, 'unsafe-context');
    await expectReason({ ...credential, '@context': [V2] }, 'undefined-term');
  }
});

test('a holder cannot show one signed node as two', async () => {
  const credentialSubject = { id: 'did:example:amara', job: { outlet: 'Courier', role: 'Intern' } };
  const base = await issueBase(ecdsa, draft(ecdsa, { credentialSubject }), { mandatory: [] });
  const split = edited(await deriveWithPeer(base, ['/issuer', '/credentialSubject']), (copy) => {
    copy.credentialSubject.job = [{ outlet: 'Courier' }, { role: 'Intern' }];
  });
  // Both nodes get the one label, and the link to it, which sorts first, its signature twice.
  const forged = withItems(split, ([, , signatures, labels]) => {
    labels.set(1, labels.get(0));
    signatures.unshift(signatures[0]);
  });
  assert.ok(await isAcceptedByPeer(forged), 'every signature in it holds');
  await expectReason(forged, 'bad-signature');
});

describe('a base proof never leaves', () => {
  const whole = { suite: 'ecdsa-jcs-2019' };
  const expectDerived = ({ credential }) => {
    assert.match(credential.proof.proofValue, /^u2V0[BD]/);
    assert.doesNotMatch(JSON.stringify(credential), /Amara/);
  };

  test('beside the issuer’s proof of the whole, in either order', async () => {
    const both = await issue(ecdsa, await issueBase(ecdsa, card(ecdsa)), whole);
    for (const credential of [both, { ...both, proof: both.proof.toReversed() }]) {
      const { securing } = await expectVerified(credential);
      assert.deepEqual(securing(), [{ type: 'DataIntegrityProof', cryptosuite: 'ecdsa-sd-2023' }]);
      expectDerived(await present(credential));
    }
  });

  test('beside a stranger’s proof, or one that is not supported', async () => {
    const base = await issueBase(ecdsa, card(ecdsa));
    expectDerived(await present(await issue(createIssuer(), base)));
    expectDerived(await present({ ...base, proof: [{ type: 'Other' }, base.proof] }));
  });

  test('a stranger’s base proof is dropped, and hides nothing', async () => {
    const issuer = createIssuer();
    const signed = await issue(issuer, card(issuer));
    const added = await issueBase(ecdsa, signed);
    assert.equal((await expectVerified(added)).details.isSelective, undefined);
    assert.deepEqual((await present(added)).credential, signed);
  });

  test('of two base proofs, the one that cannot be linked is used', async () => {
    const id = 'did:web:press.example';
    const pair = await Promise.all(SELECTIVE_SUITES.map((s) => createSelectiveIssuer(s, { id })));
    const methods = pair.map(({ document }, at) => ({
      ...document.verificationMethod[0],
      id: (pair[at].signer.id = `${id}#${at}`),
    }));
    const fetch = fetchFrom({
      'https://press.example/.well-known/did.json': { id, assertionMethod: methods },
    });
    const both = await issueBase(pair[1], await issueBase(pair[0], card({ id })));
    const derived = await present(both, [], { fetch });
    assert.equal(derived.credential.proof.cryptosuite, 'bbs-2023');
    assert.equal(derived.examination.verdict.status, 'verified');

    // Without the issuer's keys, nothing says that it holds.
    const { details, disclosable } = await expectReason(both, 'issuer-unconfirmed');
    assert.equal(details.isSelective, true);
    assert.equal(disclosable, undefined);
    await assert.rejects(present(both), { ...refused, message: /check it online/ });
  });

  test('while its status or its signer’s owner is unknown, it is derived', async () => {
    const credentialStatus = statusEntry('https://press.example/status', 7);
    const listed = await issueBase(ecdsa, card(ecdsa, { credentialStatus }));
    await expectReason(listed, 'revocation-unknown');
    expectDerived(await present(listed));
    const { credential } = await present(listed, [['credentialStatus']]);
    assert.deepEqual(credential.credentialStatus, credentialStatus);

    const unowned = await issueBase(ecdsa, card({ id: 'https://press.example/' }));
    await expectReason(unowned, 'issuer-unconfirmed');
    expectDerived(await present(unowned));
  });

  test('without its context it is refused, even beside a proof that needs none', async () => {
    const FIELD = 'https://field.example/v1';
    const contexts = { [FIELD]: { '@context': { '@vocab': `${FIELD}#` } } };
    const base = await issueBase(ecdsa, card(ecdsa, { '@context': [V2, FIELD] }), { contexts });
    for (const credential of [base, await issue(ecdsa, base, { ...whole, contexts })]) {
      await expectReason(credential, 'unknown-context');
      await assert.rejects(present(credential), { ...refused, message: /add that context/ });
    }
  });

  test('with a feature or under a name that is not supported, it is refused', async () => {
    const base = await issueBase(bbs, card(bbs));
    for (const credential of [
      withItems(base, (_, header) => (header[2] = 0x04)),
      edited(base, ({ proof }) => (proof.cryptosuite = 'bbs-2099')),
    ]) {
      assert.equal((await expectReason(credential, 'unsupported-proof')).details.isSelective, true);
      await assert.rejects(present(credential), refused);
    }
  });
});

test('the work that a BBS proof can ask for is bounded', async () => {
  const derived = (await present(await issueBase(bbs, card(bbs)))).credential;
  const hiding = (count) =>
    withItems(derived, (items) => (items[0] = new Uint8Array(272 + 32 * count)));
  await expectReason(hiding(257), 'too-large', { message: /256/ });
  const many = { ...derived, proof: Array(8).fill(hiding(60).proof) };
  await expectReason(many, 'too-large', { message: /more work/ });
});

test('BBS work is bounded across a presentation and a page, but not in the user’s own files', async () => {
  const derived = (await present(await issueBase(bbs, card(bbs)))).credential;
  const many = Array(100).fill(derived);
  const expectCutShort = (verdicts) => {
    const refused = verdicts.filter(({ status }) => status !== 'verified');
    assert.ok(refused.length > 0 && refused.length < 50, `${refused.length} were refused`);
    for (const { message } of refused) assert.match(message, /more BBS proofs/);
  };
  const audience = { challenge: 'c', domain: 'https://news.example' };
  const signing = { seed: new Uint8Array(32).fill(1), now: NOW };
  const presentation = await buildPresentation(many, audience, signing);
  expectCutShort((await verifyPresentation(presentation, audience)).credentials);

  const credentials = many.map(jsonBytes);
  expectCutShort((await preview(undefined, credentials)).map(({ verdict }) => verdict));
  const wallet = await newWallet();
  const rejectedVia = async (via) =>
    (await save(wallet, [{ credentials, capture: { via, at: NOW.toISOString() } }])).rejected;
  expectCutShort((await rejectedVia('page')).map(({ verdict }) => verdict));
  expectCutShort((await rejectedVia('site')).map(({ verdict }) => verdict));
  assert.deepEqual(await rejectedVia('import'), []);
});

test('a BBS proof is checked once, however often it is judged', async (t) => {
  const base = await issueBase(bbs, card(bbs, { id: 'urn:example:never-seen' }));
  // Each check first lets its thread take other work, through a channel of its own.
  const Channel = MessageChannel;
  const channels = (globalThis.MessageChannel = t.mock.fn(Channel));
  t.after(() => (globalThis.MessageChannel = Channel));
  await Promise.all([expectVerified(base), expectVerified(base)]);
  await expectVerified(base);
  assert.equal(channels.mock.callCount(), 1);
});

test('a selective proof does not authenticate a holder', async () => {
  const audience = { challenge: 'c', domain: 'https://news.example' };
  const unsigned = { '@context': [V2], type: ['VerifiablePresentation'], holder: ecdsa.id };
  const base = await issueBase(ecdsa, unsigned, { mandatory: ['/holder'], proof: audience });
  const { reason } = await verifyPresentation(JSON.stringify(base), audience);
  assert.equal(reason, 'unsupported-proof');
});

test('a wallet holds an original beside its copies, and shares only copies', async () => {
  const cid = fileCid('photo');
  const credentialSubject = { id: `urn:cid:${cid}`, place: 'Lviv', source: 'Amara' };
  const base = await issueBase(ecdsa, draft(ecdsa, { credentialSubject }));
  const copies = await Promise.all(
    ['/credentialSubject', '/credentialSubject/place'].map((at) => deriveWithPeer(base, [at])),
  );
  const wallet = await newWallet();
  await put(wallet, [copies[0], base, copies[1]].map(jsonBytes));
  const held = await heldOn(wallet, cid);
  assert.equal(held.length, 3);

  const { id } = held.find(({ examination }) => examination.details.isSelective);
  const { document } = await presentAsFile(wallet, {}, [{ id, reveal: [subject('place')] }]);
  assert.deepEqual(document.verifiableCredential, [copies[1]]);
});
