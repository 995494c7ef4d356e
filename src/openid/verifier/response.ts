// OpenID4VP 1.0, section 8: the answer in the form that the verifier asked for, and its delivery.
import { toUtf8 } from '../../base/bytes.ts';
import type { Fetch } from '../../base/download.ts';
import { messageOf } from '../../base/errors.ts';
import type { JsonObject } from '../../base/json.ts';
import type { Query } from '../../presentation/query.ts';
import { checkAddress, type Reply, request } from '../request.ts';
import { VerifierError } from './fault.ts';
import type { ResponseTarget } from './verifier.ts';

/** The one answer to a request that was declined, and to one that nothing matched. */
export const ACCESS_DENIED = { error: 'access_denied' };

const MAX_REPLY_BYTES = 64 * 1024;
const MAX_QUOTED_LENGTH = 200;

interface Delivered {
  /** Where the verifier wants the user to go on. */
  redirect?: string;
}

export type Delivery = Delivered | { failure: string };

/** The response's parameters: with the request's `state`, and encrypted if it asks for that. */
export async function responseTo(
  { query: { encryption }, target }: { query: Query; target?: ResponseTarget },
  answer: JsonObject,
): Promise<JsonObject> {
  const parameters = { ...answer, ...(target?.state !== undefined && { state: target.state }) };
  if (!encryption) return parameters;
  const { CompactEncrypt, importJWK } = await import('jose');
  // The platform would hold these two against a key that serves only to agree on a secret.
  const { key_ops, ext, ...jwk } = encryption.jwk;
  try {
    const jwe = new CompactEncrypt(toUtf8(JSON.stringify(parameters)));
    const key = await importJWK(jwk, encryption.header.alg);
    return { response: await jwe.setProtectedHeader(encryption.header).encrypt(key) };
  } catch (cause) {
    throw new VerifierError(
      'bad-encryption-key',
      'The verifier’s key for encrypting the answer is not valid. Nothing was shared.',
      { cause },
    );
  }
}

/** Posts a response once. Throws unless the verifier says that it has taken it. */
export async function deliver(
  { address, ledBy }: ResponseTarget,
  response: JsonObject,
  fetch: Fetch,
): Promise<Delivered> {
  const { host } = new URL(address);
  const fields = Object.entries(response).map(([name, value]): [string, string] => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  const body = { form: Object.fromEntries(fields) };
  const reply = await request(address, { fetch, ledBy, body, maxBytes: MAX_REPLY_BYTES }).catch(
    (cause: unknown) => {
      const message = `${host} did not confirm that it got your answer. ${messageOf(cause)}`;
      throw new VerifierError('answer-undelivered', message, { cause });
    },
  );
  if (!reply.ok) throw refusal(host, reply);
  const redirect = reply.json?.redirect_uri;
  try {
    return typeof redirect === 'string'
      ? { redirect: checkAddress(redirect, [...ledBy, address]).href }
      : {};
  } catch {
    // The answer has arrived all the same.
    return {};
  }
}

function refusal(host: string, { status, json }: Reply): VerifierError {
  const said = json?.error_description ?? json?.error;
  const quoted =
    typeof said === 'string'
      ? ` It says: “${said.replace(/[\s“”]+/g, ' ').slice(0, MAX_QUOTED_LENGTH)}”`
      : '';
  return new VerifierError(
    'answer-refused',
    `${host} got your answer, but did not accept it (HTTP ${status}).${quoted}`,
  );
}
