import { Malformed } from '../../malformed.ts';
import type { Stamp } from '../../timestamp/known.ts';
import type { Value } from '../../verdict.ts';
import type { Members } from './encode.ts';
import type { Link } from './link.ts';

/** A value with its DAG-CBOR. The bytes are what gets hashed, so the value always comes from them. */
export interface Encoded {
  value: Value;
  bytes: Uint8Array;
}

export interface Signature {
  publicKey: Uint8Array;
  /** The key as an issuer's identifier. */
  signer: string;
  bytes: Uint8Array;
}

/** What a credential or a record says. None of it is proven yet. */
export interface Attestation {
  id: Link;
  subject: Link;
  attribute: string;
  time: string;
  /** The value, if it can be read as one in clear. */
  clear?: Encoded;
  /** The value, if it can be read as a ciphertext. Long bytes can be read both ways. */
  ciphertext?: Uint8Array;
  /** Absent where the document does not say. */
  encrypted?: boolean;
  /** The JSON holds a number or text that DAG-CBOR cannot, so it is not what was signed. */
  inexact?: boolean;
  issuer?: string;
  signature?: Signature;
  /** The type of a proof that is not checked here. */
  otherProof?: string;
  timestamp?: Stamp;
  /** What else the document holds, by dotted path. */
  unsigned: Map<string, unknown>;
}

/** A value lies two levels inside a credential, and inside a record. */
export const VALUE_DEPTH = 2;

export function badModel(fault: string): Malformed {
  return new Malformed('bad-model', `${fault}; get an unedited copy from its source.`);
}

/** A 24-byte nonce, a 16-byte tag, and at least one byte of value. */
export function asCiphertext(value: Value | undefined): Uint8Array | undefined {
  return value instanceof Uint8Array && value.length > 40 ? value : undefined;
}

/** The map that is signed. */
export function signedMembers(
  { subject, attribute, time }: Pick<Attestation, 'subject' | 'attribute' | 'time'>,
  value: Uint8Array,
  encrypted: boolean,
): Members {
  return { CID: subject, value, attribute, encrypted, timestamp: time };
}
