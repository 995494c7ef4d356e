import { pagesOf } from '../base/pages.ts';
import { sizeOf } from './entry.ts';
import { scanTagged } from './index/tagged.ts';
import { type Judged, judge, verifyOptions } from './judge.ts';
import { linkedKeys } from './links.ts';
import type { Held, HeldInFull, Page, Selection } from './model.ts';
import { fileTheUnfiled, finishRecheck } from './recheck.ts';
import { transaction } from './transaction.ts';
import type { Entry, Wallet } from './wallet.ts';

/** A page of credentials ends at this size too, so that no reply nears the browser's cap. */
const PAGE_CHARACTERS = 4 * 1024 * 1024;

/** The ids of the credentials about these files, under any linked CID, oldest first. */
export async function idsOfFiles(wallet: Wallet, keys: string[]): Promise<string[]> {
  await fileTheUnfiled(wallet);
  return transaction(wallet, async () => {
    const rows = await wallet.terms.getMany(await linkedKeys(wallet, keys));
    return [...new Set([...rows.values()].flatMap(({ ids }) => ids))];
  });
}

export async function idsOfSelection(
  wallet: Wallet,
  { ids = [], keys = [] }: Selection,
): Promise<string[]> {
  return [...new Set([...ids, ...(await idsOfFiles(wallet, keys))])];
}

/** The ids of the credentials about every file that has one of these index tags; without `tags`, of all. */
export async function idsOfTaggedFiles(
  wallet: Wallet,
  tags?: string[],
  signal?: AbortSignal,
): Promise<string[]> {
  // Tags are judgements, so outdated ones must not rule a file out.
  if (tags) await finishRecheck(wallet, { signal });
  return transaction(wallet, async () => {
    const ids: string[][] = [];
    for await (const { row } of scanTagged(wallet, tags)) ids.push(row.ids);
    return [...new Set(ids.flat())];
  });
}

/**
 * Judges the first of these credentials, as many as fit a page, and says where to go on. An id
 * that is no longer held is passed over. If `ids` lost some since the last page, credentials may
 * be repeated, but none is skipped.
 */
export async function judgePage(
  wallet: Wallet,
  ids: string[],
  { after, limit = 500 }: { after?: string; limit?: number } = {},
): Promise<Page<Judged>> {
  let end = after === undefined ? 0 : resumeAt(ids, after);
  const wanted = ids.slice(end, end + limit);
  const { entries, options } = await transaction(wallet, async () => ({
    entries: await wallet.evidence.getMany(wanted),
    options: await verifyOptions(wallet),
  }));

  const page = new Map<string, Entry>();
  let size = 0;
  for (const id of wanted) {
    const entry = entries.get(id);
    size += entry ? sizeOf(entry) : 0;
    if (size > PAGE_CHARACTERS && page.size > 0) break;
    if (entry) page.set(id, entry);
    end++;
  }
  const items = await judge(page, options);
  return end < ids.length ? { items, next: `${end}:${ids[end - 1]}` } : { items };
}

/** A cursor is a position and the id before it, by which its place is found again if it moved. */
function resumeAt(ids: string[], cursor: string): number {
  const position = Number.parseInt(cursor);
  const last = cursor.slice(cursor.indexOf(':') + 1);
  return ids[position - 1] === last ? position : ids.indexOf(last) + 1;
}

/** Judges these credentials, a page at a time. */
export async function* judgeEach(wallet: Wallet, ids: string[]): AsyncGenerator<Judged> {
  for await (const items of pagesOf((after) => judgePage(wallet, ids, { after }))) yield* items;
}

export function toHeld({ id, entry, examination: { verdict, details } }: Judged): Held {
  return { id, verdict, details, captures: entry.captures };
}

export function toHeldInFull(judged: Judged): HeldInFull {
  return { ...toHeld(judged), copies: judged.copies, answers: judged.entry.answers ?? [] };
}
