import * as dagCbor from '@ipld/dag-cbor';
import { equalBytes, toBase64 } from '../../../base/bytes.ts';
import { isMap, type Json, type JsonObject } from '../../../base/json.ts';
import type { Value } from '../../verdict.ts';
import { type Attestation, type Encoded, signedMembers } from './attestation.ts';
import type { Content } from './content.ts';
import { encodeMap, linkTo, type Members } from './encode.ts';
import { CONTEXTS, PROOF_TYPE, TYPES } from './read-credential.ts';

/** As the server decides it: null, bytes, links and big integers go in base64. */
function isPlainJson(value: Value): value is Json {
  if (Array.isArray(value)) return value.every(isPlainJson);
  if (isMap(value)) return Object.values(value).every((member) => isPlainJson(member));
  return ['string', 'number', 'boolean'].includes(typeof value);
}

/** JSON cannot tell 1.0 from 1, nor some maps from links. */
function survivesJson({ value, bytes }: Encoded): boolean {
  try {
    return (
      isPlainJson(value) && equalBytes(dagCbor.encode(JSON.parse(JSON.stringify(value))), bytes)
    );
  } catch {
    return false;
  }
}

/** The members of `credentialSubject` that hold a value in clear. */
export function writeValue(encoded: Encoded): JsonObject {
  return survivesJson(encoded)
    ? { value: encoded.value as Json, encoding: 'json' }
    : { value: toBase64(encoded.bytes), encoding: 'base64_dag-cbor' };
}

/** The value as the record holds it, and the flag that goes with it. */
export function storedValue(attestation: Attestation, content: Content): [Uint8Array, boolean] {
  if (content.state === 'clear') return [content.value.bytes, content.encrypted];
  if (content.state === 'sealed') return [dagCbor.encode(content.ciphertext), true];
  const { clear, ciphertext, encrypted = false } = attestation;
  return [clear?.bytes ?? dagCbor.encode(ciphertext), encrypted];
}

/** A credential's members without its proof. `value` adds to its subject. */
export function writeStatement(attestation: Attestation, value: JsonObject): JsonObject {
  const { id, issuer, time, subject, attribute } = attestation;
  return {
    '@context': [...CONTEXTS],
    id: `urn:cid:${id.text}`,
    type: [...TYPES],
    ...(issuer !== undefined && { issuer }),
    issuanceDate: time,
    credentialSubject: { id: `urn:cid:${subject.text}`, attribute, ...value },
  };
}

/** All that a request can match while the content is unproven: what the wallet files it under. */
export function writeOutline({ issuer, subject }: Attestation): JsonObject {
  return {
    '@context': [...CONTEXTS],
    type: [...TYPES],
    ...(issuer !== undefined && { issuer }),
    credentialSubject: { id: `urn:cid:${subject.text}` },
  };
}

function writeContent(attestation: Attestation, content: Content): JsonObject {
  if (content.state === 'clear') return writeValue(content.value);
  const [bytes, encrypted] = storedValue(attestation, content);
  // Only the first design states the flag. Without it, an altered record could pass for sealed.
  return content.state === 'sealed'
    ? { value: toBase64(bytes), encoding: 'base64_dag-cbor' }
    : { value: toBase64(bytes), encrypted, binary: true };
}

/** The credential that Starling's server would give for this attestation. */
export function writeCredential(attestation: Attestation, content: Content): JsonObject {
  const { signature } = attestation;
  return {
    ...writeStatement(attestation, writeContent(attestation, content)),
    ...(signature && {
      proof: {
        type: PROOF_TYPE,
        pubKey: toBase64(signature.publicKey),
        sig: toBase64(signature.bytes),
      },
    }),
  };
}

/** The two members of a record that its timestamp covers. `early`: as named before November 2023. */
export function stampedMembers(attestation: Attestation, content: Content, early = false): Members {
  const { id, signature } = attestation;
  const signed = { members: signedMembers(attestation, ...storedValue(attestation, content)) };
  if (!signature) return { attestation: signed };
  const [pubKey, sig] = [dagCbor.encode(signature.publicKey), dagCbor.encode(signature.bytes)];
  const members: Members = early
    ? { pubKey, signature: sig, signedMsg: id }
    : { msg: id, sig, pubKey };
  return { signature: { members }, attestation: signed };
}

/** A version 1.1 record. */
export function writeRecord(attestation: Attestation, content: Content): Uint8Array {
  const stamped = stampedMembers(attestation, content);
  const { signature, ...signed } = stamped;
  const proof = attestation.timestamp?.proof;
  const ots = proof && { proof, upgraded: false, msg: linkTo(stamped).text };
  return encodeMap({
    version: '1.1',
    ...(signature && { signature }),
    ...(ots && { timestamp: dagCbor.encode({ ots }) }),
    ...signed,
  });
}
