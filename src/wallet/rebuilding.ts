// The user's say in the building of a damaged or missing index, which `index/upkeep.ts` carries out.
import { readUpkeep, updateUpkeep } from './index/indexing.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** Stops it at its next commit. Until it is resumed, only work that needs no index can be done. */
export async function pauseRebuild(wallet: Wallet): Promise<void> {
  wallet.rebuildIsToPause = true;
  try {
    await awaitIndex(wallet);
  } finally {
    wallet.rebuildIsToPause = false;
  }
}

/** Goes on from where it was paused, and resolves when it ends or is paused again. */
export async function resumeRebuild(wallet: Wallet): Promise<void> {
  await transaction(wallet, async () => {
    const { rebuild } = await readUpkeep(wallet);
    if (rebuild) await updateUpkeep(wallet, { rebuild: { after: rebuild.after } });
  });
  await awaitIndex(wallet);
}

/** Every transaction begins by building what the index lacks. */
function awaitIndex(wallet: Wallet): Promise<void> {
  return transaction(wallet, () => Promise.resolve());
}
