import { subjectKey } from '../../src/base/cid.ts';
import { type FoundLink, piecesOfLink } from '../../src/capture/linked.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import {
  countRejection,
  emptyTally,
  type Input,
  type Rejected,
  saveInputs,
  type Sender,
  type Tally,
} from '../../src/import/save-inputs.ts';
import type { Capture, Offer } from '../../src/wallet/model.ts';
import { credentialHandlers } from '../credentials.ts';
import { onlineCheckHandlers } from '../online-checks.ts';
import type { SaveReport } from './reports.ts';

const BATCH_CREDENTIALS = 1000;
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

/** Reports after each commit. What is at hand goes first, so that no slow link holds it up. */
export async function saveOrder(
  { inputs, links, keepInvalid = false, keys: known }: SaveOrder,
  signal: AbortSignal,
  report: (progress: Pick<SaveReport, 'tally' | 'keys'>) => Promise<void>,
): Promise<void> {
  const keys = new Set(known);
  let toName = 0;
  let reported = Promise.resolve();

  function* inOrder(): Generator<Input | 'commit'> {
    yield* inputs;
    yield 'commit';
    toName = NAMED_CREDENTIALS;
    for (const link of links) {
      yield { pieces: piecesOfLink(link, signal), capture: link.frame.capture };
      yield 'commit';
    }
  }

  async function nameFiles(offers: Offer[]): Promise<void> {
    const named = offers.flatMap(({ credentials }) => credentials).slice(0, toName);
    toName -= named.length;
    if (named.length > 0) for (const key of await subjectsOf(named)) keys.add(key);
  }

  function onTally(tally: Tally): void {
    reported = report({ tally, keys: [...keys].slice(0, NAMED_CREDENTIALS) });
    // Each report replaces the one before, so only a failure of the last matters.
    reported.catch(() => undefined);
  }

  await report({ tally: emptyTally() });
  const sender = directSender(signal, nameFiles);
  try {
    await saveInputs(inOrder(), { sender, signal, keepInvalid, onTally, count: abridging() });
  } finally {
    await reported;
  }
  signal.throwIfAborted();
}

/** Saves within the worker, one batch at a time. None is begun after a failure or an abort. */
function directSender(signal: AbortSignal, before: (offers: Offer[]) => Promise<void>): Sender {
  const checkId = crypto.randomUUID();
  const close = (): void => onlineCheckHandlers.endOnlineCheck({ checkId });
  signal.addEventListener('abort', close);
  let last: Promise<unknown> = Promise.resolve();
  return {
    batchSize: BATCH_CREDENTIALS,
    send(offers, keepInvalid) {
      const saving = last.then(async () => {
        signal.throwIfAborted();
        await before(offers);
        return credentialHandlers.save({ offers, keepInvalid, checkId });
      });
      last = saving;
      return saving;
    },
    close,
  };
}

async function subjectsOf(credentials: Uint8Array[]): Promise<string[]> {
  return (await credentialHandlers.preview({ credentials }))
    .filter(({ verdict }) => isAcceptable(verdict))
    .map(({ verdict }) => subjectKey(verdict.subjects[0] ?? ''))
    .filter(({ length }) => length <= MAX_KEY_LENGTH);
}

/** Counts rejections without their content, and lists them while session storage has room. */
function abridging(): (tally: Tally, rejected: Rejected) => void {
  let room = REJECTION_BYTES;
  return (tally, { bytes, ...rejected }) => {
    const content = { issuer: undefined, subjects: [], claims: [], unsigned: [], warnings: [] };
    const listed = { ...rejected, verdict: { ...rejected.verdict, ...content } };
    const size = JSON.stringify(listed).length;
    const hasRoom = size <= room;
    const kept = bytes && size + bytes.length <= room ? bytes : undefined;
    if (hasRoom) room -= size + (kept?.length ?? 0);
    countRejection(tally, { ...listed, bytes: kept }, hasRoom);
  };
}
