import { needsStamp, stampAll } from '../attest/stamp.ts';
import { batchesOf } from '../base/batches.ts';
import { fromBase64, toBase64 } from '../base/bytes.ts';
import type { Fetch } from '../base/download.ts';
import { pagesOf } from '../base/pages.ts';
import { examineAll } from '../credential/copies.ts';
import { formatOf, recognise } from '../credential/formats/index.ts';
import { DEFAULT_BLOCK_EXPLORER, DEFAULT_CALENDARS } from '../credential/timestamp/addresses.ts';
import { submissionAddresses } from '../credential/timestamp/submit.ts';
import { checkOnline } from './check-online.ts';
import { changeCollection, readSettings } from './collections.ts';
import { verifyOptions } from './judge.ts';
import type { Page } from './model.ts';
import { judgeEach } from './read.ts';
import { store } from './save.ts';
import { transaction } from './transaction.ts';
import type { Entry, Wallet } from './wallet.ts';

const CREDENTIALS_PER_TRANSACTION = 500;
const DAY_MS = 24 * 60 * 60 * 1000;

export interface Stamped {
  /** How many got a pending proof. */
  stamped: number;
  /** How many still lack one, because no calendar answered. They can be stamped later. */
  unstamped: number;
  /** A sentence for each calendar that gave nothing, even if another answered. */
  failures: string[];
}

export interface PendingProofs {
  ids: string[];
  /** The calendars and the block explorer that completing them may ask. */
  origins: string[];
}

export interface Completion {
  /** How many prove a time. */
  confirmed: number;
  /** How many do not yet. A calendar needs a few hours. */
  waiting: number;
  /** How many do not match the block that they lead to. */
  failed: number;
  /** What the verifier says of those that are not confirmed, each message once. */
  messages: string[];
}

/** Stamps, as one batch, those of these credentials that lack a proof and can take one. */
export async function stamp(wallet: Wallet, ids: string[], fetch: Fetch): Promise<Stamped> {
  const wanted = new Map<string, Uint8Array>();
  for await (const { id, examination, copies } of judgeEach(wallet, ids)) {
    if (copies[0] && needsStamp(examination)) wanted.set(id, copies[0]);
  }
  const { calendars: allowed = DEFAULT_CALENDARS } = await readSettings(wallet);
  const calendars = submissionAddresses(allowed);
  const { stamped, failures } = await stampAll([...wanted.values()], { fetch, calendars, allowed });
  if (!stamped) return { stamped: 0, unstamped: wanted.size, failures };

  const copies = [...wanted.keys()].map((id, at) => [id, stamped[at] as Uint8Array] as const);
  let count = 0;
  for (const batch of batchesOf(copies, CREDENTIALS_PER_TRANSACTION))
    count += await addCopies(wallet, new Map(batch));
  return { stamped: count, unstamped: 0, failures };
}

/** One that was deleted while the calendars were slow is not brought back. */
async function addCopies(wallet: Wallet, copies: Map<string, Uint8Array>): Promise<number> {
  const ids = [...copies.keys()];
  const options = await transaction(wallet, () => verifyOptions(wallet));
  const examined = await examineAll([...copies.values()], options);
  return transaction(wallet, async () => {
    const held = await wallet.evidence.getMany(ids);
    const credentials = examined.flatMap(({ bytes, examination }, index) => {
      const id = ids[index] ?? '';
      const entry = { copies: [toBase64(bytes)], captures: [] };
      return held.has(id) ? { id, entry, examination } : [];
    });
    await store(wallet, credentials, options);
    return credentials.length;
  });
}

/** Every credential whose proof an allowed service could take further. It makes no request. */
export async function pendingProofs(wallet: Wallet): Promise<PendingProofs> {
  const ids = new Set<string>();
  const origins = new Set<string>();
  for await (const carriers of pagesOf((after) => idsWithProofs(wallet, after))) {
    for await (const { id, examination } of judgeEach(wallet, carriers)) {
      const { timestamp, onlineChecks = [] } = examination.details;
      // Checking such a format online would ask its issuer too, which nobody has agreed to here.
      if (formatOf(examination.verdict)?.answersAffectStatus) continue;
      if (timestamp?.state === 'failed' || onlineChecks.length === 0) continue;
      ids.add(id);
      for (const url of onlineChecks) origins.add(new URL(url).origin);
    }
  }
  const { blockExplorer } = await readSettings(wallet);
  if (ids.size > 0) origins.add(new URL(blockExplorer || DEFAULT_BLOCK_EXPLORER).origin);
  return { ids: [...ids], origins: [...origins] };
}

/** Asks for the rest of these proofs, and keeps the answers. */
export async function completeProofs(
  wallet: Wallet,
  ids: string[],
  fetch: Fetch,
): Promise<Completion> {
  const completion = { confirmed: 0, waiting: 0, failed: 0 };
  const messages = new Set<string>();
  for (const batch of batchesOf(ids, CREDENTIALS_PER_TRANSACTION)) {
    for (const { details } of await checkOnline(wallet, batch, { fetch })) {
      if (!details.timestamp) continue;
      const { state, message } = details.timestamp;
      completion[state === 'confirmed' || state === 'failed' ? state : 'waiting']++;
      if (state !== 'confirmed') messages.add(message);
    }
  }
  return { ...completion, messages: [...messages] };
}

/** Completes every pending proof, if the user has turned that on and a day has passed. */
export async function completeProofsIfDue(wallet: Wallet, fetch: Fetch): Promise<void> {
  const now = wallet.clock();
  let isDue = false;
  // Noted before the first request, so that neither a failure nor a second caller repeats the run.
  await changeCollection(wallet, 'settings', (settings) => {
    const sinceMs = now.getTime() - Date.parse(String(settings.get('lastCompletedAt')));
    isDue = settings.get('completeDaily') === true && !(sinceMs >= 0 && sinceMs < DAY_MS);
    return isDue ? [['lastCompletedAt', now.toISOString()]] : [];
  });
  if (isDue) await completeProofs(wallet, (await pendingProofs(wallet)).ids, fetch);
}

/** The index knows nothing of timestamps. Reading for a proof is far cheaper than verifying. */
function idsWithProofs(wallet: Wallet, after?: string): Promise<Page<string>> {
  return transaction(wallet, async () => {
    const items: string[] = [];
    let read = 0;
    for await (const { key, row, cursor } of wallet.evidence.scan({ after, oldestFirst: true })) {
      if (carriesProof(row)) items.push(key);
      if (++read === CREDENTIALS_PER_TRANSACTION) return { items, next: cursor };
    }
    return { items };
  });
}

function carriesProof({ copies }: Entry): boolean {
  return copies.some((copy) => {
    try {
      const { format, evidence } = recognise(fromBase64(copy));
      return (format.completed ?? format.timestampProofOf?.(evidence)) !== undefined;
    } catch {
      // A restored copy may be unreadable.
      return false;
    }
  });
}
