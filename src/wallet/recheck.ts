// Brings outdated rows of the index up to date, in steps between which the wallet can be used.
import { batchesOf } from '../base/batches.ts';
import { STATUS_ORDER } from '../credential/verdict.ts';
import { NO_SUBJECT, readUpkeep, reindex, updateUpkeep } from './index/indexing.ts';
import { isOutdated, type Recheck, scanOutdated } from './index/rounds.ts';
import { scanTagged } from './index/tagged.ts';
import { tag, type TermsRow } from './index/terms.ts';
import { type Judged, judge, verifyOptions } from './judge.ts';
import type { RecheckState } from './model.ts';
import { quietTransaction, transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** A step takes whole files, until it has this many credentials. */
const CREDENTIALS_PER_STEP = 1000;
const CREDENTIALS_PER_READ = 250;

/** Nothing when every row is current. Call within a transaction. */
export async function recheckState(wallet: Wallet): Promise<RecheckState | undefined> {
  const { recheck } = await readUpkeep(wallet);
  if (!recheck) return undefined;
  const { after, isPaused = false } = recheck;
  return { done: after ? 1 - (await wallet.terms.shareBefore(after)) : 0, isPaused };
}

/** A pause lasts until the user ends it, or something else outdates the index. */
export function pauseRecheck(wallet: Wallet, isPaused: boolean): Promise<void> {
  return transaction(wallet, async () => {
    const { recheck } = await readUpkeep(wallet);
    if (recheck) await updateUpkeep(wallet, { recheck: { ...recheck, isPaused } });
  });
}

/** Rechecks every outdated row. Interrupted, it goes on from its last step. */
export async function finishRecheck(
  wallet: Wallet,
  { heedsPause, signal }: { heedsPause?: boolean; signal?: AbortSignal } = {},
): Promise<void> {
  const isWanted = async (): Promise<boolean> => {
    const { recheck } = await readUpkeep(wallet);
    return recheck !== undefined && !(heedsPause && recheck.isPaused);
  };
  while (await transaction(wallet, isWanted)) {
    signal?.throwIfAborted();
    await wallet.inOrderOfRechecking(() => recheckNextFiles(wallet));
  }
}

/** Takes one step out of turn, for the first of these files that are outdated. False if none was. */
export function recheckFirstOf(wallet: Wallet, keys: string[]): Promise<boolean> {
  return wallet.inOrderOfRechecking(async () => {
    const rows = await transaction(wallet, async () => {
      const { recheck } = await readUpkeep(wallet);
      const all = [...(await wallet.terms.getMany(keys))].map(([key, row]) => ({ key, row }));
      return oneStepOf(all.filter(({ row }) => isOutdated(recheck, row)));
    });
    await rewrite(wallet, rows);
    return rows.length > 0;
  });
}

/**
 * Rechecks the credentials that an older verifier could not verify and found no subject in. Any
 * file may turn out to be theirs, so this comes before a file's credentials are counted as all.
 */
export async function fileTheUnfiled(wallet: Wallet): Promise<void> {
  const unverified = STATUS_ORDER.filter((status) => status !== 'verified');
  const found = await transaction(wallet, async () => {
    const { recheck } = await readUpkeep(wallet);
    if (!recheck?.mayHaveUnfiled) return undefined;
    const keys: string[] = [];
    for await (const { key } of scanTagged(
      wallet,
      unverified.map((one) => tag('status', one)),
    ))
      if (key.startsWith(NO_SUBJECT)) keys.push(key);
    return keys;
  });
  if (!found) return;
  while (found.length > 0 && (await recheckFirstOf(wallet, found)));
  await quietTransaction(wallet, async () => {
    const { recheck } = await readUpkeep(wallet);
    if (recheck) await updateUpkeep(wallet, { recheck: { ...recheck, mayHaveUnfiled: false } });
  });
}

/** Rechecks these files whether or not their rows are outdated. */
export async function recheckNow(wallet: Wallet, keys: string[]): Promise<void> {
  const rows = await transaction(wallet, () => wallet.terms.getMany(keys));
  await rewrite(
    wallet,
    Array.from(rows, ([key, row]) => ({ key, row })),
  );
}

interface Filed {
  key: string;
  row: TermsRow;
}

async function recheckNextFiles(wallet: Wallet): Promise<void> {
  const { round, rows } = await transaction(wallet, async () => {
    const { round, recheck } = await readUpkeep(wallet);
    const rows = recheck ? await oneStepOf(scanOutdated(wallet, recheck)) : [];
    if (recheck && rows.length === 0) await updateUpkeep(wallet, { recheck: undefined });
    return { round, rows };
  });
  await rewrite(wallet, rows, async () => {
    const now = await readUpkeep(wallet);
    // A later round starts from the top again.
    if (!now.recheck || now.round !== round) return;
    const recheck: Recheck = { ...now.recheck, after: rows.at(-1)?.cursor };
    await updateUpkeep(wallet, { recheck });
  });
}

async function oneStepOf<Row extends Filed>(
  rows: Iterable<Row> | AsyncIterable<Row>,
): Promise<Row[]> {
  const step: Row[] = [];
  let count = 0;
  for await (const filed of rows) {
    step.push(filed);
    count += filed.row.ids.length;
    if (count >= CREDENTIALS_PER_STEP) break;
  }
  return step;
}

/** Signatures are checked outside the transaction, so that nothing else waits for them. */
async function rewrite(wallet: Wallet, rows: Filed[], then?: () => Promise<void>): Promise<void> {
  if (rows.length === 0) return;
  const { round, options } = await transaction(wallet, async () => ({
    round: (await readUpkeep(wallet)).round,
    options: await verifyOptions(wallet),
  }));
  const judged = new Map<string, Judged>();
  const ids = rows.flatMap(({ row }) => row.ids);
  for (const batch of batchesOf(ids, CREDENTIALS_PER_READ)) {
    const entries = await transaction(wallet, () => wallet.evidence.getMany(batch));
    for (const one of await judge(entries, options)) judged.set(one.id, one);
  }
  const keys = rows.map(({ key }) => key);
  await quietTransaction(wallet, async () => {
    // A key, a context or a trust list may have changed meanwhile.
    const stillHolds = (await readUpkeep(wallet)).round === round;
    await reindex(wallet, keys, stillHolds ? { judged } : {});
    await then?.();
  });
}
