import { discardIndex, updateIndex } from './index/upkeep.ts';
import type { Wallet } from './wallet.ts';

/**
 * One transaction on a wallet whose index is up to date. If it meets a damaged page of the index,
 * its changes are dropped, the index is built again, and it runs once more.
 */
export async function transaction<T>(
  wallet: Wallet,
  work: () => Promise<T>,
  isQuiet = false,
): Promise<T> {
  const attempt = async (): Promise<T> => {
    await updateIndex(wallet);
    const value = await work();
    if (indexIsDamaged(wallet)) throw new DamagedIndex();
    await recordDamage(wallet);
    return value;
  };
  try {
    return await wallet.store.transaction(attempt, isQuiet);
  } catch (error) {
    if (!(error instanceof DamagedIndex)) throw error;
    return wallet.store.transaction(async () => {
      await recordDamage(wallet);
      await discardIndex(wallet);
      return attempt();
    });
  }
}

/** For work that changes nothing that the user holds, so that open pages need not read it all again. */
export function quietTransaction<T>(wallet: Wallet, work: () => Promise<T>): Promise<T> {
  return transaction(wallet, work, true);
}

class DamagedIndex extends Error {}

function indexIsDamaged({ noticed }: Wallet): boolean {
  return [...noticed.values()].includes('rebuilt');
}

async function recordDamage({ noticed, damage, clock }: Wallet): Promise<void> {
  if (noticed.size === 0) return;
  const known = await damage.all();
  const at = clock().toISOString();
  // A lost page is met again on every scan, and is reported once.
  const news = [...noticed].filter(([page]) => known.get(page)?.outcome !== 'lost');
  await damage.put(news.map(([page, outcome]) => [page, { outcome, at }]));
  noticed.clear();
}
