// Makes Authenticated Attributes credentials and records as Starling's server does, sharing no
// code with the verifier.
import { createHash, createPrivateKey, createPublicKey, randomBytes, sign } from 'node:crypto';
import * as dagCbor from '@ipld/dag-cbor';
import { xsalsa20poly1305 } from '@noble/ciphers/salsa.js';
import { CID } from 'multiformats/cid';
import * as Digest from 'multiformats/hashes/digest';

const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');
const RAW = 0x55;

export const sha256 = (data) => new Uint8Array(createHash('sha256').update(data).digest());
export const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const cidOf = (code, data) => CID.createV1(code, Digest.create(0x12, sha256(data)));

/** The raw CID of a file with this content (text or bytes). */
export const fileCid = (content) => cidOf(RAW, content);

/** JSON as a file's bytes. */
export const jsonBytes = (json) => new TextEncoder().encode(JSON.stringify(json));

/** A signer: `{ publicKey, issuer, sign }`. The same name gives the same key; none, a fresh one. */
export function makeSigner(name) {
  const seed = name === undefined ? randomBytes(32) : sha256(name);
  const key = createPrivateKey({
    key: Buffer.concat([PKCS8_PREFIX, seed]),
    format: 'der',
    type: 'pkcs8',
  });
  const publicKey = new Uint8Array(
    createPublicKey(key).export({ format: 'der', type: 'spki' }).subarray(-32),
  );
  return {
    publicKey,
    issuer: `urn:authattr:pubkey:${base64(publicKey)}`,
    sign: (message) => new Uint8Array(sign(null, message, key)),
  };
}

export const makeKey = () => new Uint8Array(randomBytes(32));

function seal(value, key) {
  const nonce = randomBytes(24);
  return new Uint8Array(
    Buffer.concat([nonce, xsalsa20poly1305(key, nonce).encrypt(dagCbor.encode(value))]),
  );
}

function isPlainJson(value) {
  if (value === null || typeof value === 'bigint') return false;
  if (value instanceof Uint8Array || value instanceof CID) return false;
  return typeof value !== 'object' || Object.values(value).every(isPlainJson);
}

/**
 * Signs one attribute of one file. Returns `id`, and builds on demand `credential` (JSON), `bytes`
 * (the same as a file), `recordFields` and `record` (DAG-CBOR).
 *
 * - `subject`: a CID or its text.
 * - `key`: 32 bytes that encrypt the value. With `opened` it is served decrypted.
 * - `stamp`: given the digest to timestamp, returns the OpenTimestamps proof for the record.
 */
export function attest(
  signer,
  {
    subject = fileCid('example'),
    attribute = 'description',
    value = 'An example',
    time = '2025-03-01T12:00:00.000Z',
    key,
    opened = false,
    stamp,
  } = {},
) {
  const link = typeof subject === 'string' ? CID.parse(subject) : subject;
  const signed = { CID: link, attribute, value, encrypted: Boolean(key), timestamp: time };
  const id = cidOf(dagCbor.code, dagCbor.encode(signed));
  const signature = { pubKey: signer.publicKey, sig: signer.sign(id.bytes), msg: id };
  const stored = key ? { ...signed, value: seal(value, key) } : signed;
  const served = opened ? signed : stored;

  return {
    id,
    get credential() {
      const plain = isPlainJson(served.value);
      return {
        '@context': ['https://www.w3.org/2018/credentials/v1', 'urn:authattr:vc-schema:1'],
        id: `urn:cid:${id}`,
        type: ['VerifiableCredential', 'AuthAttrCredential'],
        issuer: signer.issuer,
        issuanceDate: time,
        credentialSubject: {
          id: `urn:cid:${link}`,
          attribute,
          value: plain ? served.value : base64(dagCbor.encode(served.value)),
          encoding: plain ? 'json' : 'base64_dag-cbor',
        },
        proof: {
          type: 'authattr_ed25519_v1',
          pubKey: base64(signature.pubKey),
          sig: base64(signature.sig),
        },
      };
    },
    get bytes() {
      return jsonBytes(this.credential);
    },
    get recordFields() {
      const fields = { version: '1.1', signature: { ...signature }, attestation: { ...served } };
      if (!stamp) return fields;
      const msg = cidOf(
        dagCbor.code,
        dagCbor.encode({ signature, attestation: stored }),
      ).toString();
      return { ...fields, timestamp: { ots: { proof: stamp(sha256(msg)), upgraded: false, msg } } };
    },
    get record() {
      return new Uint8Array(dagCbor.encode(this.recordFields));
    },
  };
}

export const namer = makeSigner('namer');

/** An attestation that gives the file with this content that same text as its name. */
export const named = (name) =>
  attest(namer, { subject: fileCid(name), attribute: 'name', value: name });
