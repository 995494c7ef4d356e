import { batchesOf } from '../base/batches.ts';
import { toBase64 } from '../base/bytes.ts';
import type { Fetch } from '../base/download.ts';
import { examineAll, type Examined } from '../credential/copies.ts';
import type {
  Answer,
  ExamineOptions,
  SignatureCheck,
  VerifyOptions,
  Work,
} from '../credential/examination.ts';
import { examine } from '../credential/examine.ts';
import { formatOf } from '../credential/formats/index.ts';
import { bounded, mergeEntries, sizeOf } from './entry.ts';
import { findHeld } from './held.ts';
import { addToIndex, type Indexable, groupByFile, reindex } from './index/indexing.ts';
import { outdateSketches } from './index/sketches.ts';
import { verifyOptions } from './judge.ts';
import type { Offer, Preview, SaveResult } from './model.ts';
import { rejudgeMerged } from './rejudge.ts';
import { transaction } from './transaction.ts';
import type { Entry, Preferences, Wallet } from './wallet.ts';

export const PARALLEL_REQUESTS = 6;
const MAX_LABEL_LENGTH = 100;
const LARGE_ENTRY_CHARACTERS = 64 * 1024;

export interface SaveOptions {
  /** Keeps invalid credentials too. Malformed ones are never kept. */
  keepInvalid?: boolean;
  /** Fetches standard credentials' keys and status lists first, if the user turned that on. */
  fetch?: Fetch;
  checkSignature?: SignatureCheck;
}

/** Verifies, then stores. Resolves only once what it counts as saved is on disk. */
export async function save(
  wallet: Wallet,
  offers: Offer[],
  { keepInvalid, fetch, checkSignature }: SaveOptions = {},
): Promise<SaveResult> {
  // Signatures are checked outside the transaction, so that lists and other saves need not wait.
  const examining = preferencesOf(wallet).then(async (preferences) => ({
    ...preferences,
    examined: await examineAll(
      offers.flatMap(({ credentials }) => credentials),
      { ...preferences.options, checkSignature, inputWork: workFor(offers) },
      answersIn(offers),
    ),
  }));
  const [{ options, checkOnline, examined }] = await Promise.all([
    examining,
    wallet.inOrderOfSaving(() => examining),
  ]);
  const captures = offers.flatMap(({ credentials, capture }) => credentials.map(() => capture));
  if (fetch && checkOnline)
    await examineOnline(wallet, examined, { ...options, fetch, inputWork: workFor(offers) });

  const accepted: Indexable[] = [];
  const rejected: SaveResult['rejected'] = [];
  examined.forEach(({ bytes, examination }, index) => {
    const { verdict, details, identity, answers } = examination;
    if (verdict.status === 'malformed' || (verdict.status === 'invalid' && !keepInvalid)) {
      rejected.push({ index, verdict, attribute: details.attribute?.slice(0, MAX_LABEL_LENGTH) });
    } else {
      const entry: Entry = {
        copies: [toBase64(bytes)],
        captures: captures.slice(index, index + 1),
      };
      if (answers.length > 0) entry.answers = answers;
      accepted.push({ id: identity, entry, examination });
    }
  });
  const saved = await transaction(wallet, () => store(wallet, accepted, options));
  return { saved, alreadyHeld: accepted.length - saved, rejected };
}

/** What the user adds from a file or a server of their own choice may take as long as it needs. */
function workFor(offers: Offer[]): Work | undefined {
  const isFromPage = offers.some(({ capture: { via } }) => via === 'page' || via === 'site');
  return isFromPage ? { done: 0 } : undefined;
}

function answersIn(offers: Omit<Offer, 'capture'>[]): Map<Uint8Array, Answer[]> {
  return new Map(
    offers.flatMap(({ credentials, answers }) =>
      answers ? credentials.map((bytes) => [bytes, answers] as const) : [],
    ),
  );
}

/**
 * Without a wallet, which may be locked, nothing counts as held and no key, context or trust
 * list is added. `answers` record how any of them compared with its file. An input that comes in
 * batches gives the same `inputWork` with each.
 */
export async function preview(
  wallet: Wallet | undefined,
  credentials: Uint8Array[],
  answers?: Answer[],
  inputWork: Work = { done: 0 },
): Promise<Preview[]> {
  const options = { ...(wallet && (await preferencesOf(wallet)).options), inputWork };
  const examined = await examineAll(credentials, options, answersIn([{ credentials, answers }]));
  const held = wallet && (await transaction(wallet, () => findHeld(wallet, examined)));
  return examined.map(({ examination: { identity, verdict, details } }, index) => ({
    id: held?.[index]?.id ?? identity,
    verdict,
    details,
    held: held?.[index] !== undefined,
  }));
}

/** Merges entries into the wallet, within a transaction, and counts the new ones. */
export async function store(
  wallet: Wallet,
  credentials: Indexable[],
  judgedWith: VerifyOptions,
): Promise<number> {
  const offers = new Map<string, [Indexable, ...Indexable[]]>();
  const before = new Map<string, Entry>();
  const rows = await findHeld(wallet, credentials);
  for (const [index, offer] of credentials.entries()) {
    const row = rows[index];
    const { id } = row ?? offer;
    if (row) before.set(id, row.entry);
    if (!offers.get(id)?.push(offer)) offers.set(id, [offer]);
  }
  const options = await verifyOptions(wallet);
  const changed: Indexable[] = [];
  const answered: Indexable[] = [];
  const vacated: string[] = [];
  const recopied: Indexable[] = [];
  for (const [id, offered] of offers) {
    const held = before.get(id);
    const entries = [...(held ? [held] : []), ...offered.map(({ entry }) => entry)];
    const merged = entries.length > 1 ? mergeEntries(entries) : offered[0].entry;
    const entry = await bounded(merged, options);
    if (held && JSON.stringify(held) === JSON.stringify(entry)) continue;
    // Copies of one credential agree in all that the index holds, so any of them can index it.
    let indexable = { id, entry, examination: offered[0].examination };
    if (entries.length > 1) {
      const moved = await rejudgeMerged(indexable, held, options);
      indexable = moved.indexable;
      vacated.push(...moved.formerKeys);
    }
    changed.push(indexable);
    // Copies can differ in their timestamps, of which sketches know.
    if (entries.length > 1 && entry.copies.join() !== entries[0]?.copies.join())
      recopied.push(indexable);
    if (entries.length > 1 && offered.some(({ entry }) => entry.answers)) answered.push(indexable);
  }

  // A row is replaced where it stands, so one that has grown large first leaves its shared page.
  const grown = changed.filter(
    ({ id, entry }) => before.has(id) && sizeOf(entry) > LARGE_ENTRY_CHARACTERS,
  );
  await wallet.evidence.delete(grown.map(({ id }) => id));
  await wallet.evidence.put(changed.map(({ id, entry }) => [id, entry]));
  await addToIndex(wallet, changed);
  await outdateSketches(wallet, [...groupByFile(recopied).keys()]);

  const outdated = sameOptions(judgedWith, options) ? answered : changed;
  const keys = new Set([...vacated, ...groupByFile(outdated).keys()]);
  if (keys.size > 0) await reindex(wallet, [...keys]);
  return offers.size - before.size;
}

async function preferencesOf(wallet: Wallet): Promise<Preferences> {
  const read = async (): Promise<Preferences> =>
    (wallet.preferences = {
      options: await verifyOptions(wallet),
      checkOnline: (await wallet.collections.settings.get('checkOnline')) === true,
    });
  const { options, checkOnline } = wallet.preferences ?? (await transaction(wallet, read));
  return { options: { ...options, now: wallet.clock() }, checkOnline };
}

/** With the answers already held, so that an issuer's earlier key list is not lost to its latest. */
async function examineOnline(
  wallet: Wallet,
  examined: Examined[],
  options: ExamineOptions,
): Promise<void> {
  const waiting = examined.filter(
    ({ examination: { verdict, details } }) =>
      formatOf(verdict)?.answersAffectStatus && details.onlineChecks?.length,
  );
  const rows = await transaction(wallet, () => findHeld(wallet, waiting));
  const held = new Map(waiting.map((item, index) => [item, rows[index]?.entry]));
  for (const batch of batchesOf(waiting, PARALLEL_REQUESTS)) {
    await Promise.all(
      batch.map(async (item) => {
        const answers = held.get(item)?.answers;
        item.examination = await examine(item.bytes, { ...options, answers });
      }),
    );
  }
}

/** False when a key, a context or a trust list changed while the signatures were being checked. */
function sameOptions(a: VerifyOptions, b: VerifyOptions): boolean {
  const [first, second] = [a, b].map(({ keys = [], contexts = {}, trustLists }) =>
    [...keys.map(toBase64), ...Object.keys(contexts), JSON.stringify(trustLists)].join(' '),
  );
  return first === second;
}
