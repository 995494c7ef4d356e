import * as dagCbor from '@ipld/dag-cbor';
import type { CID } from 'multiformats/cid';
import { CodedError } from '../../../base/errors.ts';
import { isMap, type JsonObject } from '../../../base/json.ts';
import { decodeCbor } from '../../input/cbor.ts';
import { issuerOf } from '../../keys/key-urn.ts';
import { encrypt, KEY_BYTES } from '../../secretbox.ts';
import type { Value } from '../../verdict.ts';
import { type Attestation, type Encoded, signedMembers, VALUE_DEPTH } from './attestation.ts';
import type { Content } from './content.ts';
import { linkTo } from './encode.ts';
import { linkOf } from './link.ts';
import { isSalted, withSalt } from './salt.ts';
import { writeCredential, writeRecord } from './write.ts';

/** In base64, a credential with such a value is still within what the verifier reads. */
const MAX_VALUE_BYTES = 16 * 1024 * 1024;

/** An Ed25519 key, wherever its private half is kept. */
export interface SigningKey {
  publicKey: Uint8Array;
  sign: (message: Uint8Array) => Promise<Uint8Array> | Uint8Array;
}

/** One attribute of one file. */
export interface Statement {
  subject: CID;
  attribute: string;
  value: Value;
  time: Date;
  /** 32 bytes that encrypt the value. The signature covers the plaintext all the same. */
  sealWith?: Uint8Array;
  /** Puts random bytes beside a sealed value, so that a guess at it cannot be confirmed. */
  salt?: boolean;
}

/** One attestation, in the two forms that Starling's server gives. */
export interface SignedAttestation {
  credential: JsonObject;
  /** DAG-CBOR. */
  record: Uint8Array;
}

/**
 * Signs an Authenticated Attributes attestation. Throws `bad-statement` for one that could not be
 * read back as it was given.
 *
 * @example
 * const statement = { subject: cid, attribute: 'author', value: 'A. Reporter', time: new Date() };
 * const { credential } = await signAttestation(statement, key);
 */
export async function signAttestation(
  statement: Statement,
  key: SigningKey,
): Promise<SignedAttestation> {
  const { subject, attribute, time, sealWith } = statement;
  if (attribute === '' || !attribute.isWellFormed()) {
    throw badStatement('The attribute needs a name that is whole Unicode text.');
  }
  if (Number.isNaN(time.getTime())) throw badStatement('The time is not a date.');
  if (sealWith && sealWith.length !== KEY_BYTES) {
    throw badStatement(`A key that seals a value has ${KEY_BYTES} bytes, not ${sealWith.length}.`);
  }

  // A value that only looks salted gets a salt too, or a reader would unwrap it.
  const needsSalt = sealWith && (statement.salt || isSalted(statement.value));
  const value = encodeValue(needsSalt ? withSalt(statement.value) : statement.value);
  const stated = { subject: linkOf(subject), attribute, time: time.toISOString() };
  const id = linkTo(signedMembers(stated, value.bytes, sealWith !== undefined));
  const issuer = issuerOf(key.publicKey);
  const signature = { publicKey: key.publicKey, signer: issuer, bytes: await key.sign(id.bytes) };
  const attestation: Attestation = { ...stated, id, issuer, signature, unsigned: new Map() };
  const content: Content = sealWith
    ? { state: 'sealed', ciphertext: encrypt(value.bytes, sealWith) }
    : { state: 'clear', value, encrypted: false };
  return {
    credential: writeCredential(attestation, content),
    record: writeRecord(attestation, content),
  };
}

/** Read back by the verifier's own reader, so that nothing is signed that it would refuse. */
function encodeValue(value: Value): Encoded {
  let bytes: Uint8Array;
  try {
    bytes = dagCbor.encode(value);
    decodeCbor(bytes, VALUE_DEPTH);
  } catch (cause) {
    throw badStatement('The value is nested too deeply, or DAG-CBOR cannot hold it.', cause);
  }
  if (bytes.length > MAX_VALUE_BYTES) throw badStatement('The value is over 16 MiB.');
  if (!isWellFormed(value)) throw badStatement('The value holds text that is not whole Unicode.');
  return { bytes, value };
}

/** UTF-8 would replace half of a surrogate pair without a word. */
function isWellFormed(value: Value): boolean {
  if (typeof value === 'string') return value.isWellFormed();
  if (Array.isArray(value)) return value.every(isWellFormed);
  return !isMap(value) || isWellFormed(Object.entries(value));
}

function badStatement(message: string, cause?: unknown): CodedError {
  return new CodedError('bad-statement', message, { cause });
}
