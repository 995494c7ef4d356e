import { CodedError } from '../../base/errors.ts';
import type { Reply } from '../request.ts';

const MAX_QUOTED_LENGTH = 300;

/** What the wallet finds wrong. */
const FAULTS = {
  'not-an-offer': 'This is not a link that offers a credential.',
  'bad-offer': 'This offer is damaged or incomplete. Ask the issuer for a new one.',
  'offer-gone': 'The issuer no longer has this offer. It may have expired or been used.',
  'unknown-grant': 'This offer must be claimed in a way that the wallet does not support.',
  'no-metadata': 'This address does not describe an issuer of credentials.',
  'bad-metadata': 'The issuer’s description of itself cannot be read.',
  'other-issuer': 'The server describes another issuer than the one that the offer names.',
  'unlisted-server': 'The offer names a sign-in server that the issuer does not list as its own.',
  'no-server-metadata': 'The issuer’s sign-in server does not describe itself.',
  'bad-server-metadata': 'The description of the issuer’s sign-in server cannot be read.',
  'other-server': 'The sign-in server describes another server than the one that the issuer names.',
  'needs-encryption': 'This issuer requires encrypted messages, which the wallet does not support.',
  'unlisted-credential': 'The issuer does not list the credential that is offered.',
  'unsupported-format': 'This credential comes in a format that the wallet cannot hold.',
  'unsupported-key': 'This credential needs a kind of key that the wallet cannot make.',
  'needs-attestation': 'This credential is issued only to wallets with certified key storage.',
  'needs-tx-code': 'Enter the code that the issuer sent you.',
  'wrong-tx-code':
    'The issuer did not accept that code. Check it and try again. If it is right, the offer has expired or been used.',
  'offer-spent': 'This offer has expired or been used. Ask the issuer for a new one.',
  'no-pkce': 'The sign-in server cannot protect a sign-in with PKCE, so the wallet did not use it.',
  'needs-sign-in': 'Sign in to receive this credential.',
  'wrong-state': 'This answer belongs to no sign-in that the wallet is waiting for.',
  'wrong-iss':
    'The answer to the sign-in does not name the server that was asked. It was not used.',
  'sign-in-spent': 'The sign-in has expired or been used. Sign in again.',
  'unsupported-token': 'The issuer gave a kind of access token that the wallet does not support.',
  'cannot-defer': 'The issuer put the credential off, but gave no address at which to collect it.',
  'bad-answer': 'The issuer’s answer cannot be read.',
  'issuer-error': 'The issuer answered with an error.',
};

/** What a server may answer: OpenID4VCI 1.0, sections 6.3, 8.3.1 and 9.3; RFC 6749 and RFC 6750. */
const REFUSALS = {
  invalid_request: 'The issuer did not understand the wallet’s request.',
  invalid_client: 'The issuer serves only wallets that are registered with it.',
  invalid_grant: 'The issuer’s permission has expired or been withdrawn. Ask for a new offer.',
  unauthorized_client: 'The issuer does not let this wallet claim an offer in this way.',
  unsupported_grant_type: 'The issuer does not accept the way of claiming that its offer names.',
  unsupported_response_type: 'The sign-in server does not support this kind of sign-in.',
  invalid_scope: 'The sign-in server does not know the credential that was asked for.',
  invalid_authorization_details: 'The sign-in server refused the details of the request.',
  invalid_target: 'The sign-in server does not serve this issuer.',
  access_denied: 'The sign-in was cancelled or refused.',
  server_error: 'The issuer’s server has a fault. Try again later.',
  temporarily_unavailable: 'The issuer is too busy to answer. Try again later.',
  invalid_dpop_proof: 'The issuer requires DPoP, which the wallet does not support.',
  invalid_token: 'The time for collecting this credential has run out. Ask for a new offer.',
  insufficient_scope: 'The issuer’s permission does not cover this credential.',
  invalid_credential_request: 'The issuer did not understand the request for the credential.',
  unknown_credential_configuration: 'The issuer no longer issues this kind of credential.',
  unknown_credential_identifier: 'The issuer no longer knows the credential that it promised.',
  invalid_proof: 'The issuer did not accept the proof of your key. Check this computer’s clock.',
  invalid_nonce: 'The issuer keeps refusing its own one-time value. Try again later.',
  invalid_encryption_parameters: 'The issuer will send this credential only in encrypted form.',
  credential_request_denied: 'The issuer has decided not to issue this credential.',
  invalid_transaction_id: 'The issuer no longer knows this request, or has answered it already.',
};

const MESSAGES = { ...FAULTS, ...REFUSALS };

export type Failure = keyof typeof MESSAGES;

export class IssuanceError extends CodedError<Failure> {
  /** `said` is the server's own text. */
  constructor(code: Failure, said?: string) {
    const quotation = said ? ` It says: “${said.slice(0, MAX_QUOTED_LENGTH)}”` : '';
    super(code, MESSAGES[code] + quotation);
  }
}

/** The error for an OAuth `error` and its `error_description`. */
export function refusalNamed(error: string, description?: unknown): IssuanceError {
  const said = typeof description === 'string' ? description : undefined;
  return Object.hasOwn(REFUSALS, error)
    ? new IssuanceError(error as Failure, said)
    : new IssuanceError('issuer-error', said ? `${error}: ${said}` : error);
}

/** The error for a reply that is not `ok`. A refused token is named in a header, or not at all. */
export function refusalIn({ status, headers, json }: Reply): IssuanceError {
  const challenged = /\berror="([^"]+)"/.exec(headers.get('www-authenticate') ?? '')?.[1];
  const error = typeof json?.error === 'string' ? json.error : challenged;
  if (error) return refusalNamed(error, json?.error_description);
  if (status === 401) return new IssuanceError('invalid_token');
  if (status === 429 || status === 503) return new IssuanceError('temporarily_unavailable');
  return status >= 500
    ? new IssuanceError('server_error')
    : new IssuanceError('issuer-error', `HTTP ${status}`);
}
