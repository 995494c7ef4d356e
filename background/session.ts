import browser from 'webextension-polyfill';
import { hasCode } from '../src/base/errors.ts';
import { createQueue } from '../src/base/queue.ts';
import { announce } from '../src/messaging/news.ts';
import { WalletError } from '../src/wallet/errors.ts';
import { flushEngine } from '../src/wallet/storage/generations.ts';
import {
  changePassphrase,
  type Opened,
  type Opening,
  openVault,
  type Ticket,
} from '../src/wallet/storage/keyring.ts';
import { Wallet } from '../src/wallet/wallet.ts';
import { keepRechecking } from './rechecking.ts';
import { findTrace, leaveTrace } from './trace.ts';

interface Session {
  wallet: Wallet;
  hasPassphrase: boolean;
}

const openListeners: ((wallet: Wallet) => Promise<void>)[] = [];
const lockListeners: (() => Promise<void>)[] = [];
let session: Session | undefined;
/** The wallet counts as locked from the moment that it is asked to, though work may have to end first. */
let locksAsked = 0;
const inOrder = createQueue();

/** The open wallet. Throws `locked` when it needs its passphrase. Ask again for each job. */
export async function openWallet(): Promise<Wallet> {
  return (await currentSession()).wallet;
}

export async function walletIfUnlocked(): Promise<Wallet | undefined> {
  try {
    return await openWallet();
  } catch (error) {
    if (hasCode(error, 'locked')) return undefined;
    throw error;
  }
}

export async function hasPassphrase(): Promise<boolean> {
  return (await currentSession()).hasPassphrase;
}

/** Runs after each unlock, and each time a new worker opens the wallet. Register at the top level. */
export function onWalletOpened(listener: (wallet: Wallet) => Promise<void>): void {
  openListeners.push(listener);
}

/** Runs as the wallet locks, to forget what must not stay readable. Register at the top level. */
export function onLocking(listener: () => Promise<void>): void {
  lockListeners.push(listener);
}

/**
 * A crash can leave half a record at the end of Chromium's IndexedDB log. Chromium then writes on
 * after it, takes the log for corrupt at the following start, and deletes every database. So each
 * run of the browser begins a new log.
 */
export function leaveOldLog(): void {
  inOrder(() => oncePerBrowserRun('logIsNew', flushEngine)).catch(console.warn);
}

/** A power cut or a cleaning tool can spoil the replica, and nothing else would notice in time. */
export function auditReplicaOncePerRun(): void {
  onWalletOpened(({ store }) => oncePerBrowserRun('replicaIsAudited', () => store.auditReplica()));
}

async function oncePerBrowserRun(flag: string, work: () => Promise<void>): Promise<void> {
  if ((await browser.storage.session.get(flag))[flag]) return;
  await work();
  await browser.storage.session.set({ [flag]: true });
}

export function unlock(passphrase: string): Promise<void> {
  return inOrder(async () => {
    if (!session) await begin((opening) => openVault({ ...opening, passphrase }));
    announce({ topic: 'lock' });
  });
}

export async function lock(): Promise<void> {
  locksAsked++;
  const forgetting = browser.storage.session.remove(['ticket', 'destination', 'places']);
  const others = lockListeners.map((listener) => listener());
  announce({ topic: 'lock' });
  await inOrder(async () => {
    await Promise.all([forgetting, ...others, end()]).finally(() => locksAsked--);
    announce({ topic: 'lock' });
  });
}

/** `next` is absent to remove the passphrase. False if it was cancelled in time, and all is as it was. */
export function setPassphrase(
  current?: string,
  next?: string,
  signal?: AbortSignal,
): Promise<boolean> {
  return inOrder(async () => {
    try {
      await end();
      await begin((opening) => changePassphrase(current, next, { ...opening, signal }));
      return true;
    } catch (error) {
      if (signal?.aborted && error === signal.reason) return false;
      throw error;
    } finally {
      announce({ topic: 'lock' });
    }
  });
}

async function currentSession(): Promise<Session> {
  if (locksAsked > 0) throw new WalletError('locked');
  return inOrder(async () => {
    if (session) return session;
    const { ticket } = (await browser.storage.session.get('ticket')) as { ticket?: Ticket };
    return begin((opening) => openVault({ ...opening, ticket }));
  });
}

async function begin(open: (opening: Opening) => Promise<Opened>): Promise<Session> {
  let wallet: Wallet | undefined = undefined;
  const { vault, ticket, hasPassphrase } = await open({
    onProgress: (done) => announce({ topic: 'moving', done }),
    // After the work under way, which must not write to the replica beside a later session.
    onClosed: () => void inOrder(() => (session?.wallet === wallet ? end() : undefined)),
    findTrace,
  });
  // Session storage is held in memory, outlives the worker, and is closed to content scripts.
  if (hasPassphrase && locksAsked === 0) await browser.storage.session.set({ ticket });
  leaveTrace(vault);
  wallet = new Wallet(vault, {
    onCommit(isQuiet) {
      leaveTrace(vault);
      if (!isQuiet) announce({ topic: 'changed' });
    },
    onIndexing: (done) => announce({ topic: 'indexing', done }),
    onRecheckDue() {
      if (wallet) keepRechecking(wallet).catch(warnUnlessLocked);
    },
  });
  for (const listener of openListeners) listener(wallet).catch(warnUnlessLocked);
  return (session = { wallet, hasPassphrase });
}

async function end(): Promise<void> {
  await session?.wallet.store.close();
  session = undefined;
}

export function warnUnlessLocked(error: unknown): void {
  if (!hasCode(error, 'locked')) console.warn(error);
}
