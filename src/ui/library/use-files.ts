import { useRef, useState } from 'preact/hooks';
import { ask } from '../../messaging/worker.ts';
import type { FileSummary, Filter, Page } from '../../wallet/model.ts';
import { useLoad } from '../hooks/use-load.ts';

export interface Files {
  /** Absent until the first page has come. */
  files?: FileSummary[];
  /** Whether `files` is the outcome of a filter, which may be older than the one asked for. */
  filtered: boolean;
  error?: unknown;
  /** Absent at the end of the list. */
  showMore?: () => void;
}

/** The files that match, a page at a time. When the wallet changes, the pages shown are read again. */
export function useFiles(filter: Filter, limit: number): Files {
  const query = JSON.stringify(filter);
  const [wanted, setWanted] = useState({ query, pages: 1 });
  const count = wanted.query === query ? wanted.pages : 1;
  const last = useRef({ query, pages: [] as Page<FileSummary>[] });

  const { data, error } = useLoad(
    async (signal) => {
      const growing = last.current.query === query && last.current.pages.length < count;
      const pages = growing ? [...last.current.pages] : [];
      let after = pages.at(-1)?.next;
      while (pages.length === 0 || (pages.length < count && after !== undefined)) {
        const page = await ask('listFiles', { filter, after, limit });
        signal.throwIfAborted();
        pages.push(page);
        after = page.next;
      }
      // A list that ended early is not one to grow from: the next load must read it afresh.
      last.current = { query, pages: pages.length === count ? pages : [] };
      // Linked CIDs can bring one file up on two pages.
      const byKey = new Map(pages.flatMap(({ items }) => items.map((file) => [file.key, file])));
      return { files: [...byKey.values()], after, filtered: Object.values(filter).some(Boolean) };
    },
    [query, count],
  );
  return {
    files: data?.files,
    filtered: data?.filtered ?? false,
    error,
    ...(data?.after !== undefined && { showMore: () => setWanted({ query, pages: count + 1 }) }),
  };
}
