// The chain check beside pkijs's whole engine. A gap that pkijs closes fails here, and its code can go.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { CertificateChainValidationEngine } from 'pkijs';
import { engine, readCertificate } from '../../src/credential/keys/certificates/certificate.ts';
import { checkChain } from '../../src/credential/keys/certificates/chain.ts';
import { certify, DOMAIN, extension, makeKeys, PURPOSES, STAMPED_AT } from '../support/pki.js';

const read = ({ bytes }) => readCertificate(new Uint8Array(bytes));
const authority = (name, more, issuer) => certify({ name, isAuthority: true, ...more }, issuer);
const site = (more, issuer) =>
  certify({ name: DOMAIN, dnsNames: [DOMAIN], purposes: [PURPOSES.server], ...more }, issuer);

function chainOf(change = {}) {
  const root = authority('Root', change.root);
  const middle = authority('Issuer', change.middle, root);
  return { root, offered: [middle], leaf: site(change.leaf, { ...middle, ...change.leafIssuer }) };
}

async function ours({ root, offered, leaf }, terms = { at: STAMPED_AT }) {
  const roots = [
    { name: 'Root', purposes: ['domain'], certificate: root.bytes.toString('base64') },
  ];
  const options = { offered: offered.map(read), roots, purpose: 'domain', ...terms };
  return (await checkChain(read(leaf), options)).problem?.code ?? 'valid';
}

function pkijsFor({ root, offered, leaf }) {
  return new CertificateChainValidationEngine({
    trustedCerts: [read(root).parsed],
    certs: [...offered, leaf].map((cert) => read(cert).parsed),
    checkDate: STAMPED_AT,
  });
}
const pkijsAccepts = async (chain) => (await pkijsFor(chain).verify({}, engine)).result;

/** Its permitted subtrees are one DNS name. */
function permitOnly(name) {
  const wrap = (tag, body) => Buffer.concat([Buffer.of(tag, body.length), body]);
  return extension(
    '2.5.29.30',
    [0x82, 0x30, 0xa0, 0x30].reduce((body, tag) => wrap(tag, body), Buffer.from(name)),
  );
}

describe('agrees with pkijs', () => {
  const requireExplicitPolicy = Buffer.from('300c0603551d2404053003800100', 'hex');
  for (const [name, change, code] of [
    ['a sound chain', {}, 'valid'],
    ['a forged leaf', { leafIssuer: { keys: makeKeys() } }, 'forged-certificate'],
    ['an expired issuer', { middle: { until: '2024-02-01' } }, 'outside-validity'],
    ['an issuer that is no authority', { middle: { isAuthority: false } }, 'not-an-authority'],
    [
      'a missing policy',
      { middle: { extensions: [requireExplicitPolicy] } },
      'unknown-restriction',
    ],
  ]) {
    test(name, async () => {
      const chain = chainOf(change);
      assert.deepEqual([await ours(chain), await pkijsAccepts(chain)], [code, code === 'valid']);
    });
  }
});

describe('refuses what pkijs lets pass', () => {
  const outsideConstraints = {
    middle: { extensions: [permitOnly('other.example')] },
    leaf: { dnsNames: ['other.example', DOMAIN] },
  };
  for (const [name, change, code] of [
    ['a leaf for email', { leaf: { purposes: [PURPOSES.email] } }, 'wrong-purpose'],
    ['an issuer for email', { middle: { purposes: [PURPOSES.email] } }, 'wrong-purpose'],
    ['a path that is too long', { root: { pathLength: 0 } }, 'chain-too-long'],
    ['SHA-1', { leaf: { hash: 'sha1' } }, 'unsupported-algorithm'],
    ['an unknown extension', { leaf: { extensions: [extension('1.2.3')] } }, 'unknown-restriction'],
    ['one name of two that is not permitted', outsideConstraints, 'unknown-restriction'],
  ]) {
    test(name, async () => {
      const chain = chainOf(change);
      assert.deepEqual([await ours(chain), await pkijsAccepts(chain)], [code, true]);
    });
  }
});

describe('the search', () => {
  test('passes a dead end at which pkijs gives up', async () => {
    const chain = chainOf();
    const [{ keys }] = chain.offered;
    chain.offered.unshift(authority('Issuer', { keys }, authority('Another root')));
    assert.deepEqual([await ours(chain), await pkijsAccepts(chain)], ['valid', false]);
  });

  test('leaves a cycle in which pkijs goes round', async () => {
    const [a, b] = ['A', 'B'].map((name) => ({ name, keys: makeKeys() }));
    const offered = [authority('A', a, b), authority('B', b, a)];
    const chain = { root: authority('Root'), offered, leaf: site({}, a) };
    assert.equal(await ours(chain), 'unknown-root');

    const pkijs = pkijsFor(chain);
    let steps = 0;
    pkijs.findIssuer = (...all) => (++steps < 50 ? pkijs.defaultFindIssuer(...all) : []);
    await pkijs.verify({}, engine);
    assert.equal(steps, 50);
  });

  test('accuses no certificate of its dates without a proven time', async () => {
    assert.equal(await ours(chainOf(), { at: undefined }), 'valid');
    const reissued = chainOf({ root: { from: '2025-01-01', until: '2030-01-01' } });
    assert.equal(await ours(reissued, { at: undefined }), 'unproven-time');
  });
});
