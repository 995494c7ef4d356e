// OpenID4VCI 1.0, section 6.
import * as v from 'valibot';
import { hasCode } from '../../base/errors.ts';
import { type Failure, IssuanceError } from './errors.ts';
import { answerIn, ask, CLIENT_ID, ifReadable, type Route } from './exchange.ts';
import type { Issuer, Server } from './metadata.ts';
import { PRE_AUTHORIZED } from './offer.ts';
import { REDIRECT_URI, type SignIn } from './sign-in.ts';

export interface Token {
  access: string;
  refresh?: string;
  /** Absent if the wallet got it without giving its name. */
  clientId?: string;
  /** The credentials that it is good for, if the server names them. */
  datasets: { configurationId: string; identifier: string }[];
}

export interface Parties {
  issuer: Issuer;
  server: Server;
}

const DetailSchema = v.object({
  type: v.literal('openid_credential'),
  credential_configuration_id: v.string(),
  credential_identifiers: v.array(v.string()),
});

const TokenSchema = v.object({
  access_token: v.string(),
  token_type: v.optional(v.string(), 'Bearer'),
  refresh_token: ifReadable(v.string()),
  authorization_details: ifReadable(v.array(v.unknown())),
});

/** The wallet gives its name only to a server that asks for one. */
export async function redeemOffer(
  parties: Parties,
  { code, txCode }: { code: string; txCode?: string },
  route: Route,
): Promise<Token> {
  const form = { grant_type: PRE_AUTHORIZED, 'pre-authorized_code': code, tx_code: txCode };
  const ifRefused = txCode === undefined ? 'offer-spent' : 'wrong-tx-code';
  try {
    return await requestToken(parties, form, route, ifRefused);
  } catch (error) {
    if (!hasCode(error, 'invalid_client')) throw error;
    return requestToken(parties, { ...form, client_id: CLIENT_ID }, route, ifRefused);
  }
}

export function redeemSignIn(parties: Parties, signIn: SignIn, route: Route): Promise<Token> {
  const form = {
    grant_type: 'authorization_code',
    code: signIn.code,
    code_verifier: signIn.verifier,
    redirect_uri: REDIRECT_URI,
    client_id: CLIENT_ID,
  };
  return requestToken(parties, form, route, 'sign-in-spent');
}

export async function refreshToken(parties: Parties, old: Token, route: Route): Promise<Token> {
  const form = { grant_type: 'refresh_token', refresh_token: old.refresh, client_id: old.clientId };
  const { access, refresh = old.refresh } = await requestToken(parties, form, route);
  return { ...old, access, refresh };
}

/** `invalid_grant` means something else for each grant, which `ifRefused` names. */
async function requestToken(
  { issuer, server }: Parties,
  form: Record<string, string | undefined>,
  route: Route,
  ifRefused?: Failure,
): Promise<Token> {
  const resource = issuer.isServerShared ? issuer.id : undefined;
  const reply = await ask(server.endpoints.token, route, { body: { form: { ...form, resource } } });
  if (ifRefused && reply.json?.error === 'invalid_grant') throw new IssuanceError(ifRefused);
  const answer = answerIn(TokenSchema, reply);
  if (answer.token_type.toLowerCase() !== 'bearer') throw new IssuanceError('unsupported-token');
  const details = (answer.authorization_details ?? []).filter((one) => v.is(DetailSchema, one));
  return {
    access: answer.access_token,
    refresh: answer.refresh_token,
    clientId: form.client_id,
    datasets: details.flatMap(({ credential_configuration_id, credential_identifiers }) =>
      credential_identifiers.map((identifier) => ({
        configurationId: credential_configuration_id,
        identifier,
      })),
    ),
  };
}
