import { parseCid } from '../base/cid.ts';
import { shows, type Sought } from '../inspect/assessment.ts';
import { assessDigests } from '../inspect/digest.ts';
import { type FileRow, worseStatus } from './index/file-row.ts';
import { linkedKeys } from './links.ts';
import type { FileSummary, Filter, Page } from './model.ts';
import { matcherFor } from './search.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** A row names a few signers, however many a file has. */
const LISTED_SIGNERS = 3;

export interface Listing {
  filter?: Filter;
  after?: string;
  limit?: number;
}

/**
 * Files, the one last saved to first. CIDs that are linked are one file, which may appear on more
 * than one page: tell files apart by `key`. Under a `mark`, a page may hold up to twice `limit`.
 */
export function listFiles(
  wallet: Wallet,
  { filter = {}, after, limit = 30 }: Listing = {},
): Promise<Page<FileSummary>> {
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
    return { items: [...found.values()], next };
  });
}

/** A summary for each of these keys that has credentials, under it or under a linked CID. */
export function describeFiles(wallet: Wallet, keys: string[]): Promise<FileSummary[]> {
  return transaction(wallet, () => summarize(wallet, keys));
}

async function summarize(
  wallet: Wallet,
  keys: string[],
  atHand = new Map<string, FileRow | undefined>(),
  mark?: Sought,
): Promise<FileSummary[]> {
  const signers = await wallet.collections.signers.all();
  const links = await wallet.collections.links.getMany(keys);
  const missing = (await linkedKeys(wallet, keys)).filter((key) => !atHand.get(key));
  const rows = new Map([...atHand, ...(await wallet.files.getMany(missing))]);

  return keys.flatMap((asked) => {
    const group = links.get(asked)?.keys ?? [asked];
    const held = group.flatMap((key) => {
      const row = rows.get(key);
      return row ? [{ key, ...row }] : [];
    });
    const [first] = held;
    if (!first) return [];
    const assessment = assessDigests(held, signers);
    if (mark && !shows(assessment, mark)) return [];
    const isFile = parseCid(first.key) !== undefined;
    return {
      ...assessment,
      signers: assessment.signers.slice(0, LISTED_SIGNERS),
      key: first.key,
      label: first.label ?? first.key,
      isFile,
      // Anyone can write a credential about a file, so only a signature may name one.
      unconfirmedTitle: isFile ? first.carriedTitle : first.unconfirmedTitle,
      ...(first.addedAs && { addedAs: first.addedAs }),
      keys: group,
      count: held.reduce((sum, { count }) => sum + count, 0),
      verified: assessment.signers.reduce((sum, { credentials }) => sum + credentials, 0),
      worstStatus: held.map(({ worstStatus }) => worstStatus).reduce(worseStatus),
    };
  });
}
