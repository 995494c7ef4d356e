import { batchesOf } from '../../base/batches.ts';
import { subjectKey } from '../../base/cid.ts';
import { foldedWords } from '../../base/fold.ts';
import { CLOCK_SKEW_MS } from '../../credential/dates.ts';
import { type Sketch, sketchOf } from '../../inspect/sketch.ts';
import { bounded } from '../entry.ts';
import { type Judged, judge, verifyOptions } from '../judge.ts';
import type { Capture } from '../model.ts';
import type { Entry, Upkeep, Wallet } from '../wallet.ts';
import { addToFileRow, type FileRow, newFileRow } from './file-row.ts';
import { isOutdated } from './rounds.ts';
import { deleteSketches, sketchRowKey, UNSKETCHED } from './sketches.ts';
import { addCredentialTerms, captureTerms, tag, type Terms, type TermsRow } from './terms.ts';

export type Indexable = Pick<Judged, 'id' | 'entry' | 'examination'>;

/** Starts the key of a credential that is about nothing identifiable. */
export const NO_SUBJECT = 'credential:';
const JUDGED_AT_ONCE = 2000;
const NEEDS = tag('needs', '');

interface FileGroup {
  /** How the credentials spell this subject. */
  subjects: Set<string>;
  credentials: Set<Indexable>;
}

/** Groups credentials by file key. One about nothing identifiable stands alone. */
export function groupByFile(credentials: Indexable[]): Map<string, FileGroup> {
  const keys = new Map<string, string>();
  const groups = new Map<string, FileGroup>();
  for (const credential of credentials) {
    const { subjects } = credential.examination.verdict;
    const named = subjects.filter(Boolean);
    for (const subject of named.length > 0 ? named : ['']) {
      const key = subject ? memo(keys, subject, subjectKey) : NO_SUBJECT + credential.id;
      const group = memo(groups, key, () => ({ subjects: new Set(), credentials: new Set() }));
      group.subjects.add(subject);
      group.credentials.add(credential);
    }
  }
  return groups;
}

/** Adds credentials to the index, and brings their files to the top of the list. */
export async function addToIndex(wallet: Wallet, credentials: Indexable[]): Promise<void> {
  const groups = groupByFile(credentials);
  const keys = [...groups.keys()];
  const known = {
    files: await wallet.files.getMany(keys),
    terms: await wallet.terms.getMany(keys),
  };
  await wallet.files.delete([...known.files.keys()]);
  await wallet.terms.delete([...known.terms.keys()]);
  await writeRows(wallet, groups, known);
  // A recheck works its way down the list, and would miss a row that has moved to the top.
  const { recheck } = await readUpkeep(wallet);
  const outdated = [...known.terms].filter(([, row]) => isOutdated(recheck, row));
  if (outdated.length > 0)
    await reindex(
      wallet,
      outdated.map(([key]) => key),
    );
}

interface Reindexing {
  /** These keep their judgement, if their entry has not changed since. */
  judged?: Map<string, Indexable>;
  /** One file can take many seconds. */
  signal?: AbortSignal;
}

/** Judges these files' credentials again and rewrites their rows where they stand. */
export async function reindex(
  wallet: Wallet,
  keys: string[],
  { judged = new Map(), signal }: Reindexing = {},
): Promise<void> {
  const ids = [...(await wallet.terms.getMany(keys)).values()].flatMap((row) => row.ids);
  const groups = groupByFile(await judgeHeld(wallet, ids, judged, signal));

  await deleteSketches(wallet, await wallet.files.getMany(keys));
  const emptied = keys.filter((key) => !groups.has(key));
  await wallet.files.delete(emptied);
  await wallet.terms.delete(emptied);
  // A credential may be about other files too, whose rows are only added to.
  const rewritten = new Set(keys);
  const others = [...groups.keys()].filter((key) => !rewritten.has(key));
  await writeRows(wallet, groups, {
    files: await wallet.files.getMany(others),
    terms: await wallet.terms.getMany(others),
  });
}

/** After an update every entry passes here, so this is where one that is past its bounds is mended. */
async function judgeHeld(
  wallet: Wallet,
  ids: string[],
  judged: Map<string, Indexable>,
  signal?: AbortSignal,
): Promise<Indexable[]> {
  const options = await verifyOptions(wallet);
  const entries = await wallet.evidence.getMany(ids);
  const unjudged = new Map<string, Entry>();
  for (const [id, stored] of entries) {
    const entry = await bounded(stored, options);
    if (entry !== stored) await wallet.evidence.put([[id, entry]]);
    const known = judged.get(id)?.entry;
    if (!known || JSON.stringify(known) !== JSON.stringify(entry)) unjudged.set(id, entry);
  }
  const fresh = new Map<string, Indexable>();
  for (const batch of batchesOf([...unjudged], JUDGED_AT_ONCE)) {
    signal?.throwIfAborted();
    for (const one of await judge(batch, options)) fresh.set(one.id, one);
  }
  return [...entries.keys()].flatMap((id) => fresh.get(id) ?? judged.get(id) ?? []);
}

export async function readUpkeep(wallet: Wallet): Promise<Upkeep> {
  return (await wallet.upkeep.get('state')) ?? {};
}

export async function updateUpkeep(wallet: Wallet, change: Upkeep): Promise<void> {
  await wallet.upkeep.put([['state', { ...(await readUpkeep(wallet)), ...change }]]);
}

async function writeRows(
  wallet: Wallet,
  groups: Map<string, FileGroup>,
  known: { files: Map<string, FileRow>; terms: Map<string, TermsRow> },
): Promise<void> {
  const { round, recheck } = await readUpkeep(wallet);
  const sketchRows = new Map<string, Sketch[]>();
  const termsByCapture = new Map<Capture, Terms>();
  const fileRows = new Map<string, FileRow>();
  const termsRows = new Map<string, TermsRow>();

  for (const [key, group] of groups) {
    const subjects = [...group.subjects];
    const labels = subjects.map((subject) => subject.replace(/^urn:cid:|^ipfs:\/\//i, ''));
    const row = known.files.get(key) ?? newFileRow(key, labels[0]);
    const before = known.terms.get(key);
    const ids = new Set(before?.ids);
    if (before && isOutdated(recheck, before)) {
      // It only has to know its credentials until it is rechecked.
      for (const { id } of group.credentials) ids.add(id);
      fileRows.set(key, { ...row, count: ids.size });
      termsRows.set(key, { ...before, ids: [...ids] });
      continue;
    }
    const sketches: Sketch[] = [];
    const terms = { words: new Set(before?.words.split(' ')), tags: new Set(before?.tags) };
    for (const word of foldedWords(`${labels.join(' ')} ${labels[0] ? key : ''}`))
      terms.words.add(word);

    for (const { id, entry, examination } of group.credentials) {
      for (const capture of entry.captures) {
        const { words, tags } = memo(termsByCapture, capture, captureTerms);
        for (const word of words) terms.words.add(word);
        for (const tag of tags) terms.tags.add(tag);
      }
      if (ids.has(id)) continue;
      ids.add(id);
      addToFileRow(row, key, examination, entry.captures);
      addCredentialTerms(terms, examination, subjects);
      if (ids.size > UNSKETCHED) sketches.push(sketchOf(examination, key));
    }
    if (sketches.length > 0) {
      const { sketchRows: place = 0 } = row;
      sketchRows.set(sketchRowKey(key, place), sketches);
      row.sketchRows = place + 1;
    }
    const tags = [...terms.tags];
    const needs = tags.filter((one) => one.startsWith(NEEDS));
    if (needs.length > 0) row.tags = needs;
    row.round = round;
    fileRows.set(key, row);
    termsRows.set(key, { ids: [...ids], words: [...terms.words].join(' '), tags, round });
  }
  await wallet.files.put(fileRows);
  await wallet.terms.put(termsRows);
  await wallet.sketches.put(sketchRows);
  await noteDueDates(wallet, groups);
}

async function noteDueDates(wallet: Wallet, groups: Map<string, FileGroup>): Promise<void> {
  const now = wallet.clock().getTime();
  let due = Infinity;
  for (const { credentials } of groups.values()) {
    for (const { examination } of credentials) {
      const { validFrom = '', validUntil = '' } = examination.details;
      for (const time of [Date.parse(validFrom) - CLOCK_SKEW_MS, Date.parse(validUntil)]) {
        if (time >= now) due = Math.min(due, time);
      }
    }
  }
  if (due === Infinity) return;
  const { nextDue = Infinity } = await readUpkeep(wallet);
  if (due < nextDue) await updateUpkeep(wallet, { nextDue: due });
}

function memo<Key, Value>(cache: Map<Key, Value>, key: Key, make: (key: Key) => Value): Value {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make(key)));
  return value;
}
