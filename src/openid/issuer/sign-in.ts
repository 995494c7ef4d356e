// The authorisation request and its answer: OpenID4VCI 1.0, section 5, with PKCE (RFC 7636).
import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { randomBytes, toBase64Url, toUtf8 } from '../../base/bytes.ts';
import { parametersOf } from '../../credential/input/openid-link.ts';
import { checkAddress } from '../request.ts';
import { IssuanceError, refusalNamed } from './errors.ts';
import { answerIn, ask, CLIENT_ID, type Route } from './exchange.ts';
import type { Issuer, Server } from './metadata.ts';

/**
 * Where a sign-in ends. No server can have this name (RFC 6761), so the code reaches nobody, and the
 * wallet reads it from the tab's address. `identity` would do the same, but Firefox grants that
 * permission only at installation.
 */
export const REDIRECT_URI = 'https://attestation-wallet.invalid/signed-in';

export interface SignIn {
  state: string;
  verifier: string;
  /** Once the user has signed in. */
  code?: string;
}

/** Gives the address at which the user signs in, and what to keep for its answer. */
export async function requestSignIn(
  { issuer, server, issuerState }: { issuer: Issuer; server: Server; issuerState?: string },
  route: Route,
): Promise<{ address: string; signIn: SignIn }> {
  const signIn = { state: toBase64Url(randomBytes(32)), verifier: toBase64Url(randomBytes(32)) };
  let parameters: Record<string, string> = {
    response_type: 'code',
    client_id: CLIENT_ID,
    redirect_uri: REDIRECT_URI,
    state: signIn.state,
    code_challenge: toBase64Url(sha256(toUtf8(signIn.verifier))),
    code_challenge_method: 'S256',
    ...(issuerState !== undefined && { issuer_state: issuerState }),
    ...wantedFrom(issuer),
  };
  const { authorization = '', pushed } = server.endpoints;
  if (pushed) {
    const reply = await ask(pushed, route, { body: { form: parameters } });
    parameters = {
      client_id: CLIENT_ID,
      ...answerIn(v.object({ request_uri: v.string() }), reply),
    };
  }
  const address = checkAddress(authorization, route.ledBy);
  for (const [name, value] of Object.entries(parameters)) address.searchParams.set(name, value);
  return { address: address.href, signIn };
}

/** Whether the server sent the user to this address to end this sign-in. */
export function endsSignIn(address: string, { state }: SignIn): boolean {
  return address.startsWith(`${REDIRECT_URI}?`) && parametersOf(address).get('state') === state;
}

/** The code in an address for which `endsSignIn` holds. Even an error must be the server's own. */
export function codeIn(address: string, { id, sendsIss }: Server): string {
  const answer = parametersOf(address);
  const [iss, error, code] = [answer.get('iss'), answer.get('error'), answer.get('code')];
  if (iss === null ? sendsIss : iss !== id) throw new IssuanceError('wrong-iss');
  if (error) throw refusalNamed(error, answer.get('error_description'));
  if (!code) throw new IssuanceError('bad-answer');
  return code;
}

function wantedFrom({ id, configurations, isServerShared }: Issuer): Record<string, string> {
  const wanted = configurations.filter(({ obstacle }) => !obstacle);
  if (wanted.every(({ scope }) => scope)) {
    const scope = [...new Set(wanted.map((one) => one.scope))].join(' ');
    return { scope, ...(isServerShared && { resource: id }) };
  }
  const details = wanted.map((one) => ({
    type: 'openid_credential',
    credential_configuration_id: one.id,
    ...(isServerShared && { locations: [id] }),
  }));
  return { authorization_details: JSON.stringify(details) };
}
