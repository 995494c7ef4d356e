import type { Bytes } from '../../../../base/bytes.ts';
import type { JsonObject } from '../../../../base/json.ts';
import type { Contexts } from '../../../contexts/unversioned.ts';
import { decodeBase58 } from '../../../input/decode.ts';
import type { JwsAlgorithm } from '../../../keys/jws.ts';
import type { KeyType, PublicKey } from '../../../keys/public-key.ts';
import type { HashName } from '../proof/hash.ts';
import type { Covered } from '../proof/proof-result.ts';
import type { Scheme } from './selective/scheme.ts';

/** A kind of embedded proof. */
export type Suite = WholeSuite | SelectiveSuite;

/** Its issuer makes a base proof, from which a holder derives proofs that show fewer claims. */
export interface SelectiveSuite {
  type: string;
  cryptosuite: string;
  loadScheme: () => Promise<Scheme>;
}

/** A proof that has been read, and only lacks its key. */
export interface Reading {
  holdsUnder: (key: PublicKey) => Promise<boolean>;
  covered: Transformed['covered'];
}

/** Its one signature covers the whole document. */
export interface WholeSuite {
  type: string;
  cryptosuite?: string;
  /** The keys that it is defined for, and the hash that goes with each. */
  hashes: Partial<Record<KeyType, HashName>>;
  transform: Transform;
  readProof: (proof: JsonObject) => ProofParts;
}

export interface ProofParts {
  /** The proof without its signature. */
  options: JsonObject;
  /** Absent when it cannot be decoded. */
  signature?: Bytes;
  /** For a detached JWS: its algorithm, and its header as the signer put it before the hashes. */
  jws?: { algorithm: JwsAlgorithm; prefix: Bytes };
  /** The `alg` of a detached JWS that cannot be checked here. */
  unsupportedAlgorithm?: string;
}

/** Puts a document and a proof's options in canonical form. Throws a `CheckFailure` if it cannot. */
export type Transform = (
  document: JsonObject,
  options: JsonObject,
  hash: HashName,
  contexts: Contexts,
) => Promise<Transformed> | Transformed;

export interface Transformed {
  hashData: Bytes;
  /** What those hashes stand for. Throws a `CheckFailure` if that is in doubt. */
  covered: () => Promise<Covered> | Covered;
}

export function readProofValue({ proofValue, ...options }: JsonObject): ProofParts {
  return { options, signature: decodeBase58(proofValue) };
}
