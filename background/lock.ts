import browser from 'webextension-polyfill';
import type { LockState } from '../src/messaging/calls.ts';
import { changeCollection, readSettings } from '../src/wallet/collections.ts';
import type { Wallet } from '../src/wallet/wallet.ts';
import { asJob } from './jobs.ts';
import {
  hasPassphrase,
  lock,
  onWalletOpened,
  openWallet,
  setPassphrase,
  unlock,
  walletIfUnlocked,
} from './session.ts';

const DEFAULT_IDLE_MINUTES = 15;

interface PassphraseChange {
  current?: string;
  next?: string;
  jobId?: string;
}

export const lockHandlers = {
  async lockState(): Promise<LockState> {
    if (!(await walletIfUnlocked())) return 'locked';
    return (await hasPassphrase()) ? 'unlocked' : 'no-passphrase';
  },

  unlock: ({ passphrase }: { passphrase: string }): Promise<void> => unlock(passphrase),

  lock,

  setPassphrase: ({ current, next, jobId }: PassphraseChange): Promise<boolean> =>
    asJob(jobId, (signal) => setPassphrase(current, next, signal)),

  idleMinutes: async (): Promise<number> => idleMinutes(await openWallet()),

  async setIdleMinutes({ minutes }: { minutes: number }): Promise<void> {
    const wallet = await openWallet();
    await changeCollection(wallet, 'settings', [['idleMinutes', minutes]]);
    await watchForIdleness(wallet);
  },
};

export function lockWhenIdle(): void {
  onWalletOpened(watchForIdleness);
  browser.idle.onStateChanged.addListener((state) => {
    if (state !== 'active') void lockIfIdle();
  });
}

async function lockIfIdle(): Promise<void> {
  const wallet = await walletIfUnlocked();
  if (!wallet || !(await hasPassphrase())) return;
  // The browser may have forgotten the interval along with the worker, so ask it again.
  const minutes = await idleMinutes(wallet);
  if (minutes > 0 && (await browser.idle.queryState(minutes * 60)) !== 'active') await lock();
}

async function watchForIdleness(wallet: Wallet): Promise<void> {
  const minutes = await idleMinutes(wallet);
  if (minutes > 0) browser.idle.setDetectionInterval(minutes * 60);
}

async function idleMinutes(wallet: Wallet): Promise<number> {
  return (await readSettings(wallet)).idleMinutes ?? DEFAULT_IDLE_MINUTES;
}
