import type { Json } from '../base/json.ts';
import type { HolderAlgorithm } from '../credential/keys/holder-key.ts';
import type { Accepted } from './accepted.ts';
import type { CredentialFormat } from './credential-formats.ts';
import type { Encryption } from './encryption.ts';

/** What a JSON value must look like. Where the value is an array, any one item may match. */
export type Pattern =
  | { all: Pattern[] }
  | { any: Pattern[] }
  | { equals: Json }
  | { member: string | number; matches: Pattern };

/** Which of a query's wants must be met. An empty `all` is met by nothing at all. */
export type Requirement = { all: Requirement[] } | { any: Requirement[] } | { want: number };

/** One kind of credential that a site asks for. */
export interface Want {
  pattern: Pattern;
  /** For an example, which speaks in W3C's terms: the same in those of an SD-JWT VC. */
  sdJwtVcPattern?: Pattern;
  reason?: string;
  issuers?: string[];
  /** It names issuers by a list, which the wallet does not fetch. So any issuer matches. */
  hasIssuerList?: boolean;
  accepted?: Accepted;
  /** Expanded types: all the members of any one list. */
  typeSets?: string[][];
  /** DCQL: the name under which it is answered. */
  id?: string;
  /** DCQL: the form in which it is answered. */
  format?: CredentialFormat;
  /** DCQL: the kinds of holder key whose proof the site can check. */
  holderAlgorithms?: HolderAlgorithm[];
  /** DCQL: one credential at most. */
  single?: boolean;
  /** DCQL: answered with bare credentials, without the holder's proof. */
  bare?: boolean;
}

/** A request in either protocol, as the one matcher reads it. */
export interface Query {
  protocol: 'vcalm' | 'openid4vp';
  wants: Want[];
  requirement: Requirement;
  challenge: string;
  domain: string;
  /** OpenID4VP: the answer leaves only in this form. */
  encryption?: Encryption;
}

export const ANYTHING: Pattern = { all: [] };
/** The pattern of a want that no credential of this wallet's kinds can meet. */
export const NOTHING: Pattern = { any: [] };

/** Whether the answer may carry the holder's pseudonym. */
export function isSigned({ protocol, wants }: Query): boolean {
  return protocol === 'vcalm' || wants.some(({ bare }) => !bare);
}
