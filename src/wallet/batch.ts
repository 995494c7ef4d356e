/*
 * An issuer may give one credential as a batch: copies that say the same, each with its own key
 * and signature. Two sites that are shown different copies cannot link them by either.
 */
import { fromBase64 } from '../base/bytes.ts';
import { mergeBatches } from './entry.ts';
import { transaction } from './transaction.ts';
import type { BatchCopy, Entry, Wallet } from './wallet.ts';

export interface CopyForSite {
  /** Examine these afresh: their key, signature and entry in a status list are their own. */
  bytes: Uint8Array;
  /** The unused copies have run out, and another site has seen this one. */
  isReused: boolean;
  /** How many copies no site will have seen after this one. */
  unused: number;
}

/** The copy that this site would be shown, or nothing if the credential came alone. */
export function copyForSite({ batch }: Entry, site: string): CopyForSite | undefined {
  const chosen = batch && choose(batch, site);
  if (!chosen) return undefined;
  return {
    bytes: fromBase64(chosen.copy),
    isReused: chosen.sites.some((other) => other !== site),
    unused: batch.filter((other) => other !== chosen && other.sites.length === 0).length,
  };
}

/** As `copyForSite`, and from here on that copy is the site's. Call it before the copy leaves. */
export function takeCopyForSite(
  wallet: Wallet,
  id: string,
  site: string,
): Promise<CopyForSite | undefined> {
  return transaction(wallet, async () => {
    const entry = await wallet.evidence.get(id);
    const chosen = entry?.batch && choose(entry.batch, site);
    if (!chosen) return undefined;
    if (!chosen.sites.includes(site)) {
      const batch = mergeBatches([entry.batch, [{ ...chosen, sites: [site] }]]);
      await wallet.evidence.put([[id, { ...entry, batch }]]);
    }
    return copyForSite(entry, site);
  });
}

/** The site's own, or else the least seen. The first goes last, since it is also what is exported. */
function choose(batch: BatchCopy[], site: string): BatchCopy | undefined {
  const own = batch.find(({ sites }) => sites.includes(site));
  return own ?? batch.toReversed().sort((a, b) => a.sites.length - b.sites.length)[0];
}
