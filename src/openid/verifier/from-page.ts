// OpenID4VP 1.0, appendix A.3.2: a signed request through the Digital Credentials API.
import * as v from 'valibot';
import { channelOfPage, readParameters } from '../../presentation/openid4vp.ts';
import { parseRequest, RequestError } from '../../presentation/request-error.ts';
import { authenticate, readClientId } from './client-id.ts';
import { VerifierError } from './fault.ts';
import { readRequestObject } from './request-object.ts';
import type { VerifierRequest } from './verifier.ts';

const Data = v.object({ request: v.string() });

/**
 * Reads the `data` of an `openid4vp-v1-signed` request from the page at `origin`. It asks nobody,
 * since the user has not acted yet. Throws a `RequestError`, which is for the page.
 */
export async function readSignedRequest(
  text: string,
  origin: string,
  now: Date,
): Promise<VerifierRequest> {
  try {
    const object = readRequestObject(parseRequest(Data, text).request, now);
    const { parameters } = object;
    const verifier = await authenticate(readClientId(parameters.client_id), object, { now });
    const { expected_origins: expected } = parameters;
    if (!Array.isArray(expected) || !expected.includes(origin)) {
      throw new VerifierError(
        'unexpected-origin',
        `The request was not signed for ${origin}: its expected_origins do not list it.`,
      );
    }
    return { query: readParameters(parameters, channelOfPage(origin)), verifier };
  } catch (cause) {
    if (!(cause instanceof VerifierError)) throw cause;
    throw new RequestError('SecurityError', cause.message, { cause });
  }
}
