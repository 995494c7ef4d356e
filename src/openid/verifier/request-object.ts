// A request as a JWT (RFC 9101). Its signature is checked in client-id.ts, which knows whose it must be.
import { decodeJwt, decodeProtectedHeader, type ProtectedHeaderParameters } from 'jose';
import { VerifierError } from './fault.ts';

export const REQUEST_TYPE = 'oauth-authz-req+jwt';
export const MAX_REQUEST_BYTES = 256 * 1024;

const CLOCK_SKEW_SECONDS = 300;

/** Unverified. */
export interface RequestObject {
  parameters: Record<string, unknown>;
  /** Absent when its `alg` is `none`, or when it is no JWT but a link's own parameters. */
  signed?: { token: string; header: ProtectedHeaderParameters };
}

export function readRequestObject(token: string, now: Date): RequestObject {
  const { header, parameters } = decode(token);
  if (String(header.typ).replace(/^application\//, '') !== REQUEST_TYPE) {
    throw new VerifierError(
      'not-a-request-object',
      'The verifier gave a signed token that is not marked as a request, so it may have been signed for something else.',
    );
  }
  const seconds = now.getTime() / 1000;
  const { exp = Infinity, nbf = -Infinity } = parameters;
  if (!(typeof exp === 'number' && seconds < exp + CLOCK_SKEW_SECONDS))
    throw new VerifierError(
      'request-expired',
      'The request has expired. Ask the site for a new one.',
    );
  if (!(typeof nbf === 'number' && seconds > nbf - CLOCK_SKEW_SECONDS)) {
    throw new VerifierError(
      'request-not-yet-valid',
      'The request is dated in the future. Check this computer’s clock.',
    );
  }
  return header.alg === 'none' ? { parameters } : { parameters, signed: { token, header } };
}

function decode(token: string): {
  header: ProtectedHeaderParameters;
  parameters: Record<string, unknown>;
} {
  try {
    if (token.length > MAX_REQUEST_BYTES) throw new RangeError('It is too long.');
    return { header: decodeProtectedHeader(token), parameters: decodeJwt(token) };
  } catch (cause) {
    throw new VerifierError(
      'not-a-request-object',
      'What the verifier gave as its request cannot be read as one.',
      { cause },
    );
  }
}
