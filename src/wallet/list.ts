import { parseCid } from '../base/cid.ts';
import { type Assessment, shows, type Sought } from '../inspect/assessment.ts';
import { assessDigests, descriptionInDigests } from '../inspect/digest.ts';
import { bestName } from '../inspect/name.ts';
import type { Trust } from '../inspect/standing.ts';
import { type FileRow, namesInRow, worseStatus } from './index/file-row.ts';
import { readUpkeep } from './index/indexing.ts';
import { isOutdated } from './index/rounds.ts';
import { linkedKeys } from './links.ts';
import type { FileSummary, Filter, Page, RecheckState } from './model.ts';
import { finishRecheck, recheckFirstOf, recheckState } from './recheck.ts';
import { matcherFor } from './search.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** A row names a few signers, however many a file has. */
const LISTED_SIGNERS = 3;

export interface Listing {
  filter?: Filter;
  after?: string;
  limit?: number;
  /** Does not wait for a recheck. Files may then be outdated, and a filter may miss some. */
  atOnce?: boolean;
}

export interface Listed extends Page<FileSummary> {
  /** Absent when every file is current. */
  recheck?: RecheckState;
}

/** A file's rows, one for each of its CIDs that has credentials. */
type Rows = readonly [KeyedRow, ...KeyedRow[]];
type KeyedRow = FileRow & { key: string };

/**
 * Files, the one last saved to first. CIDs that are linked are one file, which may appear on more
 * than one page: tell files apart by `key`. Under a `mark`, a page may hold up to twice `limit`.
 */
export async function listFiles(
  wallet: Wallet,
  { filter = {}, after, limit = 30, atOnce }: Listing = {},
): Promise<Listed> {
  if (!atOnce) await finishRecheck(wallet);
  return transaction(wallet, async () => {
    const matcher = await matcherFor(wallet, filter);
    const found = new Map<string, FileSummary>();
    const rows = new Map<string, FileRow | undefined>();
    // A mark depends on trust, which the index does not hold, so it is tested on the summaries.
    async function sift(): Promise<void> {
      const files = await summarize(wallet, [...rows.keys()], rows, filter.mark);
      for (const file of files) found.set(file.key, file);
      rows.clear();
    }
    let [last, next]: (string | undefined)[] = [];
    const scan = matcher
      ? wallet.terms.scan({ after, mayMatch: matcher.mayMatch })
      : wallet.files.scan({ after });
    for await (const { key, row, cursor } of scan) {
      if ('ids' in row && !matcher?.matches(key, row)) continue;
      if (rows.size === limit) await sift();
      if (found.size >= limit) {
        next = last;
        break;
      }
      rows.set(key, 'ids' in row ? undefined : row);
      last = cursor;
    }
    await sift();
    const recheck = await recheckState(wallet);
    return { items: [...found.values()], next, ...(recheck && { recheck }) };
  });
}

/**
 * A summary for each of these keys that has credentials, under it or under a linked CID. Any that
 * is outdated is rechecked first.
 */
export async function describeFiles(wallet: Wallet, keys: string[]): Promise<FileSummary[]> {
  const read = (): Promise<FileSummary[]> => transaction(wallet, () => summarize(wallet, keys));
  const files = await read();
  const outdated = files.filter((file) => file.isOutdated).flatMap((file) => file.keys);
  if (outdated.length === 0) return files;
  while (await recheckFirstOf(wallet, outdated));
  return read();
}

async function summarize(
  wallet: Wallet,
  keys: string[],
  atHand = new Map<string, FileRow | undefined>(),
  mark?: Sought,
): Promise<FileSummary[]> {
  const signers = await wallet.collections.signers.all();
  const { recheck } = await readUpkeep(wallet);
  const links = await wallet.collections.links.getMany(keys);
  const missing = (await linkedKeys(wallet, keys)).filter((key) => !atHand.get(key));
  const rows = new Map([...atHand, ...(await wallet.files.getMany(missing))]);

  return keys.flatMap((asked) => {
    const group = links.get(asked)?.keys ?? [asked];
    const [first, ...others] = group.flatMap((key) => {
      const row = rows.get(key);
      return row ? [{ key, ...row }] : [];
    });
    if (!first) return [];
    const held: Rows = [first, ...others];
    if (held.some((row) => isOutdated(recheck, row)))
      return mark ? [] : outdatedSummaryOf(held, group, signers);
    const assessment = assessDigests(held, signers);
    return mark && !shows(assessment, mark) ? [] : fileSummaryOf(held, group, assessment);
  });
}

/** `keys` has all the file's CIDs, with or without a row. */
export function fileSummaryOf(rows: Rows, keys: string[], assessment: Assessment): FileSummary {
  const [first] = rows;
  const isFile = parseCid(first.key) !== undefined;
  const description = descriptionInDigests(rows, assessment);
  return {
    ...assessment,
    signers: assessment.signers.slice(0, LISTED_SIGNERS),
    key: first.key,
    label: first.label ?? first.key,
    isFile,
    // Anyone can write a credential about a file, so only a signature may name one.
    unconfirmedTitle: isFile ? first.carriedTitle : first.unconfirmedTitle,
    ...(description && { description }),
    ...(!isFile && first.statedType && { statedType: first.statedType }),
    ...(first.addedAs && { addedAs: first.addedAs }),
    keys,
    count: rows.reduce((sum, { count }) => sum + count, 0),
    verified: assessment.signers.reduce((sum, { credentials }) => sum + credentials, 0),
    worstStatus: rows.map(({ worstStatus }) => worstStatus).reduce(worseStatus),
  };
}

/** Of all that was judged, only the name is kept, as an unconfirmed one to know the file by. */
export function outdatedSummaryOf(rows: Rows, keys: string[], trust: Trust): FileSummary {
  const unjudged: Assessment = { mark: 'unchecked', signers: [], signerCount: 0, concerns: [] };
  const summary = fileSummaryOf(rows, keys, unjudged);
  return {
    ...summary,
    unconfirmedTitle: bestName(rows.flatMap(namesInRow), trust) ?? summary.unconfirmedTitle,
    worstStatus: 'unverifiable',
    isOutdated: true,
  };
}
