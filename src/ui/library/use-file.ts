import { useMemo, useState } from 'preact/hooks';
import { pagesOf } from '../../base/pages.ts';
import type { Attribute } from '../../inspect/attributes.ts';
import { type Summary, summaryOf } from '../../inspect/summary.ts';
import { ask } from '../../messaging/worker.ts';
import type { FileSummary, Held } from '../../wallet/model.ts';
import { useSignersLoad } from '../hooks/signers.ts';
import { useLoad } from '../hooks/use-load.ts';

export interface Contents {
  credentials: Held[];
  attributes: Attribute<Held>[];
  overview: Summary<Held>;
}

interface OpenFile {
  /** `null` when nothing is held about it. Absent until that is known. */
  summary?: FileSummary | null;
  /** Absent until all are judged, because the last one read may change any current value. */
  contents?: Contents;
  /** How many credentials have been judged so far. */
  read: number;
  error?: unknown;
}

/** All that the wallet holds about one file. Key the component by `key`. */
export function useFile(key: string): OpenFile {
  const { data: signers, error: signersError } = useSignersLoad();
  const [read, setRead] = useState(0);
  const described = useLoad(() => ask('describeFiles', { keys: [key] }), [key]);
  const { data: credentials, error } = useLoad(
    async (signal) => {
      const all = new Map<string, Held>();
      const readPage = (after?: string) => ask('credentials', { keys: [key], after });
      for await (const items of pagesOf(readPage, signal)) {
        for (const held of items) all.set(held.id, held);
        setRead((before) => Math.max(before, all.size));
      }
      return [...all.values()];
    },
    [key],
  );

  const summary = described.data && (described.data[0] ?? null);
  const keys = summary?.keys;
  const contents = useMemo(() => {
    if (!credentials || !keys || !signers) return undefined;
    const overview = summaryOf(credentials, keys, signers);
    return { credentials, attributes: overview.attributes, overview };
  }, [credentials, keys?.join(), signers]);
  return { summary, contents, read, error: described.error ?? error ?? signersError };
}
