// What an issuer (OpenID4VCI 1.0, section 12.2) and its authorisation server (RFC 8414) say of themselves.
import * as v from 'valibot';
import { isMap, type JsonObject } from '../../base/json.ts';
import { checkAddress } from '../request.ts';
import { type Configuration, NameSchema, readConfiguration } from './configuration.ts';
import { type Failure, IssuanceError, refusalIn } from './errors.ts';
import { ask, ifReadable, read, type Route } from './exchange.ts';
import type { Grant, Offer } from './offer.ts';

/** The most copies of one credential that the wallet takes. */
export const MAX_COPIES = 10;

export interface Issuer {
  id: string;
  /** By language tag, on its own word. */
  name?: Record<string, string>;
  endpoints: { credential: string; nonce?: string; deferred?: string };
  copies: number;
  /** Those of the offer. */
  configurations: Configuration[];
  /** The identifier of its authorisation server. */
  server: string;
  /** The server may serve other issuers too, and must be told which one is meant. */
  isServerShared: boolean;
}

export interface Server {
  id: string;
  /** Only those that the grant uses. */
  endpoints: { token: string; authorization?: string; pushed?: string };
  /** RFC 9207: it names itself in its answer to a sign-in. */
  sendsIss: boolean;
}

const optionalText = v.optional(v.string());
const encryption = ifReadable(v.object({ encryption_required: v.boolean() }));

const IssuerSchema = v.object({
  credential_issuer: v.string(),
  authorization_servers: v.optional(v.tupleWithRest([v.string()], v.string())),
  credential_endpoint: v.string(),
  nonce_endpoint: optionalText,
  deferred_credential_endpoint: optionalText,
  credential_request_encryption: encryption,
  credential_response_encryption: encryption,
  batch_credential_issuance: ifReadable(
    v.object({ batch_size: v.pipe(v.number(), v.integer(), v.minValue(2)) }),
  ),
  display: NameSchema,
  credential_configurations_supported: v.custom<JsonObject>(isMap),
});

const ServerSchema = v.object({
  issuer: v.string(),
  token_endpoint: v.string(),
  authorization_endpoint: optionalText,
  pushed_authorization_request_endpoint: optionalText,
  require_pushed_authorization_requests: v.optional(v.boolean()),
  code_challenge_methods_supported: v.optional(v.array(v.string())),
  authorization_response_iss_parameter_supported: v.optional(v.boolean(), false),
});

export async function fetchIssuer(offer: Offer, route: Route): Promise<Issuer> {
  const { issuer: id, configurationIds, grant } = offer;
  const name = 'openid-credential-issuer';
  const found = await firstFound([before(id, name), after(id, name)], route, 'no-metadata');
  const metadata = read(IssuerSchema, found, 'bad-metadata');
  if (metadata.credential_issuer !== id) throw new IssuanceError('other-issuer');
  if (
    metadata.credential_request_encryption?.encryption_required ||
    metadata.credential_response_encryption?.encryption_required
  ) {
    throw new IssuanceError('needs-encryption');
  }

  const servers = metadata.authorization_servers ?? [id];
  const server = grant.server ?? servers[0];
  if (!servers.includes(server)) throw new IssuanceError('unlisted-server');
  const endpoints = {
    credential: metadata.credential_endpoint,
    nonce: metadata.nonce_endpoint,
    deferred: metadata.deferred_credential_endpoint,
  };
  checkAll({ ...endpoints, server }, route);

  const listed = new Map(Object.entries(metadata.credential_configurations_supported));
  return {
    id,
    name: metadata.display,
    endpoints,
    copies: Math.min(metadata.batch_credential_issuance?.batch_size ?? 1, MAX_COPIES),
    configurations: configurationIds.map((one) => readConfiguration(one, listed.get(one))),
    server,
    isServerShared: metadata.authorization_servers !== undefined,
  };
}

export async function fetchServer(id: string, grant: Grant, route: Route): Promise<Server> {
  const name = 'oauth-authorization-server';
  const addresses = [before(id, name), after(id, name), after(id, 'openid-configuration')];
  const found = await firstFound(addresses, route, 'no-server-metadata');
  const metadata = read(ServerSchema, found, 'bad-server-metadata');
  if (metadata.issuer !== id) throw new IssuanceError('other-server');
  const endpoints = {
    token: metadata.token_endpoint,
    ...(grant.type === 'sign-in' && signInEndpoints(metadata)),
  };
  checkAll(endpoints, route);
  return { id, endpoints, sendsIss: metadata.authorization_response_iss_parameter_supported };
}

function signInEndpoints({
  authorization_endpoint: authorization,
  pushed_authorization_request_endpoint: pushed,
  require_pushed_authorization_requests: mustPush,
  code_challenge_methods_supported: challenges = ['S256'],
}: v.InferOutput<typeof ServerSchema>): Partial<Server['endpoints']> {
  if (!authorization || (mustPush && !pushed)) throw new IssuanceError('bad-server-metadata');
  if (!challenges.includes('S256')) throw new IssuanceError('no-pkce');
  return { authorization, pushed };
}

/** Before the offer's code is spent on an issuer that the wallet would then refuse to ask. */
function checkAll(addresses: Record<string, string | undefined>, { ledBy }: Route): void {
  for (const address of Object.values(addresses))
    if (address !== undefined) checkAddress(address, ledBy);
}

async function firstFound(addresses: string[], route: Route, failure: Failure): Promise<unknown> {
  for (const address of new Set(addresses)) {
    const reply = await ask(address, route);
    if (reply.ok && reply.json) return reply.json;
    if (reply.status >= 500 || reply.status === 429) throw refusalIn(reply);
  }
  throw new IssuanceError(failure);
}

/** The well-known name goes before the identifier's path. */
function before(id: string, name: string): string {
  const { origin, pathname } = new URL(id);
  return `${origin}/.well-known/${name}${pathname.replace(/\/$/, '')}`;
}

/** Many servers have it after the path, as OpenID Connect does. */
function after(id: string, name: string): string {
  return `${id.replace(/\/$/, '')}/.well-known/${name}`;
}
