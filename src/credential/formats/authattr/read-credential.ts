import * as dagCbor from '@ipld/dag-cbor';
import { fromBase64 } from '../../../base/bytes.ts';
import { asArray, isMap, type Json, type JsonObject } from '../../../base/json.ts';
import { decodeCbor } from '../../input/cbor.ts';
import { hasRoundedNumber } from '../../input/json.ts';
import { ISSUER_PREFIX, issuerOf } from '../../keys/key-urn.ts';
import {
  asCiphertext,
  type Attestation,
  badModel,
  type Encoded,
  type Signature,
  VALUE_DEPTH,
} from './attestation.ts';
import { encodeText } from './encode.ts';
import { isTimestampEvidence, readEvidence } from './evidence.ts';
import { type Link, parseLink } from './link.ts';

export const CONTEXTS = [
  'https://www.w3.org/2018/credentials/v1',
  'urn:authattr:vc-schema:1',
] as const;
export const TYPES = ['VerifiableCredential', 'AuthAttrCredential'] as const;
export const PROOF_TYPE = 'authattr_ed25519_v1';

const MAX_CACHED_SIGNERS = 256;
const MEMBERS = ['@context', 'id', 'type', 'issuer', 'issuanceDate', 'credentialSubject', 'proof'];
const SUBJECT_MEMBERS = ['id', 'attribute', 'value', 'encoding'];
const FIRST_DESIGN_SUBJECT_MEMBERS = ['id', 'attribute', 'value', 'encrypted', 'binary'];

/** UTF-8 has no place for half of a surrogate pair: it would be hashed as U+FFFD. */
const LONE_SURROGATE = /\p{Surrogate}/u;

type StatedValue = Pick<Attestation, 'clear' | 'ciphertext' | 'encrypted' | 'inexact'>;

function isOwnProof(proof: Json): proof is JsonObject {
  return isMap(proof) && proof.type === PROOF_TYPE;
}

/** By its proof; or by its type, unless a standard proof is there to vouch for it. */
export function isAuthAttrCredential(document: JsonObject): boolean {
  const proofs = asArray(document.proof);
  if (proofs.some(isOwnProof)) return true;
  if (proofs.some((proof) => isMap(proof) && 'verificationMethod' in proof)) return false;
  return (
    asArray(document.type).includes(TYPES[1]) || asArray(document['@context']).includes(CONTEXTS[1])
  );
}

/** Either alphabet, padded or not. Spaces and stray bits, which a decoder would ignore, are refused. */
function readBase64(text: Json | undefined): Uint8Array | undefined {
  if (typeof text !== 'string' || /[^\w+/=-]/.test(text)) return undefined;
  const padding = text.indexOf('=');
  const length = padding < 0 ? text.length : padding;
  const mayEndWith = ['', '', 'AQgw', 'AEIMQUYcgkosw048'][length % 4];
  if (mayEndWith && !mayEndWith.includes(text.charAt(length - 1))) return undefined;
  try {
    return fromBase64(text);
  } catch {
    return undefined;
  }
}

function readCid(identifier: Json | undefined, path: string): Link {
  const cid =
    typeof identifier === 'string' &&
    /^urn:cid:/i.test(identifier) &&
    parseLink(identifier.slice(8));
  if (!cid) throw badModel(`The credential’s ${path} is not “urn:cid:” and a CID`);
  return cid;
}

function readText(text: Json | undefined, path: string): string {
  if (typeof text !== 'string')
    throw badModel(`The credential’s ${path} is missing or is not text`);
  return text;
}

function hasLoneSurrogate(value: Json | undefined): boolean {
  if (typeof value === 'string') return LONE_SURROGATE.test(value);
  if (Array.isArray(value)) return value.some(hasLoneSurrogate);
  return isMap(value) && Object.entries(value).some(hasLoneSurrogate);
}

function holdsNumber(value: Json): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'number';
  return Object.values(value).some(holdsNumber);
}

function readJsonValue(value: Json, text: string): StatedValue {
  if (typeof value === 'string') {
    return { clear: { value, bytes: encodeText(value) }, inexact: hasLoneSurrogate(value) };
  }
  const inexact = hasLoneSurrogate(value) || (holdsNumber(value) && hasRoundedNumber(text));
  if (inexact)
    return { clear: { value: null, bytes: dagCbor.encode(JSON.stringify(value)) }, inexact };
  let bytes: Uint8Array;
  try {
    bytes = dagCbor.encode(value);
  } catch {
    throw badModel('The credential’s value has no DAG-CBOR form, so it cannot have been signed');
  }
  return { clear: { value: decodeCbor(bytes, VALUE_DEPTH), bytes } };
}

function readBinaryValue(value: Json): StatedValue {
  const bytes = readBase64(value);
  if (!bytes) throw badModel('The credential’s value is not base64, though it says that it is');
  const clear: Encoded = { bytes, value: decodeCbor(bytes, VALUE_DEPTH) };
  return { clear, ciphertext: asCiphertext(clear.value) };
}

function readCiphertext(value: Json): StatedValue {
  const ciphertext = asCiphertext(readBase64(value));
  if (!ciphertext) throw badModel('The credential’s value is not a ciphertext in base64');
  return { ciphertext, encrypted: true };
}

/** The first design: `encrypted` is stated, and a ciphertext may come with or without `binary`. */
function readFlaggedValue(subject: JsonObject, value: Json, text: string): StatedValue {
  const { encrypted = false, binary = false } = subject;
  if (typeof encrypted !== 'boolean' || typeof binary !== 'boolean') {
    throw badModel('The credential’s “encrypted” and “binary” must each be true or false');
  }
  if (!binary)
    return {
      ...readJsonValue(value, text),
      ciphertext: asCiphertext(readBase64(value)),
      encrypted,
    };
  try {
    return { ...readBinaryValue(value), encrypted };
  } catch (error) {
    if (encrypted) return readCiphertext(value);
    throw error;
  }
}

function readValue(subject: JsonObject, text: string): StatedValue {
  const { value, encoding } = subject;
  if (value === undefined) throw badModel('The credential has no credentialSubject.value');
  if (encoding === 'json') return readJsonValue(value, text);
  if (encoding === 'base64_dag-cbor') return readBinaryValue(value);
  if (encoding === 'base64_encrypted_dag-cbor') return readCiphertext(value);
  if (encoding === undefined && ('encrypted' in subject || 'binary' in subject)) {
    return readFlaggedValue(subject, value, text);
  }
  throw badModel('The credential’s credentialSubject.encoding is missing or unknown');
}

/** An archive has few signers, so each key is decoded once. */
const signers = new Map<Json | undefined, Omit<Signature, 'bytes'>>();

function readSigner(text: Json | undefined): Omit<Signature, 'bytes'> {
  const publicKey = readBase64(text);
  if (publicKey?.length !== 32) throw badModel('The proof’s pubKey is not 32 bytes in base64');
  const read = { publicKey, signer: issuerOf(publicKey) };
  if (signers.size >= MAX_CACHED_SIGNERS) signers.clear();
  signers.set(text, read);
  return read;
}

function readSignature(proof: JsonObject): Signature {
  const { publicKey, signer } = signers.get(proof.pubKey) ?? readSigner(proof.pubKey);
  const bytes = readBase64(proof.sig ?? proof.signature);
  if (bytes?.length !== 64) throw badModel('The proof’s sig is not 64 bytes in base64');
  return { publicKey, signer, bytes };
}

/** One spelling for each key, whichever alphabet and padding the credential uses. */
function readIssuer(issuer: Json | undefined, signature?: Signature): string {
  const id = isMap(issuer) ? issuer.id : issuer;
  if (signature && id === signature.signer) return id;
  if (typeof id !== 'string' || !/^[a-z][a-z\d+.-]*:\S+$/i.test(id)) {
    throw badModel('The credential’s issuer is missing or is not a URL');
  }
  const key = id.startsWith(ISSUER_PREFIX) ? readBase64(id.slice(ISSUER_PREFIX.length)) : undefined;
  return key ? issuerOf(key) : id;
}

function listUnsigned(
  document: JsonObject,
  subject: JsonObject,
  proof?: JsonObject,
): Map<string, unknown> {
  const unsigned = new Map<string, unknown>();
  function listOthers(object: Json | undefined, known: string[], prefix: string): void {
    if (!isMap(object)) return;
    for (const name of Object.keys(object)) {
      if (!known.includes(name)) unsigned.set(prefix + name, object[name]);
    }
  }
  function listIfExtended(name: string, usual: readonly Json[]): void {
    if (asArray(document[name]).some((item) => !usual.includes(item)))
      unsigned.set(name, document[name]);
  }

  listIfExtended('@context', CONTEXTS);
  listIfExtended('type', TYPES);
  listOthers(document, MEMBERS, '');
  listOthers(document.issuer, ['id'], 'issuer.');
  listOthers(
    subject,
    'encoding' in subject ? SUBJECT_MEMBERS : FIRST_DESIGN_SUBJECT_MEMBERS,
    'credentialSubject.',
  );
  listOthers(
    proof,
    ['type', 'pubKey', typeof proof?.sig === 'string' ? 'sig' : 'signature'],
    'proof.',
  );
  // A timestamp proof answers for itself, in `checks.timestamp`.
  const evidence = asArray(document.evidence);
  if (evidence.length === 1 && evidence.every(isTimestampEvidence)) unsigned.delete('evidence');
  const otherProofs = asArray(document.proof).filter((other) => other !== proof);
  if (otherProofs.length > 0) unsigned.set('proof', otherProofs);
  return unsigned;
}

/** Reads a JSON credential of either dialect. `text` is the JSON that it was parsed from. */
export function readCredential(document: JsonObject, text: string): Attestation {
  if (
    !asArray(document.type).includes(TYPES[0]) ||
    asArray(document['@context'])[0] !== CONTEXTS[0]
  ) {
    throw badModel('The credential lacks the type or the first context of a Verifiable Credential');
  }
  const [subject, ...moreSubjects] = asArray(document.credentialSubject);
  if (!isMap(subject) || moreSubjects.length > 0) {
    throw badModel('An Authenticated Attributes credential has exactly one subject');
  }
  const attribute = readText(subject.attribute, 'credentialSubject.attribute');
  const time = readText(document.issuanceDate, 'issuanceDate');
  const { clear, ciphertext, encrypted, inexact } = readValue(subject, text);

  const proofs = asArray(document.proof ?? undefined);
  if (!proofs.every((proof) => isMap(proof)))
    throw badModel('The credential’s proof is not an object');
  const proof = proofs.find(isOwnProof);
  const signature = proof && readSignature(proof);
  const other = proofs.find((candidate) => candidate !== proof);
  return {
    id: readCid(document.id, 'id'),
    subject: readCid(subject.id, 'credentialSubject.id'),
    attribute,
    time,
    clear,
    ciphertext,
    encrypted,
    inexact: inexact || hasLoneSurrogate(attribute) || hasLoneSurrogate(time),
    // A record that has lost its signature names no issuer, and neither does its export.
    issuer:
      proofs.length === 0 && !('issuer' in document)
        ? undefined
        : readIssuer(document.issuer, signature),
    signature,
    otherProof: other && (typeof other.type === 'string' ? other.type : 'unnamed'),
    timestamp: readEvidence(document.evidence),
    unsigned: listUnsigned(document, subject, proof),
  };
}
