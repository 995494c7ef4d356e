import type { Bytes } from '../../../../../base/bytes.ts';
import type { PublicKey } from '../../../../keys/public-key.ts';
import type { Environment } from '../../../../online/environment.ts';

/** The cryptography of a selective suite. Both suites cut a graph into statements in one way. */
export interface Scheme {
  /** The third byte of a base proof's value. That of a derived proof is the next. */
  header: number;
  hasFixedSignature: boolean;
  /** Names what this suite defines and cannot be checked here, given a proof's third byte and items. */
  unsupportedFeature(header: number, items: unknown): string | undefined;
  /** Each gives nothing unless the items are those of such a proof. */
  readBase(items: unknown): BaseProof | undefined;
  readDerived(items: unknown): DerivedProof | undefined;
}

/** What an issuer signs, or as much of it as a derived proof shows. */
export interface Statements {
  proofHash: Uint8Array;
  mandatoryHash: Uint8Array;
  /** The other lines of N-Quads, in order. */
  optional: Bytes[];
}

/** Throws a `CheckFailure` if it would take too long to tell. */
export type Holds = (
  key: PublicKey,
  statements: Statements,
  environment: Environment,
) => Promise<boolean>;

export interface BaseProof {
  hmacKey: Uint8Array;
  mandatoryPointers: string[];
  /** The labels under which blank nodes are signed, given the HMAC of each one's canonical label. */
  labelsFor(digests: Uint8Array[]): string[];
  holds: Holds;
  /** The items of a derived proof. */
  derive(statements: Statements, disclosure: Disclosure): Promise<unknown[]> | unknown[];
}

export interface Disclosure {
  /** The label under which each blank node was signed, by its number in the derived graph. */
  labels: Map<number, string>;
  /** Where the mandatory statements are among all that are shown. */
  mandatoryIndexes: number[];
  /** Where the others that are shown are among the original's optional statements. */
  selectiveIndexes: number[];
}

export interface DerivedProof extends Omit<Disclosure, 'selectiveIndexes'> {
  holds: Holds;
}
