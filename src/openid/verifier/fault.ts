import { CodedError } from '../../base/errors.ts';

export type Fault =
  // The link.
  | 'empty-link'
  | 'ambiguous-link'
  | 'unknown-request-method'
  | 'request-gone'
  | 'request-not-given'
  // The request object.
  | 'not-a-request-object'
  | 'request-expired'
  | 'request-not-yet-valid'
  | 'other-client'
  | 'wallet-nonce-missing'
  | 'unexpected-origin'
  // Who it says that it is from.
  | 'unknown-client-prefix'
  | 'signature-missing'
  | 'signature-unexpected'
  | 'unsupported-algorithm'
  | 'bad-signature'
  | 'bad-certificate'
  | 'certificate-mismatch'
  | 'did-unresolved'
  | 'key-not-listed'
  // What it asks for, and the answer.
  | 'unanswerable'
  | 'foreign-response-address'
  | 'bad-encryption-key'
  | 'answer-refused'
  | 'answer-undelivered';

/** What a verifier did wrong, or what went wrong on the way to it. */
export class VerifierError extends CodedError<Fault> {}
