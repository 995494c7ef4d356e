import { useMemo } from 'preact/hooks';
import { itemsOf } from '../../src/base/pages.ts';
import { type Summary, summaryOf } from '../../src/inspect/summary.ts';
import { ask } from '../../src/messaging/worker.ts';
import { useSignersLoad, useTrust } from '../../src/ui/hooks/signers.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { FileGroup } from './group-by-file.ts';

/**
 * What the page, a look-up and the wallet together say about a file. Absent until all three are in,
 * since any of them may correct or dispute the others.
 */
export function useSummary(
  { keys, onPage, lookedUp, held }: FileGroup,
  isWanted: boolean,
): { summary?: Summary; error?: unknown } {
  const signers = useTrust();
  const isTrustKnown = !useSignersLoad().loading;
  // A credential without a subject belongs to no file, and is asked for by its id.
  const ids = [...onPage, ...lookedUp].filter((one) => one.held && !held).map(({ id }) => id);
  const selection = { keys: held ? [held.key] : [], ids };
  const isAnyHeld = isWanted && (held !== undefined || ids.length > 0);
  const { data, error, loading } = useLoad(
    async (signal) =>
      isAnyHeld ? itemsOf((after) => ask('credentials', { ...selection, after }), signal) : [],
    [isAnyHeld && JSON.stringify(selection)],
  );
  const summary = useMemo(() => {
    if (!isWanted || !isTrustKnown || loading || !data) return undefined;
    // The held copy comes last and wins: it is judged with what online checks have found.
    const byId = new Map([...onPage, ...lookedUp, ...data].map((one) => [one.id, one]));
    return byId.size > 0 ? summaryOf([...byId.values()], keys, signers) : undefined;
  }, [isWanted, isTrustKnown, loading, data, onPage, lookedUp, signers]);
  return { summary, error };
}
