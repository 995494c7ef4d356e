// Standard credentials from text to verdict, in the built library and beside @digitalbazaar/vc.
// SD-JWTs stand beside @sd-jwt/sd-jwt-vc.
import assert from 'node:assert/strict';
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { createVerifyCryptosuite as ecdsaJcs } from '@digitalbazaar/ecdsa-jcs-2019-cryptosuite';
import { cryptosuite as ecdsaRdfc } from '@digitalbazaar/ecdsa-rdfc-2019-cryptosuite';
import { Ed25519Signature2020 } from '@digitalbazaar/ed25519-signature-2020';
import { createVerifyCryptosuite as eddsaJcs } from '@digitalbazaar/eddsa-jcs-2022-cryptosuite';
import { cryptosuite as eddsaRdfc } from '@digitalbazaar/eddsa-rdfc-2022-cryptosuite';
import * as vc from '@digitalbazaar/vc';
import { SDJwtVcInstance } from '@sd-jwt/sd-jwt-vc';
import { buildForNode } from '../../scripts/build/node.js';
import { createIssuer, documentLoaderFor, draft, issue } from '../support/issue-standard.js';
import {
  createSelectiveIssuer,
  deriveWithPeer,
  issueBase,
  verifyingSuite,
} from '../support/issue-selective.js';
import { hasher, issueCard } from '../support/issue-sd-jwt.js';

const ROUNDS = 6;
const integrity = (cryptosuite) => new DataIntegrityProof({ cryptosuite });
const SUITES = [
  ['eddsa-jcs-2022', 'Ed25519', integrity(eddsaJcs()), 2],
  ['ecdsa-jcs-2019', 'P-256', integrity(ecdsaJcs()), 2],
  ['eddsa-rdfc-2022', 'Ed25519', integrity(eddsaRdfc), 1],
  ['ecdsa-rdfc-2019', 'P-256', integrity(ecdsaRdfc), 1],
  ['Ed25519Signature2020', 'Ed25519', new Ed25519Signature2020(), 1],
];

/** With the size of a batch. The peer verifies only derived proofs. */
const SELECTIVE_SUITES = [
  ['ecdsa-sd-2023', 40],
  ['bbs-2023', 2],
];
const SELECTIVE_TARGET = 0.9;

/** The library gets the issuer's documents ready-made, and may cache every context. */
function referenceLoader({ id, keyId, document }, suiteName) {
  const [method] = document.verificationMethod;
  const key =
    suiteName === 'Ed25519Signature2020'
      ? {
          ...method,
          '@context': Ed25519Signature2020.CONTEXT_URL,
          type: 'Ed25519VerificationKey2020',
        }
      : { ...method, '@context': 'https://w3id.org/security/multikey/v1' };
  const load = documentLoaderFor({ [id]: document, [keyId]: key });
  return async (url) => ({ ...(await load(url)), tag: 'static' });
}

async function issueBatch(issuer, sign, length) {
  const texts = [];
  for (let index = 0; index < length; index++) {
    const credentialSubject = {
      id: `did:example:reporter-${index}`,
      name: `Reporter ${index}`,
      role: 'Photographer',
      employer: { type: 'Newsroom', name: 'Example Press' },
    };
    const unsigned = draft(issuer, { name: 'Press card', credentialSubject });
    texts.push(JSON.stringify(await sign(unsigned)));
  }
  return texts;
}

/** `together` is how an import or a presentation is checked; `singly` waits for each verdict. */
const MODES = {
  together: (texts, isVerified) => Promise.all(texts.map(isVerified)),
  async singly(texts, isVerified) {
    const results = [];
    for (const text of texts) results.push(await isVerified(text));
    return results;
  },
};

/** Each side's best rate, as they take turns on the same credentials. */
async function bestRates(batches, mode, sides) {
  const rates = sides.map(() => 0);
  for (const texts of batches) {
    for (const [side, isVerified] of sides.entries()) {
      const start = performance.now();
      assert.ok((await mode(texts, isVerified)).every(Boolean));
      rates[side] = Math.max(rates[side], (1000 * texts.length) / (performance.now() - start));
    }
  }
  return rates;
}

const algorithmFor = (type) =>
  type === 'Ed25519' ? { name: type } : { name: 'ECDSA', namedCurve: type, hash: 'SHA-256' };

/** The most that any verifier built on WebCrypto could reach: the signature, and nothing else. */
async function bareSignatureCheck(type) {
  const algorithm = algorithmFor(type);
  const keys = await crypto.subtle.generateKey(algorithm, false, ['sign', 'verify']);
  const message = new Uint8Array(64);
  const signature = await crypto.subtle.sign(algorithm, keys.privateKey, message);
  return () => crypto.subtle.verify(algorithm, keys.publicKey, signature, message);
}

function bothSides(verify, suite, documentLoader) {
  return [
    async (text) => (await verify(text))[0].status === 'verified',
    async (text) =>
      (await vc.verifyCredential({ credential: JSON.parse(text), suite, documentLoader })).verified,
  ];
}

function rowOf([wallet, reference, bare], target) {
  const rounded = (rate) => Number(rate.toFixed(rate < 100 ? 1 : 0));
  return {
    'wallet /s': rounded(wallet),
    'peer /s': rounded(reference),
    ratio: Number((wallet / reference).toFixed(2)),
    target,
    ...(bare && { 'limit (bare WebCrypto)': Number((bare / reference).toFixed(2)) }),
  };
}

/** No credential is checked twice, since the wallet remembers the result of a BBS check. */
async function selectiveRows(verify, small) {
  const rows = {};
  for (const [name, size] of SELECTIVE_SUITES) {
    const issuer = await createSelectiveIssuer(name);
    const sides = bothSides(verify, verifyingSuite(name), referenceLoader(issuer, name));
    const derive = async (card) =>
      deriveWithPeer(await issueBase(issuer, card), ['/credentialSubject/employer']);
    for (const [modeName, mode] of Object.entries(MODES)) {
      const batches = [];
      while (batches.length < (small ? ROUNDS : 2 * ROUNDS))
        batches.push(await issueBatch(issuer, derive, size));
      rows[`${name}, ${modeName}`] = rowOf(await bestRates(batches, mode, sides), SELECTIVE_TARGET);
    }
  }
  return rows;
}

/** The peer leaves keys and hashes to its caller: it gets the key imported, and Node's own hash. */
async function sdJwtPeer({ type, jwk }) {
  const algorithm = algorithmFor(type);
  const key = await crypto.subtle.importKey('jwk', jwk, algorithm, false, ['verify']);
  const verifier = (data, signature) =>
    crypto.subtle.verify(algorithm, key, Buffer.from(signature, 'base64url'), Buffer.from(data));
  const peer = new SDJwtVcInstance({ hasher, verifier });
  return async (text) => (await peer.verify(text)).payload.outlet !== undefined;
}

async function sdJwtRows(verify, small) {
  const rows = {};
  for (const type of ['P-256', 'Ed25519']) {
    const issuer = createIssuer({ type });
    const sides = [
      async (text) => (await verify(text))[0].status === 'verified',
      await sdJwtPeer(issuer),
      await bareSignatureCheck(type),
    ];
    const issueOne = () => issueCard(issuer, { holder: createIssuer({ type }) });
    const batches = [];
    while (batches.length < (small ? ROUNDS : 4 * ROUNDS))
      batches.push(await Promise.all(Array.from({ length: 100 }, issueOne)));
    for (const [modeName, mode] of Object.entries(MODES)) {
      if (!small) await bestRates(batches, mode, sides);
      const rates = await bestRates(batches, mode, sides);
      rows[`sd-jwt ${issuer.alg}, ${modeName}`] = rowOf(rates, SELECTIVE_TARGET);
    }
  }
  return rows;
}

export async function run({ small }) {
  await buildForNode();
  const { verify } = await import('../../dist/lib/index.js');
  const rows = {};
  for (const [name, type, suite, target] of SUITES) {
    const issuer = createIssuer({ type });
    const documentLoader = referenceLoader(issuer, name);
    const sides = [...bothSides(verify, suite, documentLoader), await bareSignatureCheck(type)];
    const batches = [];
    while (batches.length < (small ? ROUNDS : 4 * ROUNDS))
      batches.push(await issueBatch(issuer, (card) => issue(issuer, card, { suite: name }), 100));

    for (const [modeName, mode] of Object.entries(MODES)) {
      // A first pass lets the engine compile both sides.
      if (!small) await bestRates(batches, mode, sides);
      rows[`${name}, ${modeName}`] = rowOf(await bestRates(batches, mode, sides), target);
    }
  }
  console.table({
    ...rows,
    ...(await sdJwtRows(verify, small)),
    ...(await selectiveRows(verify, small)),
  });
}
