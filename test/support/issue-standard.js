// Issues standard W3C credentials for tests. The signing is done by Digital Bazaar's libraries and
// by node:crypto, so that none of the verifier's own code vouches for itself.
import { createHash, generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { createSignCryptosuite as ecdsaJcs } from '@digitalbazaar/ecdsa-jcs-2019-cryptosuite';
import { cryptosuite as ecdsaRdfc } from '@digitalbazaar/ecdsa-rdfc-2019-cryptosuite';
import { Ed25519Signature2020 } from '@digitalbazaar/ed25519-signature-2020';
import { createSignCryptosuite as eddsaJcs } from '@digitalbazaar/eddsa-jcs-2022-cryptosuite';
import { cryptosuite as eddsaRdfc } from '@digitalbazaar/eddsa-rdfc-2022-cryptosuite';
import jsonld from 'jsonld';
import jsigs from 'jsonld-signatures';
import { base58btc } from 'multiformats/bases/base58';
import { BUNDLED_CONTEXTS } from '../../src/credential/contexts/bundled.ts';

export const V1 = 'https://www.w3.org/2018/credentials/v1';
export const V2 = 'https://www.w3.org/ns/credentials/v2';
export const EXAMPLES = 'https://www.w3.org/ns/credentials/examples/v2';

const KEY_TYPES = {
  Ed25519: { generate: ['ed25519'], alg: 'EdDSA', hash: null, codec: [0xed, 0x01] },
  'P-256': { curve: 'P-256', alg: 'ES256', hash: 'sha256', codec: [0x80, 0x24] },
  'P-384': { curve: 'P-384', alg: 'ES384', hash: 'sha384', codec: [0x81, 0x24] },
  'P-521': { curve: 'P-521', alg: 'ES512', hash: 'sha512', codec: [0x82, 0x24] },
  secp256k1: { curve: 'secp256k1', alg: 'ES256K', hash: 'sha256', codec: [0xe7, 0x01] },
  RSA: { generate: ['rsa', { modulusLength: 2048 }], alg: 'RS256', hash: 'sha256' },
};

const encodeJson = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function toMultikey(codec, { x, y }) {
  const parity = y ? [2 + (Buffer.from(y, 'base64url').at(-1) % 2)] : [];
  return base58btc.encode(Uint8Array.from([...codec, ...parity, ...Buffer.from(x, 'base64url')]));
}

/**
 * An issuer with a fresh key. `id` is `did:key` (the default), `did:jwk`, or an identifier such as
 * `did:web:press.example`, whose controller document is then `issuer.document`.
 */
export function createIssuer({
  type = 'Ed25519',
  id = type === 'RSA' ? 'did:jwk' : 'did:key',
} = {}) {
  const { curve, generate = ['ec', { namedCurve: curve }], alg, hash, codec } = KEY_TYPES[type];
  const { publicKey, privateKey } = generateKeyPairSync(...generate);
  const jwk = publicKey.export({ format: 'jwk' });
  const multikey = codec && toMultikey(codec, jwk);
  const [controller, fragment] = {
    'did:key': [`did:key:${multikey}`, multikey],
    'did:jwk': [`did:jwk:${encodeJson(jwk)}`, '0'],
  }[id] ?? [id, 'key-1'];
  const keyId = `${controller}#${fragment}`;
  const material = multikey
    ? { type: 'Multikey', publicKeyMultibase: multikey }
    : { type: 'JsonWebKey', publicKeyJwk: jwk };
  return {
    id: controller,
    keyId,
    type,
    alg,
    jwk,
    document: {
      '@context': ['https://www.w3.org/ns/did/v1', 'https://w3id.org/security/multikey/v1'],
      id: controller,
      verificationMethod: [{ id: keyId, controller, ...material }],
      assertionMethod: [keyId],
    },
    sign: (data) => sign(hash, data, { key: privateKey, dsaEncoding: 'ieee-p1363' }),
  };
}

/** An unsigned data model 2.0 credential. `members` add to it or replace its own. */
export function draft(issuer, members = {}) {
  return {
    '@context': [V2, EXAMPLES],
    id: `urn:uuid:${randomUUID()}`,
    type: ['VerifiableCredential', 'PressCard'],
    issuer: issuer.id,
    validFrom: '2024-01-01T00:00:00Z',
    credentialSubject: { id: 'did:example:reporter', role: 'Photographer' },
    ...members,
  };
}

/** A JSON-LD document loader over the bundled contexts and `documents`, by URL. */
export function documentLoaderFor(documents = {}) {
  return async (url) => {
    const document = documents[url] ?? BUNDLED_CONTEXTS.get(url);
    if (!document) throw new Error(`The test has no document for ${url}`);
    return { contextUrl: null, documentUrl: url, document };
  };
}

/** One of Digital Bazaar's suites, set up to sign as `issuer`. */
export function signingSuite(issuer, name) {
  const signer = {
    id: issuer.keyId,
    algorithm: issuer.type,
    sign: ({ data }) => issuer.sign(data),
  };
  if (name === 'Ed25519Signature2020') return new Ed25519Signature2020({ signer });
  const cryptosuite = {
    'eddsa-jcs-2022': eddsaJcs(),
    'eddsa-rdfc-2022': eddsaRdfc,
    'ecdsa-jcs-2019': ecdsaJcs(),
    'ecdsa-rdfc-2019': ecdsaRdfc,
  }[name];
  return new DataIntegrityProof({ signer, cryptosuite });
}

async function addDetachedJws(issuer, credential, documentLoader) {
  const proof = {
    type: 'Ed25519Signature2018',
    created: '2024-01-01T00:00:00Z',
    verificationMethod: issuer.keyId,
    proofPurpose: 'assertionMethod',
  };
  const header = encodeJson({ alg: 'EdDSA', b64: false, crit: ['b64'] });
  const parts = [Buffer.from(`${header}.`)];
  for (const part of [{ '@context': credential['@context'], ...proof }, credential]) {
    const quads = await jsonld.canonize(part, { documentLoader });
    parts.push(createHash('sha256').update(quads).digest());
  }
  const signature = issuer.sign(Buffer.concat(parts)).toString('base64url');
  return { ...credential, proof: { ...proof, jws: `${header}..${signature}` } };
}

/**
 * Signs `credential`, beside any proofs that it has. `proof` holds further proof options, and
 * `contexts` holds contexts that are not bundled, by URL.
 */
export async function issue(issuer, credential = draft(issuer), options = {}) {
  const { suite: name = 'eddsa-jcs-2022', proof, purpose = 'assertionMethod', contexts } = options;
  const documentLoader = documentLoaderFor(contexts);
  if (name === 'Ed25519Signature2018') return addDetachedJws(issuer, credential, documentLoader);
  const suite = Object.assign(signingSuite(issuer, name), { proof });
  const signed = await jsigs.sign(structuredClone(credential), {
    suite,
    purpose: new jsigs.purposes.ControllerProofPurpose({ term: purpose }),
    documentLoader,
  });
  return structuredClone(signed);
}

/** A compact JWT: a credential as `payload` gives the JOSE form, and `{iss, vc}` the 1.1 form. */
export function issueJwt(issuer, payload = draft(issuer), header = {}) {
  const typ = payload.vc ? 'JWT' : 'vc+jwt';
  const signed = [{ alg: issuer.alg, typ, kid: issuer.keyId, ...header }, payload]
    .map(encodeJson)
    .join('.');
  return `${signed}.${issuer.sign(Buffer.from(signed)).toString('base64url')}`;
}

export function envelop(token) {
  return {
    '@context': V2,
    type: 'EnvelopedVerifiableCredential',
    id: `data:application/vc+jwt,${token}`,
  };
}

/** A `credentialStatus` entry that points into the list at `url`. */
export function statusEntry(url, index, statusPurpose = 'revocation') {
  return {
    type: 'BitstringStatusListEntry',
    statusPurpose,
    statusListIndex: String(index),
    statusListCredential: url,
  };
}

/** An unsigned Bitstring Status List credential in which the bits at the indexes `set` are 1. */
export function draftStatusList(issuer, { set = [], purpose = 'revocation', bytes = 16_384 } = {}) {
  const bits = new Uint8Array(bytes);
  for (const index of set) bits[index >> 3] |= 0x80 >> (index % 8);
  return draft(issuer, {
    '@context': [V2],
    type: ['VerifiableCredential', 'BitstringStatusListCredential'],
    credentialSubject: {
      type: 'BitstringStatusList',
      statusPurpose: purpose,
      encodedList: `u${gzipSync(bits).toString('base64url')}`,
    },
  });
}

/** A `fetch` that answers from `documents`, by URL, and notes each request in `fetch.asked`. */
export function fetchFrom(documents) {
  const fetch = async (url) => {
    fetch.asked.push(url);
    const body = documents[url];
    if (body === undefined) throw new TypeError('fetch failed');
    if (body instanceof Response) return body;
    return new Response(typeof body === 'string' ? body : JSON.stringify(body));
  };
  return Object.assign(fetch, { asked: [] });
}
