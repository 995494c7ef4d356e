import type { Examination } from '../credential/examination.ts';
import { holdersNamedBy } from '../credential/keys/holder-key.ts';
import { holderKeyOf } from './holder-keys.ts';
import { judgePage } from './read.ts';
import type { Wallet } from './wallet.ts';

/** What the user has with which to show a credential as their own. */
export interface Possession {
  /** Whose key it is bound to. */
  holder: 'this-wallet' | 'another' | 'nobody';
  copies: number;
}

/** Nothing if the credential is not held. */
export async function possessionOf(wallet: Wallet, id: string): Promise<Possession | undefined> {
  const [held] = (await judgePage(wallet, [id])).items;
  if (!held) return undefined;
  return {
    holder: await holderOf(wallet, held.examination),
    copies: held.entry.batch?.length ?? 1,
  };
}

export async function holderOf(
  wallet: Wallet,
  examination: Examination,
): Promise<Possession['holder']> {
  if (await holderKeyOf(wallet, examination)) return 'this-wallet';
  return (await holdersNamedBy(examination)).length > 0 ? 'another' : 'nobody';
}
