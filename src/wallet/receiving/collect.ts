/*
 * From an accepted offer to credentials that wait for the user's decision. What a server gives only
 * once is committed before the next request, and the lock waits for that.
 */
import { toBase64, toUtf8 } from '../../base/bytes.ts';
import type { Fetch } from '../../base/download.ts';
import { hasCode } from '../../base/errors.ts';
import {
  type Order,
  ordersFor,
  type Outcome,
  requestCredential,
  requestDeferred,
} from '../../openid/issuer/credential.ts';
import { type Failure, IssuanceError } from '../../openid/issuer/errors.ts';
import { routeToIssuer, routeToServer } from '../../openid/issuer/issuance.ts';
import { redeemOffer, redeemSignIn, refreshToken, type Token } from '../../openid/issuer/token.ts';
import { createHolderKeys } from '../holder-keys.ts';
import { transaction } from '../transaction.ts';
import type { Arrival, Wallet } from '../wallet.ts';
import { keep, type Known, knownIssuance } from './issuances.ts';

/** After these, asking again is of no use. */
const FINAL: Failure[] = [
  'credential_request_denied',
  'unknown_credential_configuration',
  'unknown_credential_identifier',
  'invalid_transaction_id',
  'cannot-defer',
];

type Authorized = Known & { token: Token; orders: Order[] };

interface Work {
  wallet: Wallet;
  id: string;
  fetch: Fetch;
}

/** Goes on from wherever the last call got to. One credential's failure does not hold up the rest. */
export function collect(
  wallet: Wallet,
  { id, txCode }: { id: string; txCode?: string },
  fetch: Fetch,
): Promise<void> {
  const work = { wallet, id, fetch };
  return wallet.inOrderOfReceiving(async () => {
    const issuance = await wallet.store.keepOpenFor(() => authorize(work, txCode));
    const failures: unknown[] = [];
    for (const order of issuance.orders.filter(({ refusal }) => !refusal)) {
      try {
        await wallet.store.keepOpenFor(() => fulfil(work, issuance, order));
      } catch (error) {
        if (hasCode(error, 'locked')) throw error;
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  });
}

async function authorize(work: Work, txCode?: string): Promise<Authorized> {
  const issuance = await knownIssuance(work.wallet, work.id);
  if (issuance.token && issuance.orders) return issuance as Authorized;
  const token = await redeem(work, issuance, txCode?.trim());
  const orders = ordersFor(issuance.issuer, token);
  return keep(work.wallet, work.id, { ...issuance, signIn: undefined, token, orders });
}

async function redeem({ wallet, id, fetch }: Work, issuance: Known, txCode = ''): Promise<Token> {
  const { offer, signIn } = issuance;
  const route = routeToServer(issuance, fetch);
  if (offer.grant.type === 'pre-authorized') {
    const { code, txCode: asked } = offer.grant;
    if (asked && !txCode) throw new IssuanceError('needs-tx-code');
    return redeemOffer(issuance, { code, txCode: asked && txCode }, route);
  }
  if (!signIn?.code) throw new IssuanceError('needs-sign-in');
  try {
    return await redeemSignIn(issuance, signIn, route);
  } catch (error) {
    if (hasCode(error, 'sign-in-spent')) await keep(wallet, id, { ...issuance, signIn: undefined });
    throw error;
  }
}

/** Commits the issuer's answer to one order, and brings `issuance` up to date with it. */
async function fulfil(work: Work, issuance: Authorized, order: Order): Promise<void> {
  const { wallet, id } = work;
  const outcome = await ask(work, issuance, order).catch((error: unknown) => {
    if (!(error instanceof IssuanceError && FINAL.includes(error.code))) throw error;
    return { refusal: error.message };
  });
  const orders = issuance.orders.flatMap((one) => {
    if (one !== order) return [one];
    return 'copies' in outcome ? [] : [{ ...order, ...outcome }];
  });
  await transaction(wallet, async () => {
    if ('copies' in outcome) {
      const arrival: Arrival = {
        issuer: issuance.issuer.id,
        at: wallet.clock().toISOString(),
        name: order.configuration.name,
        copies: outcome.copies.map((copy) => toBase64(toUtf8(copy))),
      };
      await wallet.arrivals.put([[crypto.randomUUID(), arrival]]);
    }
    if (orders.length > 0) await wallet.issuances.put([[id, { ...issuance, orders }]]);
    else await wallet.issuances.delete([id]);
  });
  issuance.orders = orders;
}

async function ask(work: Work, issuance: Authorized, order: Order): Promise<Outcome> {
  const { wallet, id, fetch } = work;
  const { issuer } = issuance;
  const { configuration, deferral } = order;
  const proof = deferral ? undefined : configuration.proof;
  const keys = proof ? await createHolderKeys(wallet, proof.algorithm, issuer.copies) : [];
  const attempt = (): Promise<Outcome> => {
    const route = routeToIssuer(issuance, fetch);
    const access = { issuer, token: issuance.token, route, clock: wallet.clock };
    return deferral ? requestDeferred(deferral, access) : requestCredential(order, keys, access);
  };
  try {
    return await attempt();
  } catch (error) {
    if (!hasCode(error, 'invalid_token') || !issuance.token.refresh) throw error;
    issuance.token = await refreshToken(issuance, issuance.token, routeToServer(issuance, fetch));
    await keep(wallet, id, issuance);
    return attempt();
  }
}
