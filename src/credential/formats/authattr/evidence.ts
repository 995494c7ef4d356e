import { fromBase64, fromHex, toBase64, toHex } from '../../../base/bytes.ts';
import { asArray, isMap, type Json, type JsonObject } from '../../../base/json.ts';
import type { Stamp } from '../../timestamp/known.ts';

const TYPE = 'OpenTimestampsProof';
const MEMBERS = ['type', 'proof', 'blockHeaders'];

export function isTimestampEvidence(evidence: Json): evidence is JsonObject {
  return (
    isMap(evidence) &&
    evidence.type === TYPE &&
    Object.keys(evidence).every((name) => MEMBERS.includes(name))
  );
}

function bytesOrEmpty(text: Json | undefined, decode: (text: string) => Uint8Array): Uint8Array {
  try {
    return decode(typeof text === 'string' ? text : '');
  } catch {
    return new Uint8Array();
  }
}

/** Evidence never changes the status, so what cannot be decoded is left to fail as a timestamp. */
export function readEvidence(evidence: Json | undefined): Stamp | undefined {
  const found = asArray(evidence).find(isTimestampEvidence);
  return (
    found && {
      proof: bytesOrEmpty(found.proof, fromBase64),
      headers: asArray(found.blockHeaders).map((header) => bytesOrEmpty(header, fromHex)),
    }
  );
}

export function writeEvidence({ proof, headers }: Stamp): JsonObject {
  return {
    type: TYPE,
    proof: toBase64(proof),
    ...(headers.length > 0 && { blockHeaders: headers.map((header) => toHex(header)) }),
  };
}
