import type { Answer, Piece } from '../credential/examination.ts';
import type { Verdict } from '../credential/verdict.ts';
import type { Capture, Offer, SaveResult } from '../wallet/model.ts';

const BATCH_BYTES = 2 * 1024 * 1024;
/** One batch is read, one has its signatures checked, and one is written. */
const BATCHES_IN_FLIGHT = 3;
/** A slow link or source must not keep what came before it from the disk. */
const IDLE_FLUSH_MS = 500;
const LISTED_REJECTIONS = 200;

/** Credentials from one place, read as they are needed. */
export interface Input {
  pieces: Iterable<Piece> | AsyncIterable<Piece>;
  capture: Capture;
  /** For a search that may turn up scraps: rejections that are not worth counting. */
  ignores?: (rejection: Verdict) => boolean;
  /** Told of each piece as it enters the tally. */
  onCounted?: (rejection?: Verdict) => void;
}

/** After `commit`, the next input is read only once all before it are counted. */
export type Inputs = Iterable<Input | 'commit'> | AsyncIterable<Input | 'commit'>;

export interface Rejected {
  verdict: Verdict;
  capture: Capture;
  place?: string;
  attribute?: string;
  /** For an invalid credential, which the user may keep all the same. */
  bytes?: Uint8Array;
  answers?: Answer[];
}

export interface Tally {
  saved: number;
  alreadyHeld: number;
  rejected: number;
  /** The first `LISTED_REJECTIONS` of them. */
  rejections: Rejected[];
  /** The rest, by reason, each with the verdict of its first. */
  unlisted: Record<string, { verdict: Verdict; count: number }>;
}

export function emptyTally(): Tally {
  return { saved: 0, alreadyHeld: 0, rejected: 0, rejections: [], unlisted: {} };
}

export function countOf(tally?: Tally): number {
  return tally ? tally.saved + tally.alreadyHeld + tally.rejected : 0;
}

/** Lists a rejection if there is room, and otherwise counts it by its reason. */
export function countRejection(tally: Tally, rejected: Rejected, hasRoom = true): void {
  const { verdict } = rejected;
  if (++tally.rejected <= LISTED_REJECTIONS && hasRoom) tally.rejections.push(rejected);
  else (tally.unlisted[verdict.reason ?? ''] ??= { verdict, count: 0 }).count++;
}

/** Takes batches to the wallet, in the order in which they are given. */
export interface Sender {
  /** The most credentials in one batch. */
  readonly batchSize: number;
  send(offers: Offer[], keepInvalid: boolean): Promise<SaveResult>;
  close(): void;
}

interface Options {
  sender: Sender;
  signal: AbortSignal;
  keepInvalid: boolean;
  onTally: (tally: Tally) => void;
  /** For a tally that must stay small. */
  count?: (tally: Tally, rejected: Rejected) => void;
}

interface Item {
  input: Input;
  bytes: Uint8Array;
  answers?: Answer[];
  place?: string;
}

/** Saves inputs of any size in batches. The tally counts only what is committed. */
export async function saveInputs(
  inputs: Inputs,
  { sender, signal, keepInvalid, onTally, count = countRejection }: Options,
): Promise<void> {
  const tally = emptyTally();
  const inFlight: Promise<void>[] = [];
  const failures: unknown[] = [];
  let batch: Item[] = [];
  let batchBytes = 0;
  let unanswered = 0;

  function reject(
    { capture, ignores, onCounted }: Input,
    rejected: Omit<Rejected, 'capture'>,
  ): void {
    const { verdict } = rejected;
    if (ignores?.(verdict)) return;
    onCounted?.(verdict);
    count(tally, { ...rejected, capture });
  }

  async function sendBatch(items: Item[]): Promise<void> {
    const { saved, alreadyHeld, rejected } = await sender.send(offersOf(items), keepInvalid);
    tally.saved += saved;
    tally.alreadyHeld += alreadyHeld;
    for (const { index, verdict, attribute } of rejected) {
      const { input, bytes, answers, place } = items[index] as Item;
      reject(input, {
        place,
        verdict,
        attribute,
        ...(verdict.status === 'invalid' && { bytes, answers }),
      });
    }
    const refused = new Set(rejected.map(({ index }) => index));
    items.forEach(({ input }, index) => refused.has(index) || input.onCounted?.());
    onTally({ ...tally });
  }

  function dispatch(): void {
    if (batch.length > 0 && failures.length === 0 && !signal.aborted) {
      unanswered++;
      const sending = sendBatch(batch).catch((error: unknown) => void failures.push(error));
      inFlight.push(sending.finally(() => unanswered--));
    }
    batch = [];
    batchBytes = 0;
  }

  async function flush(): Promise<void> {
    while (inFlight.length >= BATCHES_IN_FLIGHT) await inFlight.shift();
    dispatch();
  }

  async function read(input: Input): Promise<void> {
    for await (const piece of input.pieces) {
      if (signal.aborted || failures.length > 0) break;
      if ('refusal' in piece) {
        reject(input, { verdict: piece.refusal, place: piece.place });
        continue;
      }
      batch.push({ input, bytes: piece.bytes, answers: piece.answers, place: piece.place });
      batchBytes += piece.bytes.length;
      if (batch.length === sender.batchSize || batchBytes >= BATCH_BYTES) await flush();
      // A file's own evidence needs heavy code, which the worker can load while more is read.
      else if (piece.answers && inFlight.length === 0) dispatch();
    }
  }

  async function commit(): Promise<void> {
    await flush();
    await Promise.all(inFlight);
    onTally({ ...tally });
  }

  const idleFlush = setInterval(() => unanswered === 0 && dispatch(), IDLE_FLUSH_MS);
  try {
    for await (const input of inputs) {
      await (input === 'commit' ? commit() : read(input));
      if (signal.aborted || failures.length > 0) break;
    }
  } finally {
    clearInterval(idleFlush);
    // What was read before an input failed is still good.
    await commit();
    sender.close();
  }
  if (failures.length > 0) throw failures[0];
}

function offersOf(items: Item[]): Offer[] {
  const offers: Offer[] = [];
  for (const { bytes, answers, input } of items) {
    const { capture } = input;
    const last = offers.at(-1);
    if (last?.capture === capture && !last.answers && !answers) last.credentials.push(bytes);
    else offers.push({ capture, credentials: [bytes], ...(answers && { answers }) });
  }
  return offers;
}
