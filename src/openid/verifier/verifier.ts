import type { Query } from '../../presentation/query.ts';
import type { LedBy } from '../request.ts';

/** Who signed a request. None of it is a name until the user's trust makes it one. */
export type RequestSigner =
  /** `certificates` are in base64, the signer's first. `dnsName` is the one that it goes by. */
  | { kind: 'certificate'; certificates: string[]; dnsName?: string }
  | { kind: 'did'; did: string }
  /** Its key is on the web, where a page cannot make the wallet look. */
  | { kind: 'unchecked' }
  | { kind: 'nobody' };

export interface Verifier {
  signer: RequestSigner;
  /** What it calls itself. */
  statedName?: string;
}

/** Where the answer to a link's request is posted. */
export interface ResponseTarget {
  address: string;
  state?: string;
  ledBy: LedBy;
}

/** A request that passed every check. It is plain data, so that it can outlast the worker. */
export interface VerifierRequest {
  query: Query;
  verifier: Verifier;
}

export interface LinkRequest extends VerifierRequest {
  target: ResponseTarget;
  /** The origin of the page that showed the link. */
  foundOn?: string;
}

/**
 * The site that a link's request counts as: for the holder's pseudonym, a batch's copy and the
 * history. Anyone can claim a client id, but only its owner can read what is posted to an origin.
 */
export function siteOf({ target }: LinkRequest): string {
  return new URL(target.address).origin;
}
