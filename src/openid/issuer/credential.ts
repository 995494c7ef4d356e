// The nonce, credential and deferred credential endpoints: OpenID4VCI 1.0, sections 7 to 9.
import * as v from 'valibot';
import { hasCode } from '../../base/errors.ts';
import { isMap, type JsonObject } from '../../base/json.ts';
import { didOf, type HolderKey, signJwt } from '../../credential/keys/holder-key.ts';
import type { Configuration, KeyProof } from './configuration.ts';
import { IssuanceError } from './errors.ts';
import { answerIn, ask, ifReadable, type Route } from './exchange.ts';
import { type Issuer, MAX_COPIES } from './metadata.ts';
import type { Token } from './token.ts';

const MAX_ORDERS = 20;
const MAX_INTERVAL_SECONDS = 30 * 24 * 3600;

/** One credential that is still to be collected. */
export interface Order {
  configuration: Configuration;
  identifier?: string;
  deferral?: Deferral;
  /** Why the issuer will never give it, in a sentence. */
  refusal?: string;
}

export interface Deferral {
  transactionId: string;
  /** When the issuer would like to be asked again. */
  askAt: string;
}

/** The copies of one credential, as text, or the promise of them. */
export type Outcome = { copies: string[] } | { deferral: Deferral };

export interface Access {
  issuer: Issuer;
  token: Token;
  route: Route;
  clock: () => Date;
}

const credential = v.union([v.string(), v.custom<JsonObject>(isMap)]);

const OutcomeSchema = v.union([
  v.object({ credentials: v.pipe(v.array(v.object({ credential })), v.nonEmpty()) }),
  v.object({
    transaction_id: v.string(),
    interval: ifReadable(v.pipe(v.number(), v.minValue(0), v.toMaxValue(MAX_INTERVAL_SECONDS))),
  }),
  // The drafts' form. The credential has been issued, and to refuse it would lose it.
  v.pipe(
    v.object({ credential }),
    v.transform((only) => ({ credentials: [only] })),
  ),
]);

/** One for each credential that the token names, or else for each kind that was offered. */
export function ordersFor({ configurations }: Issuer, { datasets }: Token): Order[] {
  return configurations
    .filter(({ obstacle }) => !obstacle)
    .flatMap((configuration): Order[] => {
      const named = datasets.filter(({ configurationId }) => configurationId === configuration.id);
      if (named.length === 0) return [{ configuration }];
      return named.map(({ identifier }) => ({ configuration, identifier }));
    })
    .slice(0, MAX_ORDERS);
}

/** Asks for a copy for each key. A nonce can go stale on its way, so that is tried twice. */
export async function requestCredential(
  { configuration: { id, proof }, identifier }: Order,
  keys: HolderKey[],
  access: Access,
): Promise<Outcome> {
  const attempt = async (): Promise<Outcome> =>
    post(access.issuer.endpoints.credential, access, {
      ...(identifier === undefined
        ? { credential_configuration_id: id }
        : { credential_identifier: identifier }),
      ...(proof && { proofs: { jwt: await proveKeys(keys, proof, access) } }),
    });
  try {
    return await attempt();
  } catch (error) {
    if (!hasCode(error, 'invalid_nonce')) throw error;
    return attempt();
  }
}

export async function requestDeferred(deferral: Deferral, access: Access): Promise<Outcome> {
  const { deferred } = access.issuer.endpoints;
  if (!deferred) throw new IssuanceError('cannot-defer');
  return post(deferred, access, { transaction_id: deferral.transactionId });
}

async function post(address: string, access: Access, json: JsonObject): Promise<Outcome> {
  const headers = { authorization: `Bearer ${access.token.access}` };
  const reply = await ask(address, access.route, { headers, body: { json } });
  const answer = answerIn(OutcomeSchema, reply);
  if ('transaction_id' in answer) {
    const askAt = new Date(access.clock().getTime() + (answer.interval ?? 0) * 1000).toISOString();
    return { deferral: { transactionId: answer.transaction_id, askAt } };
  }
  const copies = answer.credentials.slice(0, MAX_COPIES).map((one) => one.credential);
  return { copies: copies.map((one) => (typeof one === 'string' ? one : JSON.stringify(one))) };
}

/** Appendix F.1. */
async function proveKeys(
  keys: HolderKey[],
  { alg, binding }: KeyProof,
  access: Access,
): Promise<string[]> {
  const { issuer, token, clock } = access;
  const payload = {
    ...(token.clientId && { iss: token.clientId }),
    aud: issuer.id,
    ...(await nonceFrom(access)),
    iat: Math.floor(clock().getTime() / 1000),
  };
  const nameOf = (key: HolderKey): JsonObject =>
    binding === 'jwk' ? { jwk: key.publicJwk } : { kid: didOf(key, binding).verificationMethod };
  return Promise.all(
    keys.map((key) => signJwt(key, { alg, typ: 'openid4vci-proof+jwt', ...nameOf(key) }, payload)),
  );
}

async function nonceFrom({ issuer, route }: Access): Promise<{ nonce: string } | undefined> {
  if (!issuer.endpoints.nonce) return undefined;
  const reply = await ask(issuer.endpoints.nonce, route, { body: { form: {} } });
  return { nonce: answerIn(v.object({ c_nonce: v.string() }), reply).c_nonce };
}
