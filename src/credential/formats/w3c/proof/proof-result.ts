import type { JsonObject } from '../../../../base/json.ts';
import type { ContextVersion } from '../../../contexts/unversioned.ts';
import type { ClaimPath, Disclosable, Securing } from '../../../examination.ts';
import type { Withheld } from '../../../online/answers.ts';
import type { Outcome, Problem, Warning } from '../../../verdict.ts';

/** What a signature covers. */
export interface Covered {
  document: JsonObject;
  /** The proof's own signed members, such as `created`, `expires` and `challenge`. */
  options: JsonObject;
  /** Dotted paths of what the input holds besides. */
  unsigned: string[];
  warnings: Warning[];
  /** Under a base proof. */
  original?: Original;
}

/** A credential as it was issued, from which its holder derives copies that show fewer claims. */
export interface Original {
  /** How those copies are secured. */
  securing: Securing;
  /** They all carry one signature, by which they can be linked. */
  hasFixedSignature: boolean;
  disclosable: () => Promise<Disclosable>;
  /** Throws `not-presentable` if no copy can show exactly these claims and the mandatory ones. */
  derive: (reveal: ClaimPath[]) => Promise<JsonObject>;
}

/** What a document's proofs, or a token's signature, establish. */
export interface ProofResult {
  signature: Outcome;
  /** Whether the signing key is the issuer's, or for a presentation the holder's. */
  issuer: Outcome;
  problems: Problem[];
  warnings: Warning[];
  /** Present only when a signature that holds covers it. */
  signed?: Covered;
  /** What the signature would cover if it held: enough to file a credential and judge its dates. */
  stated?: Covered;
  /** It carries a base proof that may be its issuer's, whether or not that holds. */
  isSelective?: boolean;
  missingContexts?: string[];
  /** The version of the unversioned context that it was read under, unless that is the bundled one. */
  contextVersion?: ContextVersion;
  /** The host that has the key, and that was not asked for want of the user's consent. */
  withheld?: Withheld;
  /** Whether the expected party's controller document is at hand. */
  issuerKnown?: boolean;
  /** When the controller document that lists the key was fetched. */
  issuerCheckedAt?: string;
}

/** For a signature that was never tried. */
export function unchecked(problem: Problem): ProofResult {
  return { signature: 'unknown', issuer: 'unknown', problems: [problem], warnings: [] };
}
