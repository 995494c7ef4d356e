import type { Batch, TableName } from '../src/backup/contents.ts';
import { backupRows, restoreBatch, type Restored } from '../src/wallet/backup.ts';
import { dismissDamage, unseenDamage } from '../src/wallet/damage.ts';
import type { Damage, Page } from '../src/wallet/model.ts';
import { pauseRebuild, resumeRebuild } from '../src/wallet/rebuilding.ts';
import { openWallet } from './session.ts';
import { reconcileSites } from './sites.ts';

export const safekeepingHandlers = {
  async backupRows({
    table,
    after,
  }: {
    table: TableName;
    after?: string;
  }): Promise<Page<[string, unknown]>> {
    return backupRows(await openWallet(), table, after);
  },

  async restoreBatch(batch: Batch): Promise<Restored> {
    const wallet = await openWallet();
    const restored = await restoreBatch(wallet, batch);
    if (batch.table === 'sites') await reconcileSites(wallet);
    return restored;
  },

  unseenDamage: async (): Promise<Damage[]> => unseenDamage(await openWallet()),

  dismissDamage: async (): Promise<void> => dismissDamage(await openWallet()),

  pauseRebuild: async (): Promise<void> => pauseRebuild(await openWallet()),

  resumeRebuild: async (): Promise<void> => resumeRebuild(await openWallet()),
};
