// What a page is told of an open offer. Its codes and tokens stay in the worker.
import { IssuanceError } from '../../openid/issuer/errors.ts';
import { type Issuance, originsOf } from '../../openid/issuer/issuance.ts';
import type { TxCode } from '../../openid/issuer/offer.ts';
import { transaction } from '../transaction.ts';
import type { Wallet } from '../wallet.ts';

export interface OpenOffer {
  id: string;
  /** Those that the next step contacts, the issuer's first. */
  origins: string[];
  /** By language tag, on the issuer's word. */
  issuerName?: Record<string, string>;
  credentials: OfferedCredential[];
  /** What the user can do next. With `nothing`, each credential says why. */
  next: 'look-up' | 'accept' | 'sign-in' | 'end-sign-in' | 'collect' | 'nothing';
  txCode?: TxCode;
}

export interface OfferedCredential {
  name: Record<string, string>;
  /** The issuer has put it off, and would like to be asked again at this time. */
  askAt?: string;
  /** Why it cannot be had. */
  problem?: string;
}

/** The newest first. */
export async function openOffers(wallet: Wallet): Promise<OpenOffer[]> {
  const rows = await transaction(wallet, () => wallet.issuances.all());
  return Array.from(rows, ([id, issuance]) => describe(id, issuance)).reverse();
}

/** How many offers are open, and how many credentials wait for a decision, together. */
export function countUnfinished(wallet: Wallet): Promise<number> {
  return transaction(
    wallet,
    async () => (await wallet.issuances.all()).size + (await wallet.arrivals.all()).size,
  );
}

function describe(id: string, issuance: Issuance): OpenOffer {
  const { offer, issuer } = issuance;
  const credentials = credentialsOf(issuance);
  const isHopeless = issuer && credentials.every(({ problem }) => problem);
  return {
    id,
    origins: originsOf(issuance),
    issuerName: issuer?.name,
    credentials,
    next: isHopeless ? 'nothing' : nextStepOf(issuance),
    txCode: offer?.grant.type === 'pre-authorized' ? offer.grant.txCode : undefined,
  };
}

function nextStepOf({ offer, server, signIn, token }: Issuance): OpenOffer['next'] {
  if (!server) return 'look-up';
  if (token || signIn?.code) return 'collect';
  if (offer?.grant.type === 'pre-authorized') return 'accept';
  return signIn ? 'end-sign-in' : 'sign-in';
}

function credentialsOf({ issuer, orders }: Issuance): OfferedCredential[] {
  const listed: NonNullable<typeof orders> =
    orders ?? issuer?.configurations.map((configuration) => ({ configuration })) ?? [];
  return listed.map(({ configuration: { id, name, obstacle }, deferral, refusal }) => ({
    name: name && Object.keys(name).length > 0 ? name : { '': id },
    askAt: deferral?.askAt,
    problem: obstacle ? new IssuanceError(obstacle).message : refusal,
  }));
}
