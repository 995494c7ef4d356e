import { finishRecheck } from '../src/wallet/recheck.ts';
import type { Wallet } from '../src/wallet/wallet.ts';
import { stayAwakeFor } from './stay-awake.ts';

const underWay = new WeakSet<Wallet>();

/** Works through the outdated files, unless that is under way. A new worker takes it up again. */
export async function keepRechecking(wallet: Wallet): Promise<void> {
  if (underWay.has(wallet)) return;
  underWay.add(wallet);
  try {
    await stayAwakeFor(finishRecheck(wallet, { heedsPause: true }));
  } finally {
    underWay.delete(wallet);
  }
}
