import { fromBase64, toBase64 } from '../base/bytes.ts';
import { neededAmong } from '../base/needed.ts';
import { chooseCopies, SPARE_LIMITS } from '../credential/choose-copies.ts';
import { examineCopies, rankOf } from '../credential/copies.ts';
import type { Answer, VerifyOptions } from '../credential/examination.ts';
import { examine } from '../credential/examine.ts';
import type { Capture } from './model.ts';
import type { BatchCopy, Entry } from './wallet.ts';

/*
 * An entry travels in one message, of at most 64 MiB, and a stranger can add to each of its parts.
 * With its copies in base64, these bounds keep it under 55 MiB.
 */

interface Bound {
  count: number;
  characters: number;
}

const CAPTURE_LIMITS: Bound = { count: 1000, characters: 512 * 1024 };
const ANSWER_LIMITS: Bound = { count: 256, characters: 16 * 1024 * 1024 };
const MAX_CAPTURE_TEXT = 8192;

/** All that these entries of one credential hold, each thing once. It may be past the bounds. */
export function mergeEntries(entries: Entry[]): Entry {
  // A restore offers each copy with the same lists, which are read once.
  const captures = new Set(entries.map((entry) => entry.captures));
  const answers = mergeAnswers(...new Set(entries.map((entry) => entry.answers).reverse()));
  const batch = mergeBatches([...new Set(entries.map((entry) => entry.batch))]);
  return {
    copies: distinct(entries.flatMap(({ copies }) => copies)),
    captures: firstAtEachPlace([...captures].flat()),
    ...(answers && { answers }),
    ...(batch && { batch }),
  };
}

/** For each name, the later answer. */
export function mergeAnswers(...lists: (Answer[] | undefined)[]): Answer[] | undefined {
  const byAge = lists
    .flatMap((list) => list ?? [])
    .sort((a, b) => a.fetchedAt.localeCompare(b.fetchedAt));
  return byAge.length > 0
    ? [...new Map(byAge.map((answer) => [answer.name, answer])).values()]
    : undefined;
}

/** Each copy once, with every site that any of these lists has shown it to. */
export function mergeBatches(batches: (BatchCopy[] | undefined)[]): BatchCopy[] | undefined {
  const sitesByCopy = new Map<string, string[]>();
  for (const { copy, sites } of batches.flatMap((batch) => batch ?? []))
    sitesByCopy.set(copy, [...new Set([...(sitesByCopy.get(copy) ?? []), ...sites])]);
  if (sitesByCopy.size === 0) return undefined;
  return Array.from(sitesByCopy, ([copy, sites]) => ({ copy, sites }));
}

/** The entry within its bounds: the same object if it is within them already. */
export async function bounded(entry: Entry, options: VerifyOptions): Promise<Entry> {
  const copies = await boundedCopies(entry, options);
  const captures = boundedCaptures(entry.captures);
  const answers = entry.answers && (await boundedAnswers(entry.answers, copies, options));
  return copies === entry.copies && captures === entry.captures && answers === entry.answers
    ? entry
    : { ...entry, copies, captures, ...(answers && { answers }) };
}

/** Roughly the length of the entry's JSON. */
export function sizeOf({ copies, captures, answers = [], batch = [] }: Entry): number {
  return (
    lengthOf([...copies, ...batch.map(({ copy }) => copy)]) +
    sum(captures.map(captureSize)) +
    sum(answers.map(answerSize))
  );
}

async function boundedCopies(
  { copies, answers }: Entry,
  options: VerifyOptions,
): Promise<string[]> {
  const allFitAsSpares =
    copies.length <= SPARE_LIMITS.count && lengthOf(copies) <= SPARE_LIMITS.bytes;
  if (copies.length === 1 || allFitAsSpares) return copies;
  const judging = { ...options, answers };
  const received = new Map(copies.map((copy) => [fromBase64(copy) as Uint8Array, copy]));
  const chosen = await chooseCopies(await examineCopies([...received.keys()], judging), judging);
  if (chosen.length === copies.length && chosen.every((bytes) => received.has(bytes)))
    return copies;
  return chosen.map((bytes) => received.get(bytes) ?? toBase64(bytes));
}

/** The earliest, and the first from each site before a second from any. */
function boundedCaptures(captures: Capture[]): Capture[] {
  const isShort = (capture: Capture): boolean => captureSize(capture) <= MAX_CAPTURE_TEXT;
  if (captures.every(isShort) && isWithin(captures, captureSize, CAPTURE_LIMITS)) return captures;
  const byAge = firstAtEachPlace(captures.map(clipped)).sort((a, b) => a.at.localeCompare(b.at));
  const siteOf = ({ via, url = '' }: Capture): string =>
    URL.canParse(url) ? new URL(url).host : via;
  const firsts = new Set(new Map(byAge.toReversed().map((one) => [siteOf(one), one])).values());
  const preferred = byAge.toSorted((a, b) => Number(firsts.has(b)) - Number(firsts.has(a)));
  const kept = takeWithin(preferred, captureSize, CAPTURE_LIMITS);
  return byAge.filter((capture) => kept.has(capture));
}

/** Those that the verdict rests on, and then the newest. */
async function boundedAnswers(
  answers: Answer[],
  copies: string[],
  options: VerifyOptions,
): Promise<Answer[]> {
  if (isWithin(answers, answerSize, ANSWER_LIMITS)) return answers;
  const [{ bytes }] = await examineCopies(copies.map(fromBase64), { ...options, answers });
  const outcomeWith = async (some: Answer[]): Promise<string> => {
    const examination = await examine(bytes, { ...options, answers: some });
    return JSON.stringify([rankOf(examination), examination.verdict.checks]);
  };
  const outcome = await outcomeWith(answers);
  const needed = await neededAmong(answers, async (some) => (await outcomeWith(some)) === outcome);
  const newestFirst = answers.toSorted((a, b) => b.fetchedAt.localeCompare(a.fetchedAt));
  const kept = takeWithin(new Set([...needed, ...newestFirst]), answerSize, ANSWER_LIMITS);
  return answers.filter((answer) => kept.has(answer));
}

/** One capture for each place: the first time that it was seen there. */
function firstAtEachPlace(captures: Capture[]): Capture[] {
  const byPlace = new Map<string, Capture>();
  for (const capture of captures) {
    const place = JSON.stringify([capture.via, capture.url ?? capture.label, capture.archived]);
    const known = byPlace.get(place);
    if (!known || capture.at < known.at) byPlace.set(place, capture);
  }
  return [...byPlace.values()];
}

function clipped(capture: Capture): Capture {
  const clip = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? value.slice(0, MAX_CAPTURE_TEXT) : value;
  return JSON.parse(JSON.stringify(capture, clip)) as Capture;
}

/** By sorting: engines hash a long text by its length alone, which makes a set of them quadratic. */
function distinct(texts: string[]): string[] {
  return texts
    .map((text, place) => ({ text, place }))
    .sort((a, b) => (a.text < b.text ? -1 : Number(a.text !== b.text)))
    .filter(({ text }, at, sorted) => text !== sorted[at - 1]?.text)
    .sort((a, b) => a.place - b.place)
    .map(({ text }) => text);
}

function isWithin<Item>(items: Item[], size: (item: Item) => number, bound: Bound): boolean {
  return items.length <= bound.count && sum(items.map(size)) <= bound.characters;
}

function takeWithin<Item>(
  items: Iterable<Item>,
  size: (item: Item) => number,
  bound: Bound,
): Set<Item> {
  const taken = new Set<Item>();
  let room = bound.characters;
  for (const item of items) {
    if (taken.size === bound.count) break;
    if (size(item) > room) continue;
    room -= size(item);
    taken.add(item);
  }
  return taken;
}

function captureSize({ at, url, label, archived }: Capture): number {
  return lengthOf([at, url, label, archived?.url, archived?.time, archived?.archive]);
}

function answerSize({ name, url, fetchedAt, body }: Answer): number {
  return lengthOf([name, url, fetchedAt, body]);
}

function lengthOf(texts: (string | undefined)[]): number {
  return texts.reduce((total, text) => total + (text?.length ?? 0), 0);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
