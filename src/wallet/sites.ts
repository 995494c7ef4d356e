// A backup may predate the day on which the user shut a site out, and the browser may still hold that
// host's permission for another purpose. So a restored site has no access until the user confirms it.
import { writeCollection } from './collections.ts';
import type { Site } from './model.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** The sites whose switches count: all but those that a restore added and the user has not confirmed. */
export function confirmedSites(wallet: Wallet): Promise<Map<string, Site>> {
  return transaction(wallet, async () => {
    const unconfirmed = await wallet.unconfirmedSites.all();
    const sites = await wallet.collections.sites.all();
    return new Map([...sites].filter(([origin]) => !unconfirmed.has(origin)));
  });
}

/** Turning a switch on confirms a restored site, for the switches that the change names. */
export function setSwitches(wallet: Wallet, origin: string, change: Site): Promise<void> {
  return transaction(wallet, async () => {
    const held = await wallet.collections.sites.get(origin);
    const confirms =
      (change.connected || change.watched) && (await wallet.unconfirmedSites.get(origin));
    if (confirms) await wallet.unconfirmedSites.delete([origin]);
    const site = { ...(confirms ? { autoSave: held?.autoSave } : held), ...change };
    await writeCollection(wallet, 'sites', [
      [origin, { ...site, autoSave: site.watched && site.autoSave }],
    ]);
  });
}

export function removeSite(wallet: Wallet, origin: string): Promise<void> {
  return transaction(wallet, async () => {
    await wallet.unconfirmedSites.delete([origin]);
    await writeCollection(wallet, 'sites', [[origin, null]]);
  });
}
