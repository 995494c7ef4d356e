// A link between a file's CIDs shows that the user had its bytes, so it is kept only beside a credential.
import type { FileLink } from './model.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/**
 * Records that these canonical CIDs were computed from the same bytes, if a credential is held
 * under any of them. The raw one comes first.
 */
export async function linkFile(wallet: Wallet, cids: string[]): Promise<void> {
  const keys = [...new Set(cids)];
  const link = { keys, checkedAt: wallet.clock().toISOString() };
  await transaction(wallet, async () => {
    const { links } = wallet.collections;
    const isHeld = (await wallet.files.getMany(keys)).size > 0;
    const isLinked = (await links.getMany(keys)).size === keys.length;
    if (isHeld && !isLinked) await links.put(keys.map((key) => [key, link]));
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
