import { useMemo, useRef, useState } from 'preact/hooks';
import { pagesOf } from '../../base/pages.ts';
import type { Attribute } from '../../inspect/attributes.ts';
import { summaryOfBrief } from '../../inspect/brief.ts';
import { type Summary, summaryOf } from '../../inspect/summary.ts';
import { askAgainIfStopped } from '../../messaging/worker.ts';
import type { FileSummary, Held } from '../../wallet/model.ts';
import { useSignersLoad } from '../hooks/signers.ts';
import { useLoad } from '../hooks/use-load.ts';

export interface Contents {
  credentials: Held[];
  attributes: Attribute<Held>[];
  overview: Summary<Held>;
  /** The overview is of all the credentials, but only the first of them and of the attributes are here. */
  isBrief: boolean;
}

export interface OpenFile {
  /** `null` when nothing is held about it. Absent until that is known. */
  summary?: FileSummary | null;
  /** Absent until the current values are known. */
  contents?: Contents;
  /** While all its credentials are being judged: the share that is done, if that is known. */
  reading?: { done?: number };
  /** Replaces a brief with all the credentials. */
  readAll: () => void;
  stopReading: () => void;
  error?: unknown;
}

/** What the wallet holds about one file. Key the component by `key`. */
export function useFile(key: string): OpenFile {
  const { data: signers, error: signersError } = useSignersLoad();
  const [awaited, setAwaited] = useState<FileSummary>();
  const [wantsAll, setWantsAll] = useState(false);
  const hasAll = useRef(false);
  const { data: opened, error } = useLoad(async () => {
    const first = await askAgainIfStopped('openFile', { key });
    // Once all are read, as for an online check, no brief is needed after each change.
    const isBriefSpared = hasAll.current && !first.summary?.isOutdated;
    if (!first.needsRecheck || isBriefSpared) return first;
    setAwaited(first.summary);
    return askAgainIfStopped('openRechecked', { key });
  }, [key]);

  const summary = opened ? (opened.summary ?? null) : awaited;
  const { credentials: few, brief } = opened ?? {};
  const needsPages = opened?.summary !== undefined && !few && (wantsAll || !brief);
  const pages = usePages(needsPages ? key : undefined);
  hasAll.current = pages.credentials !== undefined;
  const credentials = few ?? pages.credentials;
  const keys = summary?.keys;
  const contents = useMemo(() => {
    if (!keys || !signers) return undefined;
    if (credentials) return contentsOf(credentials, summaryOf(credentials, keys, signers), false);
    return brief && contentsOf(brief.credentials, summaryOfBrief(brief, keys), true);
  }, [credentials ?? brief, keys?.join(), signers]);

  const failure = error ?? pages.error ?? signersError;
  const isReading = failure === undefined && (needsPages ? !credentials : !opened);
  return {
    summary,
    contents,
    reading: summary && isReading ? { done: opened && pages.read / summary.count } : undefined,
    readAll: () => setWantsAll(true),
    stopReading: () => setWantsAll(false),
    error: failure,
  };
}

function contentsOf(credentials: Held[], overview: Summary<Held>, isBrief: boolean): Contents {
  return { credentials, attributes: overview.attributes, overview, isBrief };
}

/** All the credentials of the file, if one is given. */
function usePages(key?: string): { credentials?: Held[]; read: number; error?: unknown } {
  const [read, setRead] = useState(0);
  const { data, error, loading } = useLoad(
    async (signal) => {
      setRead(0);
      if (key === undefined) return undefined;
      const all = new Map<string, Held>();
      const readPage = (after?: string) => askAgainIfStopped('credentials', { keys: [key], after });
      for await (const items of pagesOf(readPage, signal)) {
        for (const held of items) all.set(held.id, held);
        setRead(all.size);
      }
      return [...all.values()];
    },
    [key],
  );
  return loading ? { read } : { credentials: data, read, error };
}
