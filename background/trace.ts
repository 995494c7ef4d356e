import browser from 'webextension-polyfill';
import type { Vault } from '../src/wallet/storage/vault.ts';

// One bit in a third place, the extension's own storage: this profile has had a wallet with
// something in it. Without it, a wallet that lost both copies would look new.
let isLeft = false;

export async function findTrace(): Promise<boolean> {
  return (await browser.storage.local.get('walletWasUsed')).walletWasUsed === true;
}

export function leaveTrace(vault: Vault): void {
  if (isLeft || !vault.isUsed) return;
  isLeft = true;
  browser.storage.local.set({ walletWasUsed: true }).catch(() => (isLeft = false));
}
