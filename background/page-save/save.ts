import { subjectKey } from '../../src/base/cid.ts';
import { type FoundLink, piecesOfLink } from '../../src/capture/linked.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import type { Rejected, Tally } from '../../src/import/save-inputs.ts';
import type { Capture } from '../../src/wallet/model.ts';
import { credentialHandlers } from '../credentials.ts';
import { onlineCheckHandlers } from '../online-checks.ts';
import type { SaveReport } from './reports.ts';

const BATCH_CREDENTIALS = 1000;
const BATCH_BYTES = 2 * 1024 * 1024;
const LISTED_REJECTIONS = 200;
/** What one report's rejections may take of session storage. */
const REJECTION_BYTES = 1024 * 1024;
/** This many linked credentials are judged a second time, to learn which files they are about. */
const NAMED_CREDENTIALS = 200;
const MAX_KEY_LENGTH = 500;

/** What the user chose to save in the popup. */
export interface SaveOrder extends Pick<SaveReport, 'tabId' | 'loadedAt' | 'keys'> {
  inputs: { capture: Capture; pieces: Piece[] }[];
  /** Each is opened by its own frame. The worker fetches none of them. */
  links: FoundLink[];
  keepInvalid?: boolean;
}

type Readable = Extract<Piece, { bytes: Uint8Array }>;

/** Reports after each commit. What is at hand goes first, so that no slow link holds it up. */
export async function saveInBatches(
  { inputs, links, keepInvalid, keys: known }: SaveOrder,
  signal: AbortSignal,
  report: (progress: Pick<SaveReport, 'tally' | 'keys'>) => Promise<void>,
): Promise<void> {
  const tally: Tally = { saved: 0, alreadyHeld: 0, rejected: 0, rejections: [], unlisted: {} };
  const reject = rejectingInto(tally);
  const keys = new Set(known);
  const checkId = crypto.randomUUID();
  const endCheck = (): void => onlineCheckHandlers.endOnlineCheck({ checkId });
  let toName = NAMED_CREDENTIALS;

  async function saveBatch(batch: Piece[], capture: Capture, isLinked: boolean): Promise<void> {
    signal.throwIfAborted();
    const readable = batch.filter((piece): piece is Readable => 'bytes' in piece);
    const credentials = readable.map(({ bytes }) => bytes);
    if (isLinked && toName > 0) {
      for (const key of await subjectsOf(credentials.slice(0, toName))) keys.add(key);
      toName -= credentials.length;
    }
    const offers = readable.some(({ answers }) => answers)
      ? readable.map(({ bytes, answers }) => ({ credentials: [bytes], answers, capture }))
      : [{ credentials, capture }];
    const result = await credentialHandlers.save({ offers, keepInvalid, checkId });
    tally.saved += result.saved;
    tally.alreadyHeld += result.alreadyHeld;
    for (const piece of batch) {
      if ('refusal' in piece) reject({ verdict: piece.refusal, place: piece.place, capture });
    }
    for (const { index, verdict, attribute } of result.rejected) {
      const { bytes, answers, place } = readable[index] as Readable;
      reject({
        verdict,
        attribute,
        place,
        capture,
        ...(verdict.status === 'invalid' && { bytes, answers }),
      });
    }
    await report({ tally, keys: [...keys].slice(0, NAMED_CREDENTIALS) });
  }

  signal.addEventListener('abort', endCheck);
  try {
    await report({ tally });
    for (const { pieces, capture } of inputs) {
      for await (const batch of inBatches(pieces)) await saveBatch(batch, capture, false);
    }
    for (const link of links) {
      for await (const batch of inBatches(piecesOfLink(link, signal)))
        await saveBatch(batch, link.frame.capture, true);
    }
  } finally {
    endCheck();
  }
}

async function* inBatches(pieces: Iterable<Piece> | AsyncIterable<Piece>): AsyncGenerator<Piece[]> {
  let [batch, bytes]: [Piece[], number] = [[], 0];
  for await (const piece of pieces) {
    bytes += 'bytes' in piece ? piece.bytes.length : 0;
    if (batch.push(piece) < BATCH_CREDENTIALS && bytes < BATCH_BYTES) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

async function subjectsOf(credentials: Uint8Array[]): Promise<string[]> {
  return (await credentialHandlers.preview({ credentials }))
    .filter(({ verdict }) => isAcceptable(verdict))
    .map(({ verdict }) => subjectKey(verdict.subjects[0] ?? ''))
    .filter(({ length }) => length <= MAX_KEY_LENGTH);
}

/** Lists rejections while there is room, and counts the rest by reason. */
function rejectingInto(tally: Tally): (rejected: Rejected) => void {
  let room = REJECTION_BYTES;
  return ({ bytes, ...rejected }) => {
    const content = { issuer: undefined, subjects: [], claims: [], unsigned: [], warnings: [] };
    const verdict = { ...rejected.verdict, ...content };
    const listed = { ...rejected, verdict };
    const size = JSON.stringify(listed).length;
    if (++tally.rejected > LISTED_REJECTIONS || size > room) {
      (tally.unlisted[verdict.reason ?? ''] ??= { verdict, count: 0 }).count++;
      return;
    }
    const kept = bytes && size + bytes.length <= room ? bytes : undefined;
    room -= size + (kept?.length ?? 0);
    tally.rejections.push({ ...listed, bytes: kept });
  };
}
