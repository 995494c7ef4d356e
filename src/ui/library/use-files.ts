import { useEffect, useRef, useState } from 'preact/hooks';
import { askAgainIfStopped } from '../../messaging/worker.ts';
import type { Listed } from '../../wallet/list.ts';
import type { FileSummary, Filter, RecheckState } from '../../wallet/model.ts';
import { useLoad } from '../hooks/use-load.ts';

/** A recheck changes rows without a word, so the list looks again this often until it ends. */
const RECHECK_POLL_MS = 1000;

export interface Files {
  /** Absent until the first page has come. */
  files?: FileSummary[];
  /** Whether `files` is the outcome of a filter, which may be older than the one asked for. */
  filtered: boolean;
  /** Absent unless files wait to be judged again. A filter may then miss some. */
  recheck?: RecheckState;
  error?: unknown;
  /** Absent at the end of the list. */
  showMore?: () => void;
}

/** The files that match, a page at a time. When the wallet changes, the pages shown are read again. */
export function useFiles(filter: Filter, limit: number): Files {
  const query = JSON.stringify(filter);
  const [wanted, setWanted] = useState({ query, pages: 1 });
  const count = wanted.query === query ? wanted.pages : 1;
  const last = useRef({ query, pages: [] as Listed[] });
  const [looks, setLooks] = useState(0);

  const { data, error } = useLoad(
    async (signal) => {
      const growing = last.current.query === query && last.current.pages.length < count;
      const pages = growing ? [...last.current.pages] : [];
      let after = pages.at(-1)?.next;
      while (pages.length === 0 || (pages.length < count && after !== undefined)) {
        const page = await askAgainIfStopped('listFilesAtOnce', { filter, after, limit });
        signal.throwIfAborted();
        pages.push(page);
        after = page.next;
      }
      // A list that ended early is not one to grow from: the next load must read it afresh.
      last.current = { query, pages: pages.length === count ? pages : [] };
      // Linked CIDs can bring one file up on two pages.
      const byKey = new Map(pages.flatMap(({ items }) => items.map((file) => [file.key, file])));
      const filtered = Object.values(filter).some(Boolean);
      return { files: [...byKey.values()], after, filtered, recheck: pages[0]?.recheck };
    },
    [query, count, looks],
  );

  useEffect(() => {
    if (!data?.recheck || data.recheck.isPaused) return;
    let isCurrent = true;
    const lookAgain = (): void => void (isCurrent && setLooks((before) => before + 1));
    const lookLater = (): void => void setTimeout(lookAgain, RECHECK_POLL_MS);
    // The rows in sight go first.
    const keys = data.files.flatMap((file) => (file.isOutdated ? file.keys : []));
    if (keys.length > 0) askAgainIfStopped('recheckFirstOf', { keys }).then(lookAgain, lookLater);
    else lookLater();
    return () => void (isCurrent = false);
  }, [data]);

  return {
    files: data?.files,
    filtered: data?.filtered ?? false,
    recheck: data?.recheck,
    error,
    ...(data?.after !== undefined && { showMore: () => setWanted({ query, pages: count + 1 }) }),
  };
}
