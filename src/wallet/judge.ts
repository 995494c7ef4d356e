import { fromBase64 } from '../base/bytes.ts';
import type { JsonObject } from '../base/json.ts';
import { examineCopies } from '../credential/copies.ts';
import type {
  Answer,
  Examination,
  ExamineOptions,
  VerifyOptions,
} from '../credential/examination.ts';
import type { Settings } from './model.ts';
import type { Entry, Wallet } from './wallet.ts';

export interface Judged {
  id: string;
  entry: Entry;
  /** Of the first of `copies`. */
  examination: Examination;
  copies: Uint8Array[];
  /** What any of the copies relied on. */
  answers: Answer[];
}

/** The keys, contexts, trust lists and services that the user set. Offline: it holds no `fetch`. */
export async function verifyOptions(wallet: Wallet): Promise<ExamineOptions> {
  const keys = Array.from(
    (await wallet.collections.keys.all()).values(),
    ({ key, opens = [] }) => ({ key: fromBase64(key), opens }),
  );
  const contexts = await wallet.collections.contexts.all();
  const settings: Partial<Settings> = Object.fromEntries(await wallet.collections.settings.all());
  return {
    now: wallet.clock(),
    blockExplorer: settings.blockExplorer,
    calendars: settings.calendars,
    trustLists: [...(await wallet.collections.trustLists.all()).values()],
    keys: keys.map(({ key }) => key),
    keyByLabel: new Map(keys.flatMap(({ key, opens }) => opens.map((label) => [label, key]))),
    contexts: Object.fromEntries(
      Array.from(contexts, ([url, { text }]) => [url, JSON.parse(text) as JsonObject]),
    ),
  };
}

/** Verifies each entry afresh, offline unless the options say otherwise. */
export function judge(
  entries: Iterable<[string, Entry]>,
  options: VerifyOptions,
): Promise<Judged[]> {
  return Promise.all(Array.from(entries, ([id, entry]) => judgeEntry(id, entry, options)));
}

async function judgeEntry(id: string, entry: Entry, options: VerifyOptions): Promise<Judged> {
  const examined = await examineCopies(entry.copies.map(fromBase64), {
    ...options,
    answers: entry.answers,
  });
  return {
    id,
    entry,
    examination: examined[0].examination,
    copies: examined.map(({ bytes }) => bytes),
    answers: examined.flatMap(({ examination }) => examination.answers),
  };
}
