import { CID } from 'multiformats/cid';
import { decodeCbor, type Fields, fieldsOf } from '../../input/cbor.ts';
import { issuerOf } from '../../keys/key-urn.ts';
import { notACredential, quote } from '../../malformed.ts';
import type { Value } from '../../verdict.ts';
import {
  asCiphertext,
  type Attestation,
  badModel,
  type Signature,
  signedMembers,
  VALUE_DEPTH,
} from './attestation.ts';
import { linkTo } from './encode.ts';
import { linkOf } from './link.ts';

/** A map of the record. Whatever is not taken from it is left to be listed as unsigned. */
class Part {
  readonly fields: Fields;
  readonly prefix: string;

  constructor(fields: Fields, prefix: string) {
    this.fields = fields;
    this.prefix = prefix;
  }

  /** The first member that is there, of one that has had several names. */
  bytes(...names: string[]): Uint8Array | undefined {
    const name = names.find((name) => this.fields.has(name)) ?? '';
    const bytes = name ? this.fields.get(name) : undefined;
    if (bytes) this.fields.delete(name);
    return bytes;
  }

  take<T extends Value>(is: (value: Value) => value is T, kind: string, ...names: string[]): T {
    const bytes = this.bytes(...names);
    const value = bytes && decodeCbor(bytes, VALUE_DEPTH);
    if (value !== undefined && is(value)) return value;
    throw badModel(`The record’s ${this.prefix}${names[0]} is missing or is not ${kind}`);
  }

  part(name: string): Part | undefined {
    const fields = fieldsOf(this.fields.get(name));
    if (fields) this.fields.delete(name);
    return fields && new Part(fields, `${this.prefix}${name}.`);
  }
}

const isText = (value: Value): value is string => typeof value === 'string';
const isFlag = (value: Value): value is boolean => typeof value === 'boolean';
const isLink = (value: Value): value is CID => value instanceof CID;
const isBytes =
  (length: number) =>
  (value: Value): value is Uint8Array =>
    value instanceof Uint8Array && value.length === length;

function readSignature(proof: Part): Signature {
  const publicKey = proof.take(isBytes(32), '32 bytes', 'pubKey');
  const bytes = proof.take(isBytes(64), '64 bytes', 'sig', 'signature');
  return { publicKey, signer: issuerOf(publicKey), bytes };
}

/** A timestamp never changes the status, so one that cannot be read is left to fail on its own. */
function readTimestamp(stamp: Part | undefined): Attestation['timestamp'] {
  const bytes = stamp?.bytes('proof');
  if (!stamp || !bytes) return undefined;
  // These only describe the proof, which is read instead.
  stamp.bytes('upgraded');
  stamp.bytes('msg', 'timestampedValue');
  try {
    const proof = decodeCbor(bytes);
    if (proof instanceof Uint8Array) return { proof, headers: [] };
  } catch {
    // As for any other value that is no proof.
  }
  return { proof: new Uint8Array(), headers: [] };
}

/** Reads a DAG-CBOR record of any 1.x version, under today's names or those before November 2023. */
export function readRecord(bytes: Uint8Array): Attestation {
  const record = new Part(fieldsOf(bytes) ?? new Map<string, Uint8Array>(), '');
  const signed = record.part('attestation');
  if (!signed) throw notACredential('This binary data is not an Authenticated Attributes record');
  const version = record.fields.has('version') ? record.take(isText, 'text', 'version') : '1.0';
  if (!/^1\.\d+$/.test(version)) {
    throw badModel(`The record has version ${quote(version)}, and only 1.x can be read`);
  }

  const valueBytes = signed.bytes('value');
  if (!valueBytes) throw badModel('The record has no value');
  const value = decodeCbor(valueBytes, VALUE_DEPTH);
  const statement = {
    subject: linkOf(signed.take(isLink, 'a link', 'CID')),
    attribute: signed.take(isText, 'text', 'attribute'),
    time: signed.take(isText, 'text', 'timestamp'),
  };
  const encrypted = signed.take(isFlag, 'true or false', 'encrypted');

  const proof = record.part('signature');
  const signature = proof && readSignature(proof);
  const id = proof
    ? linkOf(proof.take(isLink, 'a link', 'msg', 'signedMsg'))
    : linkTo(signedMembers(statement, valueBytes, encrypted));

  const stamps = record.part('timestamp');
  const ots = stamps?.part('ots');
  const timestamp = readTimestamp(ots ?? stamps);

  const unsigned = new Map<string, unknown>();
  for (const part of [record, signed, proof, stamps, ots]) {
    part?.fields.forEach((member, name) => unsigned.set(part.prefix + name, member));
  }
  return {
    ...statement,
    id,
    clear: { value, bytes: valueBytes },
    ciphertext: asCiphertext(value),
    encrypted,
    issuer: signature?.signer,
    signature,
    timestamp,
    unsigned,
  };
}
