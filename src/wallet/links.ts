// A link between a file's CIDs shows that the user had its bytes, so it is kept only beside a credential.
import type { FileLink } from './model.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/**
 * Records that these canonical CIDs were computed from the same bytes, if a credential is held
 * under any of them. The raw one comes first.
 */
export function linkFile(wallet: Wallet, cids: string[]): Promise<void> {
  return linkFiles(wallet, [cids]);
}

/** The same for the CIDs of each of many files, in one transaction. */
export async function linkFiles(wallet: Wallet, files: string[][]): Promise<void> {
  const checkedAt = wallet.clock().toISOString();
  await transaction(wallet, async () => {
    const { links } = wallet.collections;
    const held = await wallet.files.getMany(files.flat());
    const linked = await links.getMany(files.flat());
    const rows = files
      .map((cids) => [...new Set(cids)])
      .filter((keys) => keys.some((key) => held.has(key)) && keys.some((key) => !linked.has(key)))
      .flatMap((keys) => keys.map((key): [string, FileLink] => [key, { keys, checkedAt }]));
    if (rows.length > 0) await links.put([...new Map(rows)]);
  });
}

/** These keys, and every key known to name the same bytes as one of them. Call within a transaction. */
export async function linkedKeys(wallet: Wallet, keys: string[]): Promise<string[]> {
  const links = await wallet.collections.links.getMany(keys);
  return [...new Set(keys.flatMap((key) => links.get(key)?.keys ?? [key]))];
}

/** The rows of files that have no credential under any of their CIDs. Call within a transaction. */
export async function unusedAmong(
  wallet: Wallet,
  links: Map<string, FileLink>,
): Promise<[string, FileLink][]> {
  const held = await wallet.files.getMany([...links.keys()]);
  return [...links].filter(([, link]) => !link.keys.some((key) => held.has(key)));
}

/** One for each such file, the latest first. An older wallet or backup may have them. */
export function unusedLinks(wallet: Wallet): Promise<FileLink[]> {
  return transaction(wallet, async () => {
    const rows = await unusedAmong(wallet, await wallet.collections.links.all());
    const byFile = new Map(rows.map(([, link]) => [link.keys[0], link]));
    return [...byFile.values()].sort((a, b) => b.checkedAt.localeCompare(a.checkedAt));
  });
}

/** Bypasses the trash: nothing is left of them, and the last deletion can still be undone. */
export function forgetUnusedLinks(wallet: Wallet): Promise<void> {
  return transaction(wallet, async () => {
    const { links } = wallet.collections;
    await links.delete((await unusedAmong(wallet, await links.all())).map(([key]) => key));
  });
}
